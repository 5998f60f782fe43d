import { range } from '../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { Curve, Knots } from '../../../../../spec/schedule.js';
import { options } from '../../options/index.js';
import type { Parameter } from '../../parse/parameters.js';
import { timesExp, unless } from '../arithmetic.js';
import { placeOf, pointsOf, position, type CurveSource } from './curve-source.js';
import { generatedKnots } from './spline-knots.js';

// The selectivity patterns that have a parameter for each of several ages or lengths.

const { control: table } = options;

/** In the scaled patterns, two more parameters come first: the bins over which the geometric mean is 1. */
function scalingOf(source: CurveSource): { meanOver?: { from: number; to: number }; parameters: Parameter[] } {
  const { setup } = source;
  if (!setup.pattern.startsWith('scaled')) return { parameters: setup.curve };
  const [from, to] = setup.curve
    .slice(0, 2)
    .map((line) => position(source, Math.max(setup.firstAge, placeOf(source, line))));
  return { meanOver: { from, to: Math.max(from, to) }, parameters: setup.curve.slice(2) };
}

/** A step of -999 repeats the one before, and steps of -1000 at the start leave those ages out. */
export function randomWalk(source: CurveSource): Curve {
  const { context, setup } = source;
  const { meanOver, parameters } = scalingOf(source);
  const steps: Record<string, ModelNumber> = {};
  let step: ModelNumber = 0;
  for (const age of range(1, Math.min(context.model.data.maxAge, parameters.length - 1))) {
    if (parameters[age].value > -999) step = context.numbers.of(parameters[age]);
    if (step !== 0) steps[age] = step;
  }
  const from = parameters.findIndex(({ value }) => value !== -1000);
  return {
    curve: 'random-walk',
    steps,
    meanOver,
    from: from > 0 ? from : undefined,
    to: setup.special < 0 ? -setup.special : undefined,
  };
}

/** A logit of -999 repeats the one before. */
export function logitsByAge({ context, setup }: CurveSource): Curve {
  const given = [...setup.curve.entries()].filter(([, { value }]) => value > -999);
  const logits = Object.fromEntries(given.map(([age, parameter]) => [age, context.numbers.of(parameter)]));
  return { curve: 'logits', logits, highest: 9, from: unless(Math.max(setup.firstAge, given[0]?.[0] ?? 0), 0) };
}

/** The first age, the ages of the mean and the log ratio of males, then each sex's values. For males, -1000 is the female's. */
export function byAgeAndSex(source: CurveSource): Curve {
  const { context, setup, male } = source;
  const { sexes, maxAge } = context.model.data;
  const [first, from, to] = setup.curve.slice(0, 3).map((line) => Math.trunc(placeOf(source, line)));
  const isWalk = setup.pattern === 'randomWalkBySex';
  const [females, males] = [0, 1].map((sex) =>
    setup.curve.slice(2 + sexes + sex * setup.special).slice(0, setup.special),
  );
  let value: ModelNumber = 0;
  const entries = (male ? males : females).map((line, place) => {
    if (line.value > -999) value = context.numbers.of(line);
    else if (male && line.value === -1000) value = context.numbers.of(females[place]);
    return [first + place + Number(isWalk), value] as const;
  });
  const last = entries.at(-1)?.[0] ?? first;
  if (last > maxAge) context.findings.error(setup.place, `selectivity has values up to age ${last}, past the oldest.`);
  if (from < (isWalk ? 0 : first) || to > last || to < from) context.findings.use(table.meanBeyondValues, setup.place);
  const values = Object.fromEntries(entries);
  const common = {
    from: unless(first, 0),
    multiplier: male ? timesExp(1, context.numbers.of(setup.curve[3])) : undefined,
  };
  if (isWalk) return { curve: 'random-walk', steps: values, meanOver: { from, to }, ...common };
  return { curve: 'logits', logits: values, mean: { from, to, logit: 8 }, ...common };
}

/** The lengths of the knots and then their values, after a start of 0 at length 0. */
export function segments({ context, setup }: CurveSource): Curve {
  const numbers = setup.curve.map(context.numbers.of);
  const knots = numbers.slice(0, setup.special).map((at, knot) => ({ at, level: numbers[setup.special + knot] }));
  return {
    curve: 'segments',
    values: [...(numbers[0] === 0 ? [] : [{ at: 0, level: 0 }]), ...knots],
    atLowerEdges: true,
  };
}

/** Evenly spaced knots, after a start of -10 in the first length bin. */
export function logLinear(source: CurveSource): Curve {
  const { context, setup } = source;
  const { meanOver, parameters } = scalingOf(source);
  const [first, last] = parameters.slice(0, 2).map((line) => placeOf(source, line));
  const values = parameters.slice(2);
  const points = pointsOf(source);
  const spacing = (last - first) / (values.length - 1);
  if (!(spacing >= points[1] - points[0])) context.findings.use(table.denseKnots, setup.place);
  const logValues: Record<string, ModelNumber> = first > points[0] ? { [points[0]]: -10 } : {};
  let knot = first;
  for (const parameter of values) {
    // SS3 finds its knots by adding up, and drops the last if rounding takes it past the end.
    if (knot <= last) logValues[knot] = context.numbers.of(parameter);
    knot += spacing;
  }
  return { curve: 'log-linear', logValues, meanOver };
}

/** A setup code of 10 or more leaves out all before the first knot. A slope of 1e30 leaves that end free. */
export function spline(source: CurveSource): Curve {
  const { numbers, findings } = source.context;
  const { special: count, firstAge } = source.setup;
  const { meanOver, parameters } = scalingOf(source);
  const [code, ...rest] = parameters;
  // SS3 looks for the code to generate knots in the first parameter, even where that is a scaling bin.
  const [first] = source.setup.curve;
  const generates = [1, 2, 11, 12].includes(placeOf(source, first));
  if (generates && meanOver) findings.use(table.generatedScaledKnots, first.place);
  const [startSlope, endSlope] = rest.slice(0, 2).map((line) => (line.value > 0.99e30 ? undefined : numbers.of(line)));
  const given = rest.slice(2, 2 + count).map((line) => placeOf(source, line));
  const knots = generates && !source.context.model.fromParFile ? generatedKnots(source) : given;
  if (new Set(knots).size < count)
    findings.error(first.place, `two knots of the spline coincide: they are ${knots.join(', ')}.`);
  const pastKnots = pointsOf(source).filter((point) => point > knots.at(-1)!);
  if (meanOver && meanOver.to > pastKnots[0]) findings.use(table.scalingPastKnots, first.place);
  const logValues = Object.fromEntries(knots.map((knot, index) => [knot, numbers.of(rest[2 + count + index])]));
  const from = unless(Math.max(firstAge, placeOf(source, code) >= 10 ? knots[0] : 0), 0);
  return { curve: 'spline', logValues, startSlope, endSlope, meanOver, from };
}

/** The log ratio of one sex to the other: at the first age or length, at a bend, and at the last. */
export function dogleg(source: CurveSource): Knots {
  const { numbers } = source.context;
  const [bend, ...ratios] = source.setup.offsets;
  const [atFirst, atBend, atLast] = ratios.map(numbers.of);
  const points = pointsOf(source);
  const [first, last] = [points[0], points.at(-1)!];
  if (!numbers.isConstant(bend)) {
    return [
      { at: first, level: atFirst },
      { at: numbers.of(bend), level: atBend },
      { at: last, level: atLast },
    ];
  }
  const at = Math.max(0, bend.value);
  return { ...(at > first ? { [first]: atFirst } : {}), ...(at <= last ? { [last]: atLast } : {}), [at]: atBend };
}
