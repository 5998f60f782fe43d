import * as tf from '@tensorflow/tfjs-core';
import { elementsOf } from '../graph/fold.js';
import { isContiguous, positions, sizeOf, withoutRepeats, type Layout } from '../graph/layout.js';
import { byPass, rowOf } from '../graph/loop.js';
import type { Node, Tensor } from '../graph/node.js';
import { TFJS_OPERATIONS } from './operations.js';

/** The layout's shape, with 1 along its repeats. */
function compactShape({ shape, strides }: Layout): number[] {
  return shape.map((size, axis) => (strides[axis] === 0 ? 1 : size));
}

/** The values of nodes. Those of a node in a loop are of the latest iteration, and `rows` has them all. */
interface Known {
  values: Map<Node, tf.Tensor>;
  rows: Map<Node, tf.Tensor[]>;
}

/** Computes nodes with tfjs's operations. Every node is held flat, and constants and indices are sent once. */
export class Interpreter {
  private readonly kept = new Map<object, tf.Tensor>();

  private keep(key: object, make: () => tf.Tensor): tf.Tensor {
    if (!this.kept.has(key)) this.kept.set(key, tf.keep(make()));
    return this.kept.get(key)!;
  }

  /** Repeats are left to broadcasting. */
  private read(x: Tensor, known: Known): tf.Tensor {
    const { node } = x;
    const distinct = withoutRepeats(x);
    const shape = compactShape(x);
    if (node.kind === 'constant') {
      return this.keep(x, () => tf.tensor(Float32Array.from(elementsOf(node.values, distinct)), shape));
    }
    const source = known.values.get(node)!;
    if (isContiguous(distinct)) return tf.reshape(tf.slice(source, x.offset, sizeOf(shape)), shape);
    const indices = this.keep(x, () => tf.tensor1d(positions(distinct), 'int32'));
    return tf.reshape(tf.gather(source, indices), shape);
  }

  /** A tensor in a loop, [iteration, ...]. */
  private readAll(x: Tensor, known: Known): tf.Tensor {
    return tf.stack(known.rows.get(x.node)!.map((row) => this.read(x, { ...known, values: new Map([[x.node, row]]) })));
  }

  private compute(node: Node, known: Known): tf.Tensor {
    if (node.kind === 'stacked') return tf.concat(known.rows.get(node.args[0].node)!);
    const args = node.args.map((arg) =>
      node.kind === 'accumulated' ? this.readAll(arg, known) : this.read(arg, known),
    );
    const full = (x: tf.Tensor, { shape }: { shape: readonly number[] }) => tf.broadcastTo(x, [...shape]);
    if (node.kind === 'map') return full(TFJS_OPERATIONS[node.operation](...args), node);
    if (node.kind !== 'sum' && node.kind !== 'max' && node.kind !== 'accumulated')
      return tf.cumsum(full(args[0], node), node.shape.length - 1);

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

  /** `before` is the iteration that has just run, if any has. */
  private computeAt(
    node: Node,
    known: Known,
    { iteration, before }: { iteration: number; before?: number },
  ): tf.Tensor {
    const [source, next] = node.args;
    if (node.kind === 'state' && before !== undefined) return tf.clone(known.rows.get(next.node)![before]);
    if (node.kind === 'state') return tf.broadcastTo(this.read(source, known), [...node.shape]);
    if (node.kind !== 'item') return this.compute(node, known);
    const all =
      source.node.kind === 'constant'
        ? tf.tensor1d(Float32Array.from(source.node.values))
        : known.values.get(source.node)!;
    return tf.slice(all, rowOf(source, iteration).offset, node.size);
  }

  private runPass(body: readonly Node[], known: Known): void {
    const { loop, isReversed } = body[0].pass!;
    for (const node of body) known.rows.set(node, []);
    const order = Array.from({ length: loop.count }, (_, turn) => (isReversed ? loop.count - 1 - turn : turn));
    order.forEach((iteration, turn) => {
      for (const node of body) {
        for (const arg of node.args) {
          const row = known.rows.get(arg.node)?.[iteration];
          if (row) known.values.set(arg.node, row);
        }
        const at = { iteration, before: order[turn - 1] };
        known.rows.get(node)![iteration] = tf.tidy(() => tf.reshape(this.computeAt(node, known, at), [-1]));
      }
    });
  }

  run(
    nodes: readonly Node[],
    inputs: ReadonlyMap<Node, ArrayLike<number>>,
    outputs: readonly Tensor[],
  ): Float32Array[] {
    const results: Float32Array[] = [];
    tf.tidy(() => {
      const values = new Map([...inputs].map(([node, given]) => [node, tf.tensor(Float32Array.from(given))]));
      const known: Known = { values, rows: new Map() };
      for (const step of byPass(nodes)) {
        if (Array.isArray(step)) this.runPass(step, known);
        else if (step.args.length > 0)
          values.set(
            step,
            tf.tidy(() => tf.reshape(this.compute(step, known), [-1])),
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
