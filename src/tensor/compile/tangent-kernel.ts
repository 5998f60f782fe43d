/** Differentiates one kernel's body in forward mode, by recording it as a graph of scalars. */
import { tangentsOf } from '../derivatives/forward.js';
import { map } from '../graph/map.js';
import { filled, inputTensor, scalarValue, Trace, type Node, type NodeOf, type Tensor } from '../graph/node.js';
import type { Kernel, Store, Value } from './plan.js';

/**
 * The derivatives that a plan carries beside each value, in layers: along v; along v once and twice; or along v, along w
 * and along both.
 */
export const LAYERS = { once: 1, twice: 2, mixed: 3 };
export type Tangents = keyof typeof LAYERS;

/** What an access of the derivative touches: an access of the original kernel, which is layer 0, or a derivative of that. */
export interface Source {
  readonly access: number;
  readonly layer: number;
}

export interface TangentBody {
  readonly sources: readonly Source[];
  readonly values: readonly Value[];
  readonly stores: readonly Store[];
}

/** Cheaper to compute again than to read through a pointer of its own. */
const CHEAP = new Set(['neg', 'copy', 'withSlopeOf']);

/** Each layer's derivative of each stored value, and the nodes that can be read from memory. */
function differentiate({ values, stores }: Kernel, isActive: readonly boolean[], kind: Tangents) {
  const trace = new Trace();
  const inMemory = new Map<Node, Source>();
  const [alongV, alongW] = [new Map<Node, Tensor>(), new Map<Node, Tensor>()];
  const read = (access: number, layer: number) => {
    const x = inputTensor(trace, []);
    inMemory.set(x.node, { access, layer });
    return x;
  };
  function readWithTangents(access: number): Tensor {
    const x = read(access, 0);
    if (!isActive[access]) return x;
    const v = read(access, 1);
    alongV.set(x.node, v);
    if (kind !== 'once')
      alongW.set(x.node, kind === 'twice' ? v : read(access, 2)).set(v.node, read(access, LAYERS[kind]));
    return x;
  }
  const primal: Tensor[] = [];
  for (const value of values) {
    if ('constant' in value) primal.push(filled(value.constant, []));
    else if ('operation' in value) primal.push(map(value.operation, ...value.args.map((arg) => primal[arg])));
    else primal.push(readWithTangents(value.access));
  }
  for (const { value, access, isFinal } of stores) {
    const { node } = primal[value];
    if (isFinal && node.kind === 'map' && !CHEAP.has(node.operation)) inMemory.set(node, { access, layer: 0 });
  }
  // The greatest of several values passes on no derivative itself.
  const stored = stores.map(({ value, mode }) => (mode === 'max' ? filled(0, []) : primal[value]));
  const layers = [tangentsOf(stored, { directions: alongV })];
  if (kind === 'mixed') layers.push(tangentsOf(stored, { directions: alongW }));
  if (kind !== 'once') layers.push(tangentsOf(layers[0], { directions: alongW }));
  return { layers, inMemory };
}

/** The body that stores the derivatives of a kernel's results, given which of its accesses have any. */
export function tangentBody(kernel: Kernel, isActive: readonly boolean[], kind: Tangents): TangentBody {
  const { layers, inMemory } = differentiate(kernel, isActive, kind);
  const sources: Source[] = [];
  const values: Value[] = [];
  const indices = new Map<Node, number>();
  const describe = (x: Tensor): Value => {
    const constant = scalarValue(x);
    if (constant !== undefined) return { constant };
    const source = inMemory.get(x.node);
    if (source) return { access: sources.push(source) - 1 };
    return { operation: (x.node as NodeOf<'map'>).operation, args: x.node.args.map(indexOf) };
  };
  function indexOf(x: Tensor): number {
    if (!indices.has(x.node)) indices.set(x.node, values.push(describe(x)) - 1);
    return indices.get(x.node)!;
  }
  const stores = kernel.stores.flatMap((store, i) =>
    layers.flatMap((tangents, below) => {
      if (store.mode === 'add' && scalarValue(tangents[i]) === 0) return [];
      const value = indexOf(tangents[i]);
      return { ...store, value, access: sources.push({ access: store.access, layer: below + 1 }) - 1 };
    }),
  );
  return { sources, values, stores };
}
