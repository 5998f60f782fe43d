import type { Optimum } from './fit.js';

export function standardErrors(
  optimum: Pick<Optimum, 'parameters' | 'covariance' | 'flatDirections'>,
  jacobian: Float64Array,
): (number | undefined)[] {
  return Array.from({ length: jacobian.length / optimum.parameters.length }, () => undefined);
}
