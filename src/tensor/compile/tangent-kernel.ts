/** Differentiates one kernel's body in forward mode, by recording it as a graph of scalars. */
import { tangentsOf } from '../derivatives/forward.js';
import { map } from '../graph/map.js';
import { filled, inputTensor, scalarValue, Trace, type Node, type NodeOf, type Tensor } from '../graph/node.js';
import type { Kernel, Store, Value } from './plan.js';

/** What an access of the derivative touches: an access of the original kernel, or the tangent of that. */
export interface Source {
  readonly access: number;
  readonly isTangent: boolean;
}

export interface TangentBody {
  readonly sources: readonly Source[];
  readonly values: readonly Value[];
  readonly stores: readonly Store[];
}

/** Cheaper to compute again than to read through a pointer of its own. */
const CHEAP = new Set(['neg', 'copy', 'withSlopeOf']);

/** The tangent of each stored value, and the nodes that can be read from memory. */
function differentiate({ values, stores }: Kernel, isActive: readonly boolean[]) {
  const trace = new Trace();
  const inMemory = new Map<Node, Source>();
  const directions = new Map<Node, Tensor>();
  const read = (source: Source) => {
    const x = inputTensor(trace, []);
    inMemory.set(x.node, source);
    return x;
  };
  const primal: Tensor[] = [];
  for (const value of values) {
    if ('constant' in value) primal.push(filled(value.constant, []));
    else if ('operation' in value) primal.push(map(value.operation, ...value.args.map((arg) => primal[arg])));
    else {
      const x = read({ access: value.access, isTangent: false });
      if (isActive[value.access]) directions.set(x.node, read({ access: value.access, isTangent: true }));
      primal.push(x);
    }
  }
  for (const { value, access, isFinal } of stores) {
    const { node } = primal[value];
    if (isFinal && node.kind === 'map' && !CHEAP.has(node.operation)) inMemory.set(node, { access, isTangent: false });
  }
  // The greatest of several values passes on no derivative itself.
  const stored = stores.map(({ value, mode }) => (mode === 'max' ? filled(0, []) : primal[value]));
  return { tangents: tangentsOf(stored, { directions }), inMemory };
}

/** The body that stores the tangents of a kernel's results, given which of its accesses have tangents at all. */
export function tangentBody(kernel: Kernel, isActive: readonly boolean[]): TangentBody {
  const { tangents, inMemory } = differentiate(kernel, isActive);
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
  const stores = kernel.stores.flatMap((store, i) => {
    if (store.mode === 'add' && scalarValue(tangents[i]) === 0) return [];
    const value = indexOf(tangents[i]);
    return { ...store, value, access: sources.push({ access: store.access, isTangent: true }) - 1 };
  });
  return { sources, values, stores };
}
