/** Runs an objective on one of tfjs's own float32 backends. */
import * as tf from '@tensorflow/tfjs-core';
import { onBackend } from '../derivatives/backend.js';
import { elementsOf } from '../graph/fold.js';
import { isContiguous, positions, sizeOf, withoutRepeats, type Layout } from '../graph/layout.js';
import type { Node, Tensor } from '../graph/node.js';
import { ancestors } from '../graph/record.js';
import { traceObjective, type Differentiable, type ObjectiveBuilder } from '../traced-objective.js';
import { checkLength } from '../program.js';
import { loadTfjsNode } from './native.js';
import { TFJS_OPERATIONS } from './operations.js';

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

/** The layout's shape, with 1 along its repeats. */
function compactShape({ shape, strides }: Layout): number[] {
  return shape.map((size, axis) => (strides[axis] === 0 ? 1 : size));
}

/** Computes nodes with tfjs's operations. Every node is held flat, and constants and indices are sent once. */
class Interpreter {
  private readonly kept = new Map<object, tf.Tensor>();

  private keep(key: object, make: () => tf.Tensor): tf.Tensor {
    if (!this.kept.has(key)) this.kept.set(key, tf.keep(make()));
    return this.kept.get(key)!;
  }

  /** Repeats are left to broadcasting. */
  private read(x: Tensor, known: ReadonlyMap<Node, tf.Tensor>): tf.Tensor {
    const { node } = x;
    const distinct = withoutRepeats(x);
    const shape = compactShape(x);
    if (node.kind === 'constant') {
      return this.keep(x, () => tf.tensor(Float32Array.from(elementsOf(node.values, distinct)), shape));
    }
    const source = known.get(node)!;
    if (isContiguous(distinct)) return tf.reshape(tf.slice(source, x.offset, sizeOf(shape)), shape);
    const indices = this.keep(x, () => tf.tensor1d(positions(distinct), 'int32'));
    return tf.reshape(tf.gather(source, indices), shape);
  }

  private compute(node: Node, known: ReadonlyMap<Node, tf.Tensor>): tf.Tensor {
    const args = node.args.map((arg) => this.read(arg, known));
    const full = (x: tf.Tensor, { shape }: { shape: readonly number[] }) => tf.broadcastTo(x, [...shape]);
    if (node.kind === 'map') return full(TFJS_OPERATIONS[node.operation](...args), node);
    if (node.kind !== 'sum' && node.kind !== 'max') return tf.cumsum(full(args[0], node), node.shape.length - 1);

    const reduce = node.kind === 'max' ? tf.max : tf.sum;
    const parts = node.into.map((into, i) => {
      const axes = [...into.shape.keys()].filter((axis) => into.strides[axis] === 0);
      return tf.reshape(axes.length > 0 ? reduce(full(args[i], into), axes) : full(args[i], into), [-1]);
    });
    const places = this.keep(node, () => {
      const all = node.into.flatMap((into) => [...positions(withoutRepeats(into))]);
      return tf.tensor2d(all, [all.length, 1], 'int32');
    });
    return tf.scatterND(places, tf.concat(parts), [node.size]);
  }

  run(
    nodes: readonly Node[],
    inputs: ReadonlyMap<Node, ArrayLike<number>>,
    outputs: readonly Tensor[],
  ): Float32Array[] {
    const results: Float32Array[] = [];
    tf.tidy(() => {
      const known = new Map([...inputs].map(([node, values]) => [node, tf.tensor(Float32Array.from(values))]));
      for (const node of nodes) {
        if (node.args.length > 0)
          known.set(
            node,
            tf.tidy(() => tf.reshape(this.compute(node, known), [-1])),
          );
      }
      for (const x of outputs) results.push(tf.broadcastTo(this.read(x, known), [...x.shape]).dataSync<'float32'>());
    });
    return results;
  }

  dispose(): void {
    tf.dispose([...this.kept.values()]);
    this.kept.clear();
  }
}

/** The objective of `compileObjective`, in single precision. It is good for early iterations, not for convergence. */
export async function compileOnTfjs(
  size: number,
  build: ObjectiveBuilder,
  options: TfjsOptions = {},
): Promise<TfjsObjective> {
  const backend = await loadBackend(options.backend ?? 'tfjs-node');
  const observed = options.data?.slice() ?? [];
  const { x, data, value, gradient } = traceObjective(size, observed.length, build);
  const interpreter = new Interpreter();
  const evaluator = (outputs: readonly Tensor[]) => {
    const nodes = ancestors(outputs);
    return (point: ArrayLike<number>) => {
      checkLength(point, size, 'the parameters');
      const inputs = new Map([[x.node, point]]).set(data.node, observed);
      return onBackend(backend, () => interpreter.run(nodes, inputs, outputs));
    };
  };
  const forward = evaluator([value]);
  const both = evaluator([value, gradient]);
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
