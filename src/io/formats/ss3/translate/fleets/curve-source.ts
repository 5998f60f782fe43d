import { range } from '../../../../../numerics/lists.js';
import type { AgePattern, LengthPattern, Selectivity } from '../../parse/selectivity.js';
import type { Context } from '../context.js';

/** What one curve is made from. */
export interface CurveSource {
  context: Context;
  setup: Selectivity<AgePattern | LengthPattern>;
  axis: 'age' | 'length';
  /** Whether this is the sex whose parameters are offset. */
  offset: boolean;
}

/** The middle of each population length bin. */
function midLengths({ model }: Context): number[] {
  const edges = model.data.lengths.populationBins;
  return edges.map((edge, bin) => edge + (bin + 1 < edges.length ? edges[bin + 1] - edge : edge - edges[bin - 1]) / 2);
}

/** The age, or the middle of the length bin, that SS3 numbers so. */
export function position({ context, axis }: CurveSource, number: number): number {
  if (axis === 'age') return Math.trunc(number);
  const lengths = midLengths(context);
  return lengths[Math.min(lengths.length, Math.max(1, Math.trunc(number))) - 1];
}

/** The ages, or the middles of the length bins, at which a curve is evaluated. */
export function pointsOf({ context, axis }: CurveSource): number[] {
  return axis === 'age' ? range(0, context.model.data.maxAge) : midLengths(context);
}
