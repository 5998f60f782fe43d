import type { ModelNumber } from '../../../../../../spec/number.js';
import type { Curve, Limb } from '../../../../../../spec/schedule.js';
import type { Parameter } from '../../../parse/parameters.js';
import type { AgePattern, LengthPattern, Selectivity } from '../../../parse/selectivity.js';
import { quotient } from '../arithmetic.js';
import { fixedLine, lineOf, lineOver } from '../lines.js';
import { Restating } from '../restating.js';

export type Axis = 'age' | 'length';
export type CurveSetup = Pick<Selectivity<AgePattern | LengthPattern>, 'pattern' | 'curve'> & {
  special?: number;
  firstAge?: number;
};
export type Kind<Name extends Curve['curve']> = Extract<Curve, { curve: Name }>;

/** Values that leave an end of the double normal free, and that repeat or leave out a step of a walk. */
export const markers = { free: -999, repeated: -999, leftOut: -1000 };

/** Each form of a logistic curve's steepness, from its slope and back to it. */
const steepnesses = {
  slope: (slope: number) => slope,
  fall: (slope: number) => -slope,
  spread: (slope: number) => 1 / slope,
  width95: (slope: number) => Math.log(19) / slope,
};

/** A logistic curve's distance from 50% to 95%, if it is given as that or as a multiple of it. */
export function width95Of(source: Restating, { width95, spread }: Limb): ModelNumber | undefined {
  return width95 ?? (spread === undefined ? undefined : quotient(source, spread, 1 / Math.log(19)));
}

/** The line of a logistic curve's steepness, in the form that SS3 has for it. */
export function steepnessLine(source: Restating, limb: Limb, form: keyof typeof steepnesses): Parameter {
  const given = (['slope', 'spread', 'width95'] as const).find((key) => limb[key] !== undefined)!;
  const width = form === 'width95' ? width95Of(source, limb) : undefined;
  if (width !== undefined) return lineOf(source, width);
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
