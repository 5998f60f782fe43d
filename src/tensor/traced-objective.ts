import { gradientOf } from './derivatives/reverse.js';
import { sizeOf } from './graph/layout.js';
import { describeShape } from './graph/map.js';
import { filled, inputTensor, Trace, type Tensor } from './graph/node.js';

/** A function of a vector, with its gradient. */
export interface Differentiable {
  readonly size: number;
  value(x: ArrayLike<number>): number;
  /** Returns the value, and writes the gradient. */
  valueAndGradient(x: ArrayLike<number>, gradient: Float64Array): number;
}

/**
 * Builds a tensor of one element from two vectors: the parameters and the observed values. It may also name a tensor
 * whose values and Jacobian will be wanted, which saves recording the model again for them.
 */
export type ObjectiveBuilder = (x: Tensor, data: Tensor) => Tensor | { value: Tensor; watched: Tensor };

type TracedObjective = Record<'x' | 'data' | 'value' | 'watched' | 'gradient', Tensor>;

export function traceObjective(size: number, dataSize: number, build: ObjectiveBuilder): TracedObjective {
  const trace = new Trace();
  const x = inputTensor(trace, [size]);
  const data = inputTensor(trace, [dataSize]);
  const built = build(x, data);
  const { value, watched } = 'watched' in built ? built : { value: built, watched: filled(0, [0]) };
  if (sizeOf(value.shape) !== 1) throw new Error(`An objective is one number, not ${describeShape(value.shape)}.`);
  return { x, data, value, watched, gradient: gradientOf(value, { input: x, seed: filled(1, value.shape) }) };
}
