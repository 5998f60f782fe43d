/**
 * A loop's body is recorded once. Whatever it computes from the loop's items or states is in the loop, and all else stays
 * outside. A derivative is another pass over the same loop, which may read the earlier pass's values of the same iteration.
 */
import { squeezePart, type Part } from './assemble.js';
import { axesWhere, denseLayout, isContiguous, pickAxes, stepAt, type Stride } from './layout.js';
import { collapseUniform, densify } from './map.js';
import { createNode, isWhole, Trace, view, whole, type Loop, type Node, type Tensor } from './node.js';
import { record, traceOf } from './record.js';

/** One row of a tensor. */
export function rowOf(x: Tensor, row: number): Tensor {
  return {
    node: x.node,
    shape: x.shape.slice(1),
    strides: x.strides.slice(1),
    offset: x.offset + stepAt(x.strides[0], row),
  };
}

/** Each iteration's row of a tensor from outside the loop. */
export function itemOf(loop: Loop, given: Tensor): Tensor {
  const x = collapseUniform(given);
  if (x.strides[0] === 0) return rowOf(x, 0);
  const varying = axesWhere(x.shape, (axis) => x.strides[axis] !== 0);
  const compact = view(x.node, pickAxes(x, varying));
  const rows = isContiguous(rowOf(compact, 0)) ? compact : densify(compact);
  const item = whole(record({ kind: 'item' }, rows.shape.slice(1), [rows], loop));
  const strides = x.shape.slice(1).map((_, axis): Stride => item.strides[varying.indexOf(axis + 1) - 1] ?? 0);
  return { node: item.node, shape: x.shape.slice(1), strides, offset: 0 };
}

/** A tensor's values in all iterations, [iteration, ...], once its pass has ended. */
export function stackedOf(loop: Loop, x: Tensor): Tensor {
  const { node } = x;
  const over = (source: Node, stride: Stride, offset = 0): Tensor => ({
    node: source,
    shape: [loop.count, ...x.shape],
    strides: [stride, ...x.strides],
    offset: offset + x.offset,
  });
  if (!node.pass) return over(node, 0);
  if (node.kind === 'item') return over(node.args[0].node, node.args[0].strides[0], node.args[0].offset);
  if (!loop.stacks.has(node))
    loop.stacks.set(node, createNode({ kind: 'stacked' }, [loop.count, ...node.shape], [whole(node)], loop.outer));
  return over(loop.stacks.get(node)!, node.size);
}

function squeezed(x: Tensor): Tensor {
  return squeezePart({ value: x, into: x }).value;
}

/** Whether the open pass computes a node, and does not merely receive it. */
function isComputedIn({ open }: Loop, node: Node): boolean {
  return node.pass === open && node.kind !== 'item' && node.kind !== 'state';
}

function copyIn(loop: Loop, x: Tensor): Tensor {
  const source = squeezed(x);
  const copy = createNode({ kind: 'map', operation: 'copy' }, source.shape, [source], traceOf([source], loop));
  return whole(copy, x.shape);
}

/** The same values, from a node that the open pass computes. */
export function computedIn(loop: Loop, x: Tensor): Tensor {
  return isComputedIn(loop, x.node) ? x : copyIn(loop, x);
}

/** Zeros, with each iteration's parts added in. Their values are `computedIn` one pass, and their places are [iteration, ...]. */
export function accumulated(loop: Loop, shape: readonly number[], parts: readonly Part[]): Tensor {
  const recipe = { kind: 'accumulated', into: parts.map(({ into }) => into) } as const;
  const args = parts.map(({ value }) => value);
  return whole(createNode(recipe, shape, args, loop.outer));
}

/** Records one pass over a loop. `body` takes the states and gives the next ones. The result is the states at the end. */
export function recordPass(
  loop: Loop,
  { initial, isReversed }: { initial: readonly Tensor[]; isReversed: boolean },
  body: (states: Tensor[]) => readonly Tensor[],
): Tensor[] {
  loop.open = { loop, isReversed };
  const states = initial
    .map(squeezed)
    .map((start) => createNode({ kind: 'state' }, start.shape, [start], traceOf([start], loop)));
  const taken = new Set<Node>();
  // The next state is a whole node of its own, so that it can be computed where the next iteration reads it.
  const nexts = body(states.map((state, place) => whole(state, initial[place].shape))).map((given, place) => {
    const isOwn = isWhole(given) && isComputedIn(loop, given.node) && !taken.has(given.node);
    const { node } = isOwn ? given : copyIn(loop, given);
    taken.add(node);
    (states[place].args as Tensor[]).push(view(node, denseLayout(states[place].shape)));
    return whole(node, given.shape);
  });
  loop.open = undefined;
  loop.outer ??= new Trace();
  for (const node of loop.nodes.splice(0)) loop.outer.nodes.push(node);
  return nexts.map((next) => rowOf(stackedOf(loop, next), isReversed ? 0 : loop.count - 1));
}

/** The nodes in order, with those of each pass together in one list. */
export function byPass(nodes: readonly Node[]): (Node | Node[])[] {
  const steps: (Node | Node[])[] = [];
  nodes.forEach((node, place) => {
    if (!node.pass) steps.push(node);
    else if (node.pass === nodes[place - 1]?.pass) (steps[steps.length - 1] as Node[]).push(node);
    else steps.push([node]);
  });
  return steps;
}
