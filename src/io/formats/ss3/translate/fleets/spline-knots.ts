import { poolSample } from '../../../../../model/observations/compositions/pooling.js';
import { groupBy, range, total } from '../../../../../numerics/lists.js';
import { options } from '../../options/index.js';
import type { Sample } from '../../parse/compositions.js';
import { poolingOf, sampleCounts } from '../observations/pooling.js';
import type { CurveSource } from './curve-source.js';

/** A sample's proportions in each bin as its likelihood takes them, over both sexes. A pooled tail is at its innermost bin. */
function sharesOf({ context, axis }: CurveSource, row: Sample, bins: number[]): number[] {
  const { lengths, ages } = context.model.data;
  const setup =
    axis === 'age'
      ? ages.setups[row.fleet]
      : lengths.setups[row.fleet][options.data.partition.codes[row.partition].code];
  const { targets, proportions } = poolSample({ ...sampleCounts(context, row, bins), bins }, poolingOf(context, setup));
  const shares = bins.map(() => 0);
  for (const [target, cells] of groupBy(targets.keys(), (cell) => targets[cell])) {
    const own = cells.map((cell) => cell % bins.length);
    shares[own.includes(0) ? Math.max(...own) : Math.min(...own)] += proportions[target];
  }
  return shares;
}

/** The knots that SS3 generates: evenly spaced quantiles of a fleet's samples, from 2.5% to 97.5%. Each season counts alike. */
export function generatedKnots(source: CurveSource): number[] {
  const { context, setup, axis } = source;
  const { data, control } = context.model;
  const fleet = (control.selectivity[axis] as object[]).indexOf(setup);
  const { bins, rows: all }: { bins: number[]; rows: Sample[] } = axis === 'age' ? data.ages : data.lengths;
  const rows = all.filter((row) => row.fleet === fleet && total(row.values) > 0);
  const seasons = data.seasonMonths.map((_, season) =>
    rows.filter((row) => context.calendar.seasonOf(row) === season).map((row) => sharesOf(source, row, bins)),
  );
  if (rows.length === 0 || (axis === 'age' && seasons.some(({ length }) => length === 0))) {
    context.findings.error(
      setup.place,
      `SS3 cannot generate knots without ${axis} compositions of the fleet${rows.length > 0 ? ' in each season' : ''}. Give the knots, with code 0.`,
    );
    return range(1, setup.special);
  }
  const meanIn = (samples: number[][], bin: number) =>
    samples.length > 0 ? total(samples.map((shares) => shares[bin])) / samples.length : 1 / bins.length;
  let reached = 0;
  const cumulative = bins.map(
    (_, bin) => (reached += total(seasons.map((samples) => meanIn(samples, bin))) / seasons.length),
  );
  return range(0, setup.special - 1).map((knot) => {
    const share = 0.025 + (0.95 * knot) / (setup.special - 1);
    const bin = cumulative.findIndex((below) => below >= share);
    if (bin <= 0) return bins[0];
    return (
      bins[bin - 1] +
      ((bins[bin] - bins[bin - 1]) * (share - cumulative[bin - 1])) / (cumulative[bin] - cumulative[bin - 1])
    );
  });
}
