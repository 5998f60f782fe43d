import { range } from '../../../../../numerics/lists.js';
import type { GridDeviations } from '../../../../../spec/grid-deviations.js';
import type { Smoothing } from '../../parse/smoothing.js';
import { unless } from '../arithmetic.js';
import type { Context } from '../context.js';
import { deviationBound } from '../numbers.js';

import { position, type CurveSource } from './curve-source.js';

/** SS3 counts the logarithm of the sd in the years in which any fleet has an index or a composition. */
function yearsWithData({ model: { data } }: Context, years: number[]): number {
  const rows = [data.indices, data.lengths, data.ages, ...data.sizeMethods].flatMap(
    ({ rows }): { year: number }[] => rows,
  );
  return years.filter((year) => rows.some((row) => row.year === year)).length;
}

/** A fleet's two-dimensional deviations. */
export function translateSmoothing(source: CurveSource, grid: Smoothing): GridDeviations {
  const { context } = source;
  const { numbers, phases, findings } = context;
  const { place, sds, phase } = grid;
  const [years, bins] = [range(...grid.years), range(...grid.bins)];
  const [weight, counted] = [phases.lambda('deviations'), yearsWithData(context, years)];
  const [ofYears = 0, ofBins = 0] = grid.correlations.map(({ value }) => value);
  // With an sd for each bin, SS3 keeps the determinant of the correlations and nothing else of them.
  const isCorrelated = sds.length === 1;
  const logDeterminant =
    (years.length - 1) * bins.length * Math.log1p(-(ofYears ** 2)) +
    years.length * (bins.length - 1) * Math.log1p(-(ofBins ** 2));
  const constant = counted * bins.length * Math.log(2 * Math.PI) + (isCorrelated ? 0 : logDeterminant);
  context.addConstant({ fleet: grid.fleet, kind: 'deviations', value: (weight * constant) / 2 });
  if (!isCorrelated && logDeterminant !== 0)
    findings.warn(place, 'as in SS3, deviations with an sd for each bin are not correlated.');
  const isScaled = sds.some((line) => numbers.of(line) !== 1);
  if (isScaled)
    findings.warn(
      place,
      'as in SS3, two-dimensional deviations have an sd of sigma and are multiplied by it too, so their effect has an sd of sigma squared.',
    );

  const values = years.map((year, row) => [year, grid.values.slice(row * bins.length, (row + 1) * bins.length)]);
  return context.at(place, {
    from: years[0],
    to: years.at(-1),
    bins: { from: position(source, bins[0]) - margin(source), to: position(source, bins.at(-1)!) + margin(source) },
    sd: sds.length > 1 ? sds.map(numbers.of) : numbers.of(sds[0]),
    ...(isCorrelated && { yearCorrelation: unless(ofYears, 0), binCorrelation: unless(ofBins, 0) }),
    before: unless(grid.before, 'none'),
    after: unless(grid.after, 'none'),
    values: grid.values.some(Boolean) ? Object.fromEntries(values) : undefined,
    scaledBySd: isScaled || undefined,
    countedYears: unless(counted, years.length),
    weight: unless(weight, 1),
    ...(phases.estimates(phase) ? { phase, min: -deviationBound, max: deviationBound } : { estimate: false }),
  });
}

/** Keeps rounding from putting the middle of a length bin outside its range. */
const margin = ({ axis }: CurveSource) => (axis === 'length' ? 1e-6 : 0);
