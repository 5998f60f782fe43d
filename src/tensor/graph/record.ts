/** Adds nodes to a recording, each distinct computation once, and searches it. */
import { denseLayout, hashLayout, mixHash, sameLayout, sameList, type Shape } from './layout.js';
import {
  createNode,
  sameTensor,
  scalarValue,
  Trace,
  type Node,
  type NodeOf,
  type Recipe,
  type Tensor,
} from './node.js';

export const FOREIGN_TENSOR = 'A tensor depends on the inputs of another compiled function.';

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

/** Adds a node to the recording of its arguments, of which one at least is not constant, or finds its twin there. */
export function record(recipe: Recipe, shape: Shape, given: readonly Tensor[]): Node {
  let trace: Trace | undefined;
  for (let i = 0; i < given.length; i++) {
    const { node } = given[i];
    if (trace && node.trace && node.trace !== trace) throw new Error(FOREIGN_TENSOR);
    trace ??= node.trace;
  }
  const { byHash } = trace!;
  const args = given.map((arg) => trace!.shareConstant(arg));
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
  if (traces.size > 1) throw new Error(FOREIGN_TENSOR);
  const constants: Node[] = [];
  const reach = ({ node }: Tensor) => {
    if (!node.trace && node.lastSearch !== search) constants.push(node);
    node.lastSearch = search;
  };
  outputs.forEach(reach);
  const [{ nodes } = new Trace()] = traces;
  for (let i = nodes.length - 1; i >= 0; i--) if (nodes[i].lastSearch === search) nodes[i].args.forEach(reach);
  return constants.concat(nodes.filter((node) => node.lastSearch === search));
}
