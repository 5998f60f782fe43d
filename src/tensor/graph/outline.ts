/**
 * A graph apart from its numbers. Its constants become one more input, so whatever is derived or compiled from it serves
 * every graph with the same outline, such as that of a model with another value of M, sd or sample size.
 */
import { ELEMENTWISE } from './elementwise.js';
import type { Layout } from './layout.js';
import { createNode, filled, scalarValue, type Node, type Tensor, type Trace } from './node.js';
import { ancestors } from './record.js';

export interface Outline {
  /** Equal for two graphs only if they do the same to their inputs and constants. */
  readonly signature: Float64Array;
  readonly nodeCount: number;
  /** The new input, and its values. */
  readonly constants: Tensor;
  readonly values: Float64Array;
  /** In place of those that were given. */
  readonly outputs: Tensor[];
}

/** The gradient rules simplify with these, so they stay in the graph. */
const KEPT = [0, 1, -1, 2, 0.5];
const KINDS: Node['kind'][] = ['input', 'map', 'sum', 'max', 'cumsum', 'item', 'state', 'stacked', 'accumulated'];
const OPERATIONS = new Map(Object.keys(ELEMENTWISE).map((name, code) => [name, code]));

function isKept(x: Tensor): boolean {
  return KEPT.includes(scalarValue(x)!);
}

/** Makes every constant of the live nodes a part of one input. It changes their arguments in place. */
function liftConstants(trace: Trace, nodes: readonly Node[], outputs: readonly Tensor[]) {
  const offsets = new Map<Node, number>();
  let size = 0;
  for (const x of [...nodes.flatMap(({ args }) => args), ...outputs]) {
    if (x.node.trace || offsets.has(x.node) || isKept(x)) continue;
    offsets.set(x.node, size);
    size += x.node.size === 1 ? 1 : x.node.size + (x.node.size % 2);
  }
  const values = new Float64Array(size);
  for (const [node, offset] of offsets) if (node.kind === 'constant') values.set(node.values, offset);

  const input = createNode({ kind: 'input' }, [size], [], trace);
  trace.nodes.unshift(trace.nodes.pop()!);
  function lifted(x: Tensor): Tensor {
    if (x.node.trace) return x;
    if (isKept(x)) return filled(scalarValue(x)!, x.shape);
    return { shape: x.shape, strides: x.strides, offset: x.offset + offsets.get(x.node)!, node: input };
  }
  for (const { args } of nodes) args.forEach((arg, place) => ((args as Tensor[])[place] = lifted(arg)));
  const constants: Tensor = { shape: [size], strides: [size === 1 ? 0 : 1], offset: 0, node: input };
  return { constants, values, outputs: outputs.map(lifted) };
}

/** Everything about these nodes as numbers. Each list follows its length, so no two graphs give the same. */
function signatureOf(nodes: readonly Node[], ends: readonly Tensor[]): Float64Array {
  const places = new Map<object, number>(nodes.map((node, place) => [node, place]));
  const placeOf = (part: object): number => places.get(part) ?? places.set(part, places.size).size - 1;
  const numbers = [nodes.length, ends.length];
  function addLayout({ shape, strides, offset }: Layout): void {
    numbers.push(shape.length, offset);
    for (let axis = 0; axis < shape.length; axis++) {
      const stride = strides[axis];
      numbers.push(shape[axis], typeof stride === 'number' ? stride : -1);
      if (typeof stride !== 'number') for (let i = 0; i < shape[axis]; i++) numbers.push(stride[i]);
    }
  }
  function addTensor(x: Tensor): void {
    if (x.node.trace) numbers.push(places.get(x.node)!);
    else numbers.push(-1, scalarValue(x)!);
    addLayout(x);
  }
  for (const node of nodes) {
    const { kind, shape, args, pass } = node;
    numbers.push(KINDS.indexOf(kind), kind === 'map' ? OPERATIONS.get(node.operation)! : -1, shape.length, ...shape);
    if (pass) numbers.push(placeOf(pass), placeOf(pass.loop), pass.loop.count, Number(pass.isReversed));
    else numbers.push(-1);
    numbers.push(args.length);
    args.forEach(addTensor);
    if ('into' in node) node.into?.forEach(addLayout);
  }
  ends.forEach(addTensor);
  return Float64Array.from(numbers);
}

/** After this the outputs that were given must not be used, nor any constant that their graph held. */
export function outlineOf(trace: Trace, inputs: readonly Tensor[], outputs: readonly Tensor[]): Outline {
  const nodes = ancestors([...inputs, ...outputs]).filter((node) => node.trace);
  const lifted = liftConstants(trace, nodes, outputs);
  const signature = signatureOf([lifted.constants.node, ...nodes], [...inputs, ...lifted.outputs]);
  return { ...lifted, signature, nodeCount: nodes.length };
}
