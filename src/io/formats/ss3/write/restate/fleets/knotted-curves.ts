import { range } from '../../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../../spec/number.js';
import type { AgeSchedule, Curve, Knots } from '../../../../../../spec/schedule.js';
import { logRatio, untied } from '../arithmetic.js';
import { sortedEntries } from '../biology/structure.js';
import { valuesAtAge } from '../biology/weights.js';
import { fixedLine, lineOf } from '../lines.js';
import { Restating } from '../restating.js';
import { markers, rangeLines, type Axis, type CurveSetup, type Kind } from './curve-lines.js';

// The selectivity patterns that have a parameter for each of several ages or lengths.
export function randomWalk(source: Restating, curve: Kind<'random-walk'>): CurveSetup {
  const { steps, meanOver, from = 0, to } = curve;
  source.only(curve, ['curve', 'steps', 'meanOver', 'from', 'to', 'contrast']);
  const last = Math.min(source.spec.ages.last, to ?? Math.max(1, from, ...Object.keys(steps).map(Number)));
  const lines = range(0, last).map((age) => {
    const step = untied(source, steps[age] ?? 0);
    if (age < from && step === 0) return fixedLine(markers.leftOut);
    return typeof step === 'object' && step === untied(source, steps[age - 1] ?? 0)
      ? fixedLine(markers.repeated)
      : lineOf(source, step);
  });
  return {
    pattern: meanOver ? 'scaledRandomWalk' : 'randomWalk',
    special: to === undefined ? last : -last,
    curve: [...(meanOver ? rangeLines(source, 'age', meanOver) : []), ...lines],
  };
}

export function spline(source: Restating, curve: Kind<'spline'>, axis: Axis): CurveSetup {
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

/** Evenly spaced knots, after SS3's start of -10 in the first length bin. */
export function logLinear(source: Restating, curve: Kind<'log-linear'>): CurveSetup {
  const { logValues, meanOver } = curve;
  const [first] = source.model.layout.lengthMiddles;
  const knots = sortedEntries(logValues).filter(([at, value]) => at !== first || value !== -10);
  const numbers = [knots[0][0], knots.at(-1)![0], ...knots.map(([, value]) => value)];
  return {
    pattern: meanOver ? 'scaledLogLinear' : 'logLinear',
    special: knots.length,
    curve: [
      ...(meanOver ? rangeLines(source, 'length', meanOver) : []),
      ...numbers.map((number) => lineOf(source, number)),
    ],
  };
}

/** The lengths of the knots and then their values, after SS3's start of 0 at length 0. */
export function segments(source: Restating, { values }: Kind<'segments'>): CurveSetup {
  const knots = pointsOf(values).filter(({ at, level }) => at !== 0 || level !== 0);
  const numbers = [...knots.map(({ at }) => at), ...knots.map(({ level }) => level)];
  return { pattern: 'linear', special: knots.length, curve: numbers.map((number) => lineOf(source, number)) };
}

export function pointsOf(knots: Knots): { at: ModelNumber; level: ModelNumber }[] {
  return Array.isArray(knots) ? knots : sortedEntries(knots).map(([at, level]) => ({ at, level }));
}

/** The patterns with values at age for each sex, if the curves are of that form: males have a `multiplier`. */
export function byAgeAndSex(source: Restating, female: Curve, male?: Curve): CurveSetup | undefined {
  const partsOf = (curve: Curve) =>
    curve.curve === 'random-walk'
      ? { values: curve.steps, mean: curve.meanOver }
      : curve.curve === 'logits'
        ? { values: curve.logits, mean: curve.mean }
        : {};
  const [{ values, mean }, ofMales] = [partsOf(female), male && partsOf(male).values];
  const ratio = male?.multiplier === undefined ? undefined : logRatio(source, male.multiplier, 1);
  const isWalk = female.curve === 'random-walk';
  if (!values || !mean || (male ? !ofMales || ratio === undefined : isWalk)) return undefined;
  const ages = sortedEntries(values).map(([age]) => age);
  const linesOf = (own: typeof values, other: typeof values = {}) =>
    ages.map((age) => {
      const number = untied(source, own[age] ?? 0);
      const isTied = (to: ModelNumber = 0) => typeof number === 'object' && number === untied(source, to);
      return isTied(own[age - 1])
        ? fixedLine(markers.repeated)
        : isTied(other[age])
          ? fixedLine(markers.leftOut)
          : lineOf(source, number);
    });
  return {
    pattern: isWalk ? 'randomWalkBySex' : 'eachAgeBySex',
    special: ages.length,
    curve: [
      ...[female.from ?? 0, mean.from, mean.to, ...(ratio === undefined ? [] : [ratio])].map((number) =>
        lineOf(source, number),
      ),
      ...linesOf(values),
      ...(ofMales ? linesOf(ofMales, values) : []),
    ],
  };
}
