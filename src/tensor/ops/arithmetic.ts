/** Elementwise operations. Operands broadcast as in NumPy. */
import type { Operation } from '../graph/elementwise.js';
import { map } from '../graph/map.js';
import type { Tensor } from '../graph/node.js';
import { asTensor, type Operand } from './create.js';

function unary(operation: Operation): (x: Operand) => Tensor {
  return (x) => map(operation, asTensor(x));
}

function binary(operation: Operation): (a: Operand, b: Operand) => Tensor {
  return (a, b) => map(operation, asTensor(a), asTensor(b));
}

export const add = binary('add');
export const sub = binary('sub');
export const mul = binary('mul');
export const div = binary('div');
export const pow = binary('pow');
/** At a tie the derivative goes to the first operand. */
export const maximum = binary('maximum');
/** At a tie the derivative goes to the first operand. */
export const minimum = binary('minimum');

export const neg = unary('neg');
export const abs = unary('abs');
export const sqrt = unary('sqrt');
export const exp = unary('exp');
export const expm1 = unary('expm1');
export const log = unary('log');
export const log1p = unary('log1p');
/** 1 / (1 + exp(−x)). */
export const sigmoid = unary('sigmoid');
/** log(1 + exp(x)). */
export const softplus = unary('softplus');
/** Φ(x), with full relative precision in the lower tail. */
export const normalCdf = unary('normalCdf');
/** log Γ(x) for x ≥ 0, and NaN below. */
export const lgamma = unary('lgamma');

/** The sum of the terms, or 0 if there are none. */
export function addN(terms: readonly Operand[]): Tensor {
  return terms.reduce<Tensor>((total, term) => add(total, term), asTensor(0));
}

export function square(x: Operand): Tensor {
  return mul(x, x);
}

/** 1 − x. */
export function complement(x: Operand): Tensor {
  return sub(1, x);
}

/** (1 − exp(−z)) / z, smooth through z = 0. It shares its exponential with any `exp(neg(z))`. */
export function meanDecay(z: Operand): Tensor {
  return map('decay0', asTensor(z), complement(exp(neg(z))));
}

/** `then` where a > b, and `otherwise` elsewhere. A NaN in the branch not taken reaches no value and no derivative. */
export function whereGreater(a: Operand, b: Operand, then: Operand, otherwise: Operand): Tensor {
  return map('whereGreater', asTensor(a), asTensor(b), asTensor(then), asTensor(otherwise));
}
