import type { ModelNumber, NumberDetails } from '../../../../spec/number.js';

// Arithmetic on the numbers of a model. Fixed values are worked out at once; others become ties in the spec.

/** A number that stands for `base`, to which a change can be added without touching `base` itself. */
function from(base: ModelNumber): NumberDetails {
  return typeof base === 'number' ? { value: base } : { value: 1, times: base };
}

export function sum(a: ModelNumber, b: ModelNumber): ModelNumber {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (a === 0 || b === 0) return a || b;
  return { ...from(a), plus: b };
}

export function scaled(factor: number, number: ModelNumber): ModelNumber {
  if (typeof number === 'number' || factor === 0) return typeof number === 'number' ? factor * number + 0 : 0;
  return factor === 1 ? number : { value: factor, times: number };
}

export function timesExp(base: ModelNumber, exponent: ModelNumber): ModelNumber {
  if (typeof base === 'number' && typeof exponent === 'number') return base * Math.exp(exponent);
  return exponent === 0 ? base : { ...from(base), timesExp: exponent };
}

/** Undefined in place of a default, so that an imported model says only what is particular to it. */
export function unless<T>(value: T, usual: T): T | undefined {
  return value === usual ? undefined : value;
}
