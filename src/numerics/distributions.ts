/** Quantiles and tails of the distributions that residuals need. */
import { logGamma, normalShare } from '../tensor/index.js';

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}

/** The z below which this share of a standard normal lies. It stops at ±37, where shares underflow. */
export function normalQuantile(share: number): number {
  if (share > 0.5) return -normalQuantile(1 - share);
  const target = Math.log(Math.max(share, 1e-300));
  // Newton's method, on a logarithm that is concave.
  let z = -Math.sqrt(-2 * target);
  for (let change = 1; Math.abs(change) > 1e-9; z -= change) {
    const below = normalShare(z);
    change = ((Math.log(below) - target) * below) / normalDensity(z);
  }
  return z;
}

export function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/** The regularised incomplete beta function, by its continued fraction (Abramowitz and Stegun, 26.5.8). */
function betaShare(x: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - betaShare(1 - x, b, a);
  let fraction = 1;
  for (let m = 20 + Math.ceil(4 * Math.sqrt(a + b)); m >= 0; m--) {
    const even = ((m + 1) * (b - m - 1) * x) / ((a + 2 * m + 1) * (a + 2 * m + 2));
    const odd = (-(a + m) * (a + b + m) * x) / ((a + 2 * m) * (a + 2 * m + 1));
    fraction = 1 + odd / (1 + even / fraction);
  }
  return Math.exp(a * Math.log(x) + b * Math.log1p(-x) - logBeta(a, b)) / (a * fraction);
}

/** The share of Student's t that lies below a value. */
export function studentShare(t: number, freedom: number): number {
  const tail = betaShare(freedom / (freedom + t * t), freedom / 2, 0.5) / 2;
  return t < 0 ? tail : 1 - tail;
}

export function studentDensity(t: number, freedom: number): number {
  return (
    Math.exp(-logBeta(freedom / 2, 0.5) - ((freedom + 1) / 2) * Math.log1p((t * t) / freedom)) / Math.sqrt(freedom)
  );
}

/** A quantile of χ² over its degrees of freedom, by Wilson and Hilferty's approximation. */
export function varianceQuantile(share: number, freedom: number): number {
  const spread = 2 / (9 * freedom);
  return Math.max(0, 1 - spread + normalQuantile(share) * Math.sqrt(spread)) ** 3;
}
