import type { Operation } from './elementwise.js';
import { denseLayout, isContiguous, mixHash, sameLayout, sameList, sizeOf, type Layout, type Shape } from './layout.js';

/** A float64 tensor: a strided view of a node of the graph. Outside `tensor/`, read only its `shape`. */
export interface Tensor extends Layout {
  readonly node: Node;
}

/** One recording. */
export class Trace {
  /** Arguments come before the nodes that use them. */
  readonly nodes: Node[] = [];
  /** Open addressing by hash, so that a repeated computation is recorded once. */
  readonly byHash = new Map<number, Node>();
  private readonly constantsByHash = new Map<number, NodeOf<'constant'>>();
  private readonly twins = new Map<Node, Node>();

  /** Makes equal tables one node, so that what is computed from them is shared too. */
  shareConstant(x: Tensor): Tensor {
    const { node } = x;
    if (node.kind !== 'constant' || node.size === 1) return x;
    if (!this.twins.has(node)) {
      const hash = new Int32Array(node.values.buffer).reduce((total, bits) => mixHash(total, bits ^ (bits >>> 15)), 0);
      const known = this.constantsByHash.get(hash);
      const isEqual = known?.size === node.size && known.values.every((value, i) => Object.is(value, node.values[i]));
      if (!isEqual) this.constantsByHash.set(hash, node);
      this.twins.set(node, isEqual ? known : node);
    }
    const twin = this.twins.get(node)!;
    return twin === node ? x : view(twin, x);
  }
}

/** The recording of a loop's body. The nodes of each pass join those of the outer recording when it ends. */
export class Loop extends Trace {
  /** Unknown for as long as the body has met only constants. */
  outer: Trace | undefined;
  /** The pass that is being recorded. */
  open: Pass | undefined;
  /** The `stacked` node of each node that has one. */
  readonly stacks = new Map<Node, Node>();

  constructor(readonly count: number) {
    super();
  }
}

/** One run through all iterations of a loop. */
export interface Pass {
  readonly loop: Loop;
  readonly isReversed: boolean;
}

/** A dense row-major array, or inside a loop, one for each iteration. */
interface NodeBase {
  /** Greater than the id of every argument, but for a state's next value. */
  readonly id: number;
  /** The latest search of the graph that reached it. */
  lastSearch: number;
  readonly shape: Shape;
  readonly size: number;
  readonly args: readonly Tensor[];
  /** Absent from constants, which belong to every recording. */
  readonly trace: Trace | undefined;
  /** Absent outside loops. */
  readonly pass: Pass | undefined;
}

/**
 * - `map` applies an operation to arguments of the node's own shape.
 * - `sum` starts from zero and adds each argument into its own layout of the node: the transpose of taking views. With
 *   strides of 0 it reduces; with several arguments it concatenates, or collects a gradient.
 * - `max` is the same for one argument, keeping the greatest. It has no derivative.
 * - `cumsum` runs along the last axis.
 * - `item` is this iteration's row of its argument. `state` is its first argument at first, and then what its second
 *   was in the iteration before.
 * - `stacked` and `accumulated` follow a pass. One holds every iteration's value of a node. The other is a `sum` of every
 *   iteration's arguments, and has no derivative.
 */
export type Recipe =
  | { readonly kind: 'input' }
  | { readonly kind: 'constant'; readonly values: Float64Array }
  | { readonly kind: 'map'; readonly operation: Operation }
  | { readonly kind: 'sum'; readonly into: readonly Layout[] }
  | { readonly kind: 'max'; readonly into: readonly Layout[] }
  | { readonly kind: 'cumsum' }
  | { readonly kind: 'item' | 'state' | 'stacked' }
  | { readonly kind: 'accumulated'; readonly into: readonly Layout[] };

export type Node = NodeBase & Recipe;
export type NodeOf<Kind extends Node['kind']> = Extract<Node, { kind: Kind }>;

let nextId = 0;

/** All kinds share one object shape, which keeps the passes over the graph fast. */
export function createNode(recipe: Recipe, shape: Shape, args: readonly Tensor[], trace: Trace | undefined): Node {
  const { kind, values, operation, into } = recipe as Recipe & Record<string, undefined>;
  const size = sizeOf(shape);
  const pass = trace instanceof Loop ? trace.open : undefined;
  const node = { id: nextId++, lastSearch: 0, kind, shape, size, args, trace, pass, values, operation, into } as Node;
  trace?.nodes.push(node);
  return node;
}

export function view(node: Node, { shape, strides, offset }: Layout): Tensor {
  return { shape, strides, offset, node };
}

export function whole(node: Node, shape = node.shape): Tensor {
  return view(node, denseLayout(shape));
}

/** Whether a tensor is all of its node, in order. */
export function isWhole(x: Tensor): boolean {
  return sizeOf(x.shape) === x.node.size && isContiguous(x);
}

export function inputTensor(trace: Trace, shape: Shape): Tensor {
  return whole(createNode({ kind: 'input' }, shape, [], trace));
}

export function constantTensor(values: Float64Array, shape: Shape): Tensor {
  return whole(createNode({ kind: 'constant', values }, shape, [], undefined));
}

const commonScalars = new Map([0, 1, -1, 2, 0.5].map((x) => [x, constantTensor(Float64Array.of(x), []).node]));

export function filled(value: number, shape: Shape): Tensor {
  const node =
    commonScalars.get(value) ?? createNode({ kind: 'constant', values: Float64Array.of(value) }, [], [], undefined);
  return { shape, strides: shape.map(() => 0), offset: 0, node };
}

/** The value of a constant tensor that views a single element. */
export function scalarValue({ node, strides, offset }: Tensor): number | undefined {
  if (node.kind !== 'constant') return undefined;
  for (let axis = 0; axis < strides.length; axis++) if (strides[axis] !== 0) return undefined;
  return node.values[offset];
}

export function sameTensor(a: Tensor, b: Tensor): boolean {
  if (a.node === b.node && sameLayout(a, b)) return true;
  const value = scalarValue(a);
  return value !== undefined && value === scalarValue(b) && sameList(a.shape, b.shape);
}
