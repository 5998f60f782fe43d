import { range } from '../../../../../numerics/lists.js';
import { options } from '../../options/index.js';
import { varies, type Parameter } from '../../parse/parameters.js';
import type { AgePattern, LengthPattern, Selectivity } from '../../parse/selectivity.js';
import type { Context } from '../context.js';

/** What one curve is made from. */
export interface CurveSource {
  context: Context;
  setup: Selectivity<AgePattern | LengthPattern>;
  axis: 'age' | 'length';
  /** Whether this is the sex whose parameters are offset. */
  offset: boolean;
  /** For the patterns that have parameters for each sex. */
  male?: boolean;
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

/** The value of a parameter that places a bin or a knot. SS3 takes no derivative by it, so the data cannot move it. */
export function placeOf({ context: { numbers, findings } }: CurveSource, parameter: Parameter): number {
  const { place, value } = parameter;
  if (varies(parameter)) findings.use(options.control.varyingSwitch, place);
  else if (numbers.isEstimated(parameter))
    findings.warn(
      place,
      `the parameter on line ${place.line} places a bin or a knot, which SS3 cannot estimate. The curve keeps it at ${value}.`,
    );
  return value;
}
