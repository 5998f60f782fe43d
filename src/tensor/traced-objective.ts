import { gradientOf } from './derivatives/reverse.js';
import { sizeOf } from './graph/layout.js';
import { describeShape } from './graph/map.js';
import { filled, inputTensor, Trace, type Tensor } from './graph/node.js';
import { outlineOf, type Outline } from './graph/outline.js';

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

interface TracedObjective extends Record<'x' | 'data' | 'value' | 'watched', Tensor> {
  outline: Outline;
  /** Records the gradient. */
  differentiate(): Tensor;
}

export function traceObjective(size: number, dataSize: number, build: ObjectiveBuilder): TracedObjective {
  const trace = new Trace();
  const x = inputTensor(trace, [size]);
  const data = inputTensor(trace, [dataSize]);
  const built = build(x, data);
  const outputs = 'watched' in built ? [built.value, built.watched] : [built, filled(0, [0])];
  if (sizeOf(outputs[0].shape) !== 1)
    throw new Error(`An objective is one number, not ${describeShape(outputs[0].shape)}.`);
  const outline = outlineOf(trace, [x, data], outputs);
  const [value, watched] = outline.outputs;
  const differentiate = () => gradientOf(value, { input: x, seed: filled(1, value.shape) });
  return { x, data, value, watched, outline, differentiate };
}
