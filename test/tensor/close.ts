import { expect } from 'vitest';

/** The largest error, over `floor` plus the largest expected magnitude, is under the tolerance. */
export function expectClose(actual, expected, tolerance, floor = 1) {
  expect(actual.length).toBe(expected.length);
  let error = 0;
  let scale = 0;
  for (let i = 0; i < expected.length; i++) {
    error = Math.max(error, Math.abs(actual[i] - expected[i]));
    scale = Math.max(scale, Math.abs(expected[i]));
  }
  expect(error / (floor + scale)).toBeLessThan(tolerance);
}

/** The derivative of a vector function along a direction, by central differences of fourth order. */
export function finiteDifference(f, x, direction, step = 1e-4) {
  const [a, b, c, d] = [-2, -1, 1, 2].map((k) => f(x.map((value, i) => value + k * step * direction[i])));
  return Array.from(a, (_, i) => (a[i] - 8 * b[i] + 8 * c[i] - d[i]) / (12 * step));
}

export function gradientAt(objective, x) {
  const gradient = new Float64Array(x.length);
  objective.valueAndGradient(x, gradient);
  return gradient;
}

export function hessianTimes(objective, x, direction) {
  const product = new Float64Array(x.length);
  objective.hessianTimes(x, direction, product);
  return product;
}
