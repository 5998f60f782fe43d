/** Standard errors of each year's status, from those of the fit's totals and their covariance with the benchmark. */
import type { Estimate, Fit } from '../../estimate/index.js';
import { dot } from '../../numerics/dense.js';
import type { Assessment } from '../advisor.js';
import type { Tracked } from './derivatives.js';

/** In standard errors of the benchmark. */
const step = 1e-4;

/**
 * The standard error, by year, of a total x over a benchmark b with gradient g. With r = x / b,
 *
 *     b²·var(r) = var(x) − 2r·cov(x, b) + r²·var(b)
 *
 * cov(x, b) = ∇x·Σg is the slope of x along Σg. So two runs of the model give it for all years, without their Jacobian.
 */
export function ratioErrors(
  { advisor, values }: Assessment,
  { covariance, totals }: Required<Pick<Fit, 'covariance' | 'totals'>>,
  { of, over: { value: benchmark, gradient } }: { of: 'spawningOutput' | 'fishingMortality'; over: Tracked },
): (number | undefined)[] {
  if (!gradient || benchmark === 0) return [];
  const { length } = values;
  const slopes = gradient.map((slope, place) => (covariance[place * (length + 1)] === 0 ? 0 : slope));
  const direction = values.map((_, row) => dot(covariance.subarray(row * length, (row + 1) * length), slopes));
  const variance = dot(slopes, direction);
  const size = variance > 0 ? step / Math.sqrt(variance) : 0;
  const [above, below] = [size, -size].map((move) => {
    const { record } = advisor.at(values.map((value, place) => value + move * direction[place])).digest;
    return record.all(of === 'spawningOutput' ? 'spawn' : of);
  });
  const levels = above.length / totals.length;
  return totals.map((row, year) => {
    const { value, standardError = NaN }: Estimate = row[of];
    const shared = size > 0 ? (above[year * levels] - below[year * levels]) / (2 * size) : 0;
    const ratio = value / benchmark;
    const error = Math.sqrt(Math.max(0, standardError ** 2 - 2 * ratio * shared + ratio ** 2 * variance)) / benchmark;
    return Number.isFinite(error) ? error : undefined;
  });
}
