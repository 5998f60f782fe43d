import { decayMoment, digamma, lgamma, normalCdf, tetragamma, trigamma } from './special.js';

export type ScalarFunction = (a: number, b: number, c: number, d: number) => number;

/** Every elementwise operation, defined on numbers. Derivatives and SIMD code are tables over the same names. */
export const ELEMENTWISE = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  /** A product that is 0 wherever `a` is, even if `b` is NaN or infinite. */
  maskedMul: (a, b) => (a === 0 ? 0 : a * b),
  pow: Math.pow,
  maximum: (a, b) => Math.max(a, b),
  minimum: (a, b) => Math.min(a, b),
  whereGreater: (a, b, then, otherwise) => (a > b ? then : otherwise),
  copy: (x) => x,
  /** The value of the first argument, with the derivative of the second. */
  withSlopeOf: (value) => value,
  neg: (x) => -x,
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  sigmoid: (x) => 1 / (1 + Math.exp(-x)),
  softplus: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
  normalCdf,
  lgamma,
  digamma,
  trigamma,
  tetragamma,
  decay0: decayMoment(0),
  decay1: decayMoment(1),
  decay2: decayMoment(2),
  decay3: decayMoment(3),
} satisfies Record<string, ScalarFunction>;

export type Operation = keyof typeof ELEMENTWISE;
