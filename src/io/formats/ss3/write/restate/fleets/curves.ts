import { range } from '../../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../../spec/number.js';
import type { AgeSchedule, Curve, Limb } from '../../../../../../spec/schedule.js';
import type { Parameter } from '../../../parse/parameters.js';
import type { AgePattern, LengthPattern, Selectivity } from '../../../parse/selectivity.js';
import { difference, untied } from '../arithmetic.js';
import { sortedEntries } from '../biology/structure.js';
import { valuesAtAge } from '../biology/weights.js';
import { fixedLine, lineOf, lineOver } from '../lines.js';
import { Restating } from '../restating.js';

export type Axis = 'age' | 'length';
export type CurveSetup = Pick<Selectivity<AgePattern | LengthPattern>, 'pattern' | 'curve'> & {
  special?: number;
  firstAge?: number;
};
type Kind<Name extends Curve['curve']> = Extract<Curve, { curve: Name }>;

/** Values that leave an end of the double normal free, and that repeat or leave out a step of a walk. */
const [free, repeated, leftOut] = [-999, -999, -1000];

/** Each form of a logistic curve's steepness, from its slope and back to it. */
const steepnesses = {
  slope: (slope: number) => slope,
  fall: (slope: number) => -slope,
  spread: (slope: number) => 1 / slope,
  width95: (slope: number) => Math.log(19) / slope,
};

/** The line of a logistic curve's steepness, in the form that SS3 has for it. */
export function steepnessLine(source: Restating, limb: Limb, form: keyof typeof steepnesses): Parameter {
  const given = (['slope', 'spread', 'width95'] as const).find((key) => limb[key] !== undefined)!;
  if (given === 'slope' && form === 'fall') return lineOver(source, limb.slope!, -1);
  return lineOf(
    source,
    limb[given]!,
    given === form ? undefined : (value) => steepnesses[form](steepnesses[given](value)),
  );
}

/** SS3's number for an age, or for the length bin whose middle is nearest. */
export function binOf({ model }: Restating, axis: Axis, at: number): number {
  if (axis === 'age') return Math.min(model.spec.ages.last, Math.max(0, Math.round(at)));
  const gaps = model.layout.lengthMiddles.map((middle) => Math.abs(middle - at));
  return Number.isFinite(at) ? 1 + gaps.indexOf(Math.min(...gaps)) : gaps.length;
}

export function rangeLines(
  source: Restating,
  axis: Axis,
  { from = 0, to = Infinity }: { from?: number; to?: number },
): Parameter[] {
  return [from, to].map((at) => fixedLine(binOf(source, axis, at)));
}

function doubleNormal(source: Restating, curve: Kind<'double-normal'>, axis: Axis): CurveSetup {
  const { peak, topLogit, logRise, logFall, startLogit, endLogit, endLevel, holdFrom, from, outside } = curve;
  for (const key of ['apex', 'to', 'added', 'normalise', 'multiplier'] as const)
    if (curve[key]) source.refuse(curve, key);
  const lines = (...ends: ModelNumber[]) =>
    [peak, topLogit, logRise, logFall, ...ends].map((number) => lineOf(source, number));
  if (curve.smooth === false && axis === 'length') return { pattern: 'plateauNormal', curve: lines() };
  const marker = (at?: number) => (at === undefined ? free : leftOut - binOf(source, axis, at));
  return {
    pattern: endLevel === undefined ? 'doubleNormal' : 'freeEndDoubleNormal',
    firstAge: outside === undefined ? from : undefined,
    curve: lines(
      startLogit ?? marker(outside === undefined ? undefined : from),
      endLogit ?? endLevel ?? marker(holdFrom),
    ),
  };
}

function doubleLogistic(source: Restating, curve: Kind<'double-logistic'>, axis: Axis): CurveSetup {
  const { rising, falling, from = 0 } = curve;
  source.only(curve, ['curve', 'rising', 'falling', 'from', 'outside', 'added', 'contrast']);
  const distance =
    typeof untied(source, rising.midpoint) === 'object'
      ? difference(source, falling.midpoint, rising.midpoint)
      : undefined;
  return {
    pattern: 'doubleLogistic',
    curve: [
      ...[lineOf(source, rising.midpoint), steepnessLine(source, rising, 'slope')],
      ...[lineOf(source, distance ?? falling.midpoint), steepnessLine(source, falling, 'slope')],
      ...[binOf(source, axis, from), Number(distance !== undefined)].map(fixedLine),
    ],
  };
}

