import type { Estimate } from '../estimate/index.js';
import { rounded } from './page/words.js';

/** The standard errors on each side of a 95% interval. */
export const z95 = 1.959964;

export interface Ends {
  lower?: number;
  upper?: number;
}

export function normalInterval(value: number, sd: number | undefined): Ends {
  return sd === undefined ? {} : { lower: value - z95 * sd, upper: value + z95 * sd };
}

export function lognormalInterval(value: number, logSd: number | undefined): Ends {
  return logSd === undefined ? {} : { lower: value * Math.exp(-z95 * logSd), upper: value * Math.exp(z95 * logSd) };
}

/** For a quantity that cannot be negative: lognormal, with the CV of its standard error. */
export function positiveInterval({ value, standardError }: Estimate): Ends {
  if (standardError === undefined) return {};
  return lognormalInterval(value, value > 0 ? Math.sqrt(Math.log1p((standardError / value) ** 2)) : 0);
}

/** `0.81 to 1.24`, or nothing without a standard error. */
export function intervalText(estimate: Estimate): string | undefined {
  const { lower, upper } = positiveInterval(estimate);
  return lower === undefined ? undefined : `${rounded(lower)} to ${rounded(upper)}`;
}
