import type { Operation } from '../graph/elementwise.js';
import { map } from '../graph/map.js';
import { whole, type Node, type NodeOf, type Tensor } from '../graph/node.js';
import { LOG_ROOT_TWO_PI } from '../graph/special.js';
import {
  add,
  complement,
  div,
  exp,
  log,
  mul,
  neg,
  pow,
  sigmoid,
  square,
  sub,
  whereGreater,
} from '../ops/arithmetic.js';

interface Context {
  /** The derivative being carried: a gradient in reverse mode, a tangent in forward mode. */
  readonly d: Tensor;
  /** The node, and its first two arguments. */
  readonly y: Tensor;
  readonly a: Tensor;
  readonly b: Tensor;
  readonly masked: boolean;
  /** d times a factor, and d over a divisor. */
  readonly times: (factor: Tensor) => Tensor;
  readonly over: (divisor: Tensor) => Tensor;
}

/** The carried derivative times the partial derivative by one argument. Null where the argument has none. */
type Rule = ((context: Context) => Tensor) | null;

const fourthDerivative: Rule = () => {
  throw new Error('Derivatives beyond the third are not available.');
};

/** −mₖ′ = mₖ₊₁ = ((k + 1) mₖ − exp(−z)) / z. This is the whole derivative, so the numerator has no rule of its own. */
function decayRule(next: Operation, order: number): Rule {
  return ({ times, y, a }) => neg(times(map(next, a, sub(mul(order, y), exp(neg(a))))));
}

const RULES: Record<Operation, readonly Rule[]> = {
  add: [({ d }) => d, ({ d }) => d],
  sub: [({ d }) => d, ({ d }) => neg(d)],
  mul: [({ times, b }) => times(b), ({ times, a }) => times(a)],
  div: [({ over, b }) => over(b), ({ times, over, y, b, masked }) => neg(masked ? times(div(y, b)) : mul(over(b), y))],
  maskedMul: [({ d, b }) => map('maskedMul', d, b), ({ d, a }) => map('maskedMul', a, d)],
  pow: [
    ({ times, a, b }) => times(map('maskedMul', b, pow(a, sub(b, 1)))),
    ({ times, y, a }) => times(map('maskedMul', y, log(a))),
  ],
  maximum: [({ d, a, b }) => whereGreater(b, a, 0, d), ({ d, a, b }) => whereGreater(b, a, d, 0)],
  minimum: [({ d, a, b }) => whereGreater(a, b, 0, d), ({ d, a, b }) => whereGreater(a, b, d, 0)],
  whereGreater: [null, null, ({ d, a, b }) => whereGreater(a, b, d, 0), ({ d, a, b }) => whereGreater(a, b, 0, d)],
  copy: [({ d }) => d],
  withSlopeOf: [null, ({ d }) => d],
  neg: [({ d }) => neg(d)],
  abs: [({ d, a }) => whereGreater(a, 0, d, whereGreater(0, a, neg(d), 0))],
  sqrt: [({ over, y }) => over(mul(2, y))],
  exp: [({ times, y }) => times(y)],
  expm1: [({ times, y }) => times(add(y, 1))],
  log: [({ over, a }) => over(a)],
  log1p: [({ over, a }) => over(add(a, 1))],
  sigmoid: [({ times, y }) => times(mul(y, complement(y)))],
  softplus: [({ times, a }) => times(sigmoid(a))],
  normalCdf: [({ times, a }) => times(exp(sub(mul(-0.5, square(a)), LOG_ROOT_TWO_PI)))],
  lgamma: [({ times, a }) => times(map('digamma', a))],
  digamma: [({ times, a }) => times(map('trigamma', a))],
  trigamma: [({ times, a }) => times(map('tetragamma', a))],
  tetragamma: [fourthDerivative],
  decay0: [decayRule('decay1', 1), null],
  decay1: [decayRule('decay2', 2), null],
  decay2: [decayRule('decay3', 3), null],
  decay3: [fourthDerivative, null],
};

/** Whether derivatives pass between a node and one of its arguments. */
export function isDifferentiable(node: Node, index: number): boolean {
  return node.kind === 'map' ? RULES[node.operation][index] !== null : node.kind !== 'max';
}

/**
 * A derivative times the partial derivative of an elementwise node by one argument. Such a Jacobian is diagonal, so
 * this serves both modes. If `masked`, the result is zero wherever the derivative is, even against a NaN.
 */
export function chain(node: NodeOf<'map'>, index: number, d: Tensor, masked: boolean): Tensor {
  const [a, b] = node.args;
  const times = (factor: Tensor) => map(masked ? 'maskedMul' : 'mul', d, factor);
  const over = (divisor: Tensor) => (masked ? times(div(1, divisor)) : div(d, divisor));
  return RULES[node.operation][index]!({ d, y: whole(node), a, b, masked, times, over });
}
