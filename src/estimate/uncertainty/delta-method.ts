import { dot, quadraticForms } from '../../numerics/dense.js';
import type { Optimum } from '../results.js';

/** A quantity may change along a flat direction by this share of its standard error, and still have one. */
const leastDrift = 0.01;

/**
 * The standard errors √(J·Σ·Jᵀ) of quantities, from their Jacobian: row-major, a row for each quantity and a column for
 * each parameter on its natural scale. There is none without a covariance, nor for a quantity that the data leave open.
 */
export function standardErrors(
  { parameters, covariance, flatDirections }: Pick<Optimum, 'parameters' | 'covariance' | 'flatDirections'>,
  jacobian: Float64Array,
): (number | undefined)[] {
  const columns = parameters.length;
  const rows = columns === 0 ? 0 : jacobian.length / columns;
  if (!covariance) return Array.from({ length: rows }, () => undefined);

  // A parameter that stays still adds nothing, even where the slope against it is infinite.
  const flats = flatDirections.map((direction) => Float64Array.from(direction));
  const isStill = parameters.map((_, i) => covariance[i * (columns + 1)] === 0 && flats.every((flat) => flat[i] === 0));
  const values = isStill.includes(true) ? jacobian.slice() : jacobian;
  isStill.forEach((still, column) => {
    if (still) for (let row = 0; row < rows; row++) values[row * columns + column] = 0;
  });
  return Array.from(quadraticForms(covariance, { values, rows, columns }), (variance, row) => {
    const error = Math.sqrt(Math.max(0, variance));
    const slopes = values.subarray(row * columns, (row + 1) * columns);
    const isValid = Number.isFinite(error) && flats.every((flat) => Math.abs(dot(flat, slopes)) <= leastDrift * error);
    return isValid ? error : undefined;
  });
}
