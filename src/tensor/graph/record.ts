/** Adds nodes to a recording, each distinct computation once, and searches it. */
import { denseLayout, hashLayout, mixHash, sameLayout, sameList, type Shape } from './layout.js';
import {
  createNode,
  sameTensor,
  scalarValue,
  Trace,
  type Loop,
  type Node,
  type NodeOf,
  type Recipe,
  type Tensor,
} from './node.js';

export const FOREIGN_TENSOR = 'A tensor depends on the inputs of another compiled function.';
const ENDED_LOOP = 'A tensor from inside a loop is used after it. Make it an output of the loop.';

function hashArguments(args: readonly Tensor[]): number {
  let hash = 0;
  for (let i = 0; i < args.length; i++) {
    const arg = args[i];
    const value = scalarValue(arg);
    hash =
      value === undefined ? mixHash(mixHash(hash, arg.node.id), hashLayout(arg)) : mixHash(hash, (value * 65599) | 0);
  }
  return mixHash(hash, 0);
}

function followsRecipe(node: Node, recipe: Recipe): boolean {
  if (node.kind !== recipe.kind) return false;
  if ('operation' in recipe) return node.kind === 'map' && node.operation === recipe.operation;
  if ('into' in recipe) return (node as NodeOf<'sum'>).into.every((into, i) => sameLayout(into, recipe.into[i]));
  return true;
}

function isTwin(node: Node, shape: Shape, args: readonly Tensor[]): boolean {
  if (node.args.length !== args.length || !sameList(node.shape, shape)) return false;
  return node.args.every((arg, i) => sameTensor(arg, args[i]));
}

/** The recording that a node with these arguments belongs to: that of their loop, if one of them is in any. */
export function traceOf(args: readonly Tensor[], within?: Loop): Trace {
  let loop = within;
  let trace: Trace | undefined;
  for (let i = 0; i < args.length; i++) {
    const { node } = args[i];
    if (node.pass) {
      if (loop && node.pass.loop !== loop) throw new Error('A loop cannot use the values of another as they change.');
      loop = node.pass.loop;
    } else if (node.trace) {
      if (trace && node.trace !== trace) throw new Error(FOREIGN_TENSOR);
      trace = node.trace;
    }
  }
  if (!loop) return trace!;
  if (!loop.open) throw new Error(ENDED_LOOP);
  if (trace && (loop.outer ??= trace) !== trace) throw new Error(FOREIGN_TENSOR);
  return loop;
}

/** Adds a node to the recording of its arguments, of which one at least is not constant, or finds its twin there. */
export function record(recipe: Recipe, shape: Shape, given: readonly Tensor[], within?: Loop): Node {
  const trace = traceOf(given, within);
  const { byHash } = trace;
  const args = given.map((arg) => trace.shareConstant(arg));
  let hash = hashArguments(args);
  for (let known = byHash.get(hash); known; known = byHash.get(++hash)) {
    if (isTwin(known, shape, args) && followsRecipe(known, recipe)) return known;
  }
  const node = createNode(recipe, denseLayout(shape).shape, args, trace);
  byHash.set(hash, node);
  return node;
}

let searches = 0;

/** Every node that the outputs depend on, arguments first. */
export function ancestors(outputs: readonly Tensor[]): Node[] {
  const search = ++searches;
  const traces = new Set(outputs.flatMap(({ node }) => node.trace ?? []));
  if (outputs.some(({ node }) => node.pass)) throw new Error(ENDED_LOOP);
  if (traces.size > 1) throw new Error(FOREIGN_TENSOR);
  const constants: Node[] = [];
  const waiting = [...outputs];
  while (waiting.length > 0) {
    const { node } = waiting.pop()!;
    if (node.lastSearch === search) continue;
    node.lastSearch = search;
    if (!node.trace) constants.push(node);
    for (let i = 0; i < node.args.length; i++) waiting.push(node.args[i]);
  }
  const [{ nodes } = new Trace()] = traces;
  return constants.concat(nodes.filter((node) => node.lastSearch === search));
}
