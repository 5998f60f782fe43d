/** Runs an objective on one of tfjs's own float32 backends. */
import * as tf from '@tensorflow/tfjs-core';
import { onBackend } from '../derivatives/backend.js';
import type { Tensor } from '../graph/node.js';
import { ancestors } from '../graph/record.js';
import { checkLength } from '../program.js';
import { traceObjective, type Differentiable, type ObjectiveBuilder } from '../traced-objective.js';
import { Interpreter } from './interpreter.js';
import { loadTfjsNode } from './native.js';

export interface TfjsObjective extends Differentiable {
  /** Frees the backend's memory. */
  dispose(): void;
}

export interface TfjsOptions {
  readonly data?: Float64Array;
  /** `tfjs-node`, the default, loads that package. `cpu` takes tfjs's cpu backend, which the caller has imported. */
  readonly backend?: 'tfjs-node' | 'cpu';
}

async function loadBackend(backend: 'tfjs-node' | 'cpu'): Promise<string> {
  const name = backend === 'cpu' ? 'cpu' : 'tensorflow';
  if (backend === 'tfjs-node') await loadTfjsNode();
  if (!tf.findBackend(name)) throw new Error(`The tfjs backend "${name}" is not registered.`);
  return name;
}

/** The objective of `compileObjective`, in single precision. It is good for early iterations, not for convergence. */
export async function compileOnTfjs(
  size: number,
  build: ObjectiveBuilder,
  options: TfjsOptions = {},
): Promise<TfjsObjective> {
  const backend = await loadBackend(options.backend ?? 'tfjs-node');
  const observed = options.data?.slice() ?? [];
  const { x, data, value, outline, differentiate } = traceObjective(size, observed.length, build);
  const interpreter = new Interpreter();
  const evaluator = (outputs: readonly Tensor[]) => {
    const nodes = ancestors(outputs);
    return (point: ArrayLike<number>) => {
      checkLength(point, size, 'the parameters');
      const inputs = new Map([[x.node, point]]).set(data.node, observed).set(outline.constants.node, outline.values);
      return onBackend(backend, () => interpreter.run(nodes, inputs, outputs));
    };
  };
  const forward = evaluator([value]);
  const both = evaluator([value, differentiate()]);
  return {
    size,
    value: (point) => forward(point)[0][0],
    valueAndGradient(point, out) {
      const [total, slopes] = both(point);
      out.set(slopes);
      return total[0];
    },
    dispose: () => interpreter.dispose(),
  };
}
