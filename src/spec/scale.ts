/** Multiplies a parameter or a schedule by a constant, by rewriting the numbers to which it is proportional. */
import { isModelNumber, type ModelNumber, type NumberDetails, type Prior } from './number.js';
import { InputError } from './problems.js';

type Part = Record<string, unknown>;

export interface Scaling {
  factor: number;
  /** The factor by which the number that a `sameAs` names is multiplied at the same time. */
  factorOf(tie: string): number;
  /** The name of a multiplied copy of some values at age. */
  table(name: string): string;
  /** Hears of each number that is multiplied. */
  onNumber(number: ModelNumber): void;
}

/** Without the last bit of binary noise: 0.2 × 1.1 is 0.22. */
export const product = (value: number, factor: number): number => Number((value * factor).toPrecision(15));

function withKeys<Owner extends object>(owner: Owner, keys: string[], change: (entry: never) => unknown): Owner {
  const entries = Object.entries(owner).map(([key, entry]) => [
    key,
    keys.includes(key) ? change(entry as never) : entry,
  ]);
  return Object.fromEntries(entries);
}

function scaledNumber(number: ModelNumber, scaling: Scaling): ModelNumber {
  const plain = (value: number): number => product(value, scaling.factor);
  const inner = (other: ModelNumber): ModelNumber => scaledNumber(other, scaling);
  scaling.onNumber(number);
  if (typeof number === 'number') return plain(number);
  const scaled: NumberDetails = withKeys(withKeys(number, ['value', 'min', 'max'], plain), ['plus'], inner);
  const { value, sameAs, times = 1, prior, blocks, cycle, trend, environment, deviations } = number;
  // A tie to a number that is itself multiplied needs only the rest of the factor.
  const factor = scaling.factor / (sameAs === undefined ? 1 : scaling.factorOf(sameAs));
  if (value === undefined && factor !== 1) scaled.times = scaledNumber(times, { ...scaling, factor });
  if (prior) scaled.prior = withKeys<Prior>(prior, ['mean', 'sd', 'median', 'shift'], plain);
  if (blocks) scaled.blocks = blocks.map((block) => withKeys(block, ['value', 'plus', 'step'], inner));
  if (cycle) scaled.cycle = { ...cycle, plus: cycle.plus.map(inner) };
  if (trend && !trend.bounded) scaled.trend = withKeys(trend, ['final'], inner);
  if (environment?.link === 'additive') scaled.environment = withKeys(environment, ['slope'], inner);
  if (deviations?.link === 'additive') {
    if (!deviations.standardised && deviations.values !== undefined)
      throw new InputError('cannot multiply additive deviations whose values are given. Change their series.');
    const bounds = deviations.standardised ? [] : ['min', 'max'];
    scaled.deviations = withKeys(withKeys(deviations, ['sd'], inner), bounds, plain);
  }
  return scaled;
}

/** The keys to which a curve is proportional, with their defaults. */
const heights: Record<string, Part> = {
  constant: { level: 1 },
  logistic: { asymptote: 1, left: undefined },
  'cumulative-normal': { asymptote: 1 },
  power: { coefficient: undefined },
  linear: { intercept: undefined, slope: undefined },
};

function scaledCurve(curve: Part, scaling: Scaling): Part {
  const height = curve.normalise || curve.contrast ? undefined : heights[String(curve.curve)];
  if (!height || curve.asymptoteLogit !== undefined)
    throw new InputError(
      `cannot multiply this ${curve.curve} curve, which has no plain height. Change its parameters.`,
    );
  const defaults = Object.fromEntries(Object.entries(height).filter(([, value]) => value !== undefined));
  const keys = [...Object.keys(height), 'outside', 'added'];
  return withKeys({ ...defaults, ...curve }, keys, (number: ModelNumber) => scaledNumber(number, scaling));
}

/** The keys to which each other form of a schedule is proportional. Of `age` and `length`, one is enough. */
const proportionalKeys = [
  ['byClass'],
  ['bySeason'],
  ['lorenzen'],
  ['juvenile', 'adult'],
  ['coefficient'],
  ['age'],
  ['length'],
];

/** A parameter or a schedule that is `factor` times the given one, at every age and in every year. */
export function scaledSchedule(schedule: unknown, scaling: Scaling): unknown {
  const inner = (part: unknown): unknown => scaledSchedule(part, scaling);
  if (isModelNumber(schedule)) return scaledNumber(schedule, scaling);
  if (Array.isArray(schedule)) return schedule.map(inner);
  const part = (typeof schedule === 'object' ? { ...schedule } : {}) as Part;
  if (typeof part.table === 'string') return { table: scaling.table(part.table) };
  if (part.byAge) return withKeys(part, ['byAge'], (byAge: Part) => withKeys(byAge, Object.keys(byAge), inner));
  if (part.curve) return scaledCurve(part, scaling);
  if (part.mirror) throw new InputError(`cannot multiply a mirror. Multiply the schedule of fleet "${part.mirror}".`);
  if (part.byStock) throw new InputError('cannot multiply a schedule that differs by stock. Put it under each part.');
  const keys = proportionalKeys.find(([key]) => key in part);
  if (!keys) throw new InputError('multiplies a parameter or a schedule, and this is neither.');
  return withKeys(part, keys, inner);
}