function randomWalk(source: Restating, curve: Kind<'random-walk'>): CurveSetup {
  const { steps, meanOver, from = 0, to } = curve;
  source.only(curve, ['curve', 'steps', 'meanOver', 'from', 'to', 'contrast']);
  const last = Math.min(source.spec.ages.last, to ?? Math.max(1, from, ...Object.keys(steps).map(Number)));
  const lines = range(0, last).map((age) => {
    const step = untied(source, steps[age] ?? 0);
    if (age < from && step === 0) return fixedLine(leftOut);
    return typeof step === 'object' && step === untied(source, steps[age - 1] ?? 0)
      ? fixedLine(repeated)
      : lineOf(source, step);
  });
  return {
    pattern: meanOver ? 'scaledRandomWalk' : 'randomWalk',
    special: to === undefined ? last : -last,
    curve: [...(meanOver ? rangeLines(source, 'age', meanOver) : []), ...lines],
  };
}

function spline(source: Restating, curve: Kind<'spline'>, axis: Axis): CurveSetup {
  const { logValues, startSlope = 1e30, endSlope = 1e30, meanOver, from } = curve;
  source.only(curve, ['curve', 'logValues', 'startSlope', 'endSlope', 'meanOver', 'from', 'contrast']);
  const knots = sortedEntries(logValues);
  const startsAtKnot = from === knots[0][0];
  const numbers = [
    startsAtKnot ? 10 : 0,
    startSlope,
    endSlope,
    ...knots.map(([at]) => at),
    ...knots.map(([, value]) => value),
  ];
  return {
    pattern: meanOver ? 'scaledSpline' : 'spline',
    special: knots.length,
    firstAge: startsAtKnot ? undefined : from,
    curve: [
      ...(meanOver ? rangeLines(source, axis, meanOver) : []),
      ...numbers.map((number) => lineOf(source, number)),
    ],
  };
}

/** Fixed values at age, as the steps of a walk whose peak is 1. */
export function listedAges(source: Restating, schedule: AgeSchedule): CurveSetup {
  const values = valuesAtAge(source, schedule).map((value) => Math.log(Math.max(value, 1e-15)));
  const steps = values.map((value, age) => (age ? value - values[age - 1] : 0));
  return { pattern: 'randomWalk', curve: steps.map(fixedLine) };
}

/** SS3's pattern for a selectivity curve, and its lines. */
export function curveSetup(source: Restating, curve: Curve, axis: Axis): CurveSetup {
  const lines = (...numbers: ModelNumber[]) => numbers.map((number) => lineOf(source, number));
  const { from: firstAge } = curve;
  const atAge = axis === 'age';
  if (curve.curve === 'constant') {
    source.only(curve, ['curve', 'from', 'to', 'contrast']);
    if (curve.to === undefined && (!firstAge || (atAge && firstAge === 1)))
      return { pattern: firstAge ? 'allButZero' : 'all', curve: [] };
    return { pattern: 'range', curve: rangeLines(source, axis, curve) };
  }
  if (curve.curve === 'logistic') {
    source.only(curve, ['curve', 'midpoint', 'slope', 'spread', 'width95', 'from', 'contrast']);
    return {
      pattern: 'logistic',
      firstAge,
      curve: [lineOf(source, curve.midpoint), steepnessLine(source, curve, 'width95')],
    };
  }
  if (curve.curve === 'double-normal') return doubleNormal(source, curve, axis);
  if (curve.curve === 'double-logistic') return doubleLogistic(source, curve, axis);
  if (curve.curve === 'spline') return spline(source, curve, axis);
  if (curve.curve === 'random-walk' && atAge) return randomWalk(source, curve);
  if (curve.curve === 'half-normal' && atAge && curve.peakLogit !== undefined)
    return { pattern: 'gaussian', firstAge, curve: lines(curve.peakLogit, curve.logRise) };
  if (curve.curve === 'logits' && atAge && curve.highest === 9)
    return {
      pattern: 'eachAge',
      firstAge,
      curve: lines(...range(0, source.spec.ages.last).map((age) => curve.logits[age] ?? repeated)),
    };
  if (curve.curve === 'exponential-logistic') {
    const points = atAge ? [0, source.spec.ages.last] : source.model.layout.lengthMiddles;
    const [first, width] = [points[0], points.at(-1)! - points[0]];
    const beyond = difference(source, curve.peak, first);
    const peak =
      beyond === undefined ? lineOf(source, curve.peak, (at) => (at - first) / width) : lineOver(source, beyond, width);
    return {
      pattern: 'exponentialLogistic',
      firstAge,
      curve: [lineOf(source, curve.slope), peak, lineOf(source, curve.dome)],
    };
  }
  source.refuse(curve, 'curve', `no pattern is written for this form of \`${curve.curve}\` at ${axis}`);
  return { pattern: 'all', curve: [] };
}
