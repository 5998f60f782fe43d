/** The gradient rule of a loop: a pass from the last iteration to the first, whose states are the gradients of its states. */
import { assemble, mergeAlike, squeezePart, type Part } from '../graph/assemble.js';
import { denseLayout, type Layout, type Stride } from '../graph/layout.js';
import { accumulated, computedIn, itemOf, recordPass, rowOf, stackedOf } from '../graph/loop.js';
import { filled, scalarValue, type Loop, type Node, type Tensor } from '../graph/node.js';
import { isDifferentiable } from './partials.js';
import { argumentGradient } from './pullback.js';

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** A part whose places move by a stride at each iteration. */
function overIterations(loop: Loop, part: Part, stride: Stride): Part {
  const { value, into } = squeezePart(part);
  const places: Layout = {
    shape: [loop.count, ...into.shape],
    strides: [stride, ...into.strides],
    offset: into.offset,
  };
  return { value: computedIn(loop, value), into: places };
}

interface Context {
  /** The nodes outside the loop whose gradients are wanted. */
  sources: readonly Node[];
  /** For nodes of the body, the gradient that comes from after the loop, [iteration, ...]. */
  stacked: ReadonlyMap<Node, Tensor>;
  isMasked(node: Node): boolean;
}

/** The parts of the gradient of each source. */
export function loopGradients(body: readonly Node[], { sources, stacked, isMasked }: Context): Part[][] {
  const { loop, isReversed } = body[0].pass!;
  const states = body.filter(({ kind }) => kind === 'state');
  const active = new Set([...sources, ...states]);
  for (const node of body)
    if (node.args.some((arg, index) => active.has(arg.node) && isDifferentiable(node, index))) active.add(node);

  const received = new Map<Node, Part[]>();
  /** Items that have a row of their source to themselves, and so need no adding up. */
  const ownRows: { rows: Tensor; gradient: Tensor }[] = [];
  const added = new Map<Node, Part[]>();

  function gradientAt(node: Node): Tensor {
    const later = stacked.get(node);
    if (later) append(received, node, { value: itemOf(loop, later), into: denseLayout(node.shape) });
    return assemble(node.shape, received.get(node) ?? []);
  }

  function pullBack(node: Node): void {
    const gradient = gradientAt(node);
    if (scalarValue(gradient) === 0) return;
    if (node.kind === 'item') {
      const [rows] = node.args;
      const into = { ...rowOf(rows, 0), offset: rows.offset };
      if (typeof rows.strides[0] === 'number') ownRows.push({ rows, gradient });
      else append(added, rows.node, overIterations(loop, { value: gradient, into }, rows.strides[0]));
      return;
    }
    node.args.forEach((arg, index) => {
      if (!active.has(arg.node) || !isDifferentiable(node, index)) return;
      append(received, arg.node, { value: argumentGradient(node, index, gradient, isMasked(node)), into: arg });
    });
  }

  const initial = states.map(({ shape }) => filled(0, shape));
  const atStart = recordPass(loop, { initial, isReversed: !isReversed }, (carried) => {
    states.forEach(({ args: [, next] }, place) => append(received, next.node, { value: carried[place], into: next }));
    for (const node of body.toReversed()) if (node.kind !== 'state' && active.has(node)) pullBack(node);
    for (const source of sources)
      for (const part of mergeAlike((received.get(source) ?? []).map(squeezePart)))
        append(added, source, overIterations(loop, part, 0));
    return states.map(gradientAt);
  });

  const sent = new Map<Node, Part[]>();
  states.forEach(({ args: [start] }, place) => append(sent, start.node, { value: atStart[place], into: start }));
  for (const { rows, gradient } of ownRows) append(sent, rows.node, { value: stackedOf(loop, gradient), into: rows });
  for (const [source, parts] of added)
    append(sent, source, { value: accumulated(loop, source.shape, parts), into: denseLayout(source.shape) });
  return sources.map((source) => sent.get(source) ?? []);
}
