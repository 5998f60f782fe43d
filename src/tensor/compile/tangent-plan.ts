/**
 * Forward mode on a compiled plan. Each call is replaced by its derivative, so the fusion, the order and the reuse of
 * memory all carry over, and higher derivatives need no second pass through the compiler.
 */
import { forEachCall, type Kernel, type Plan, type Region } from './plan.js';
import { LAYERS, tangentBody, type Source, type TangentBody, type Tangents } from './tangent-kernel.js';

/** One graph with two sets of addresses. */
export interface PlanPair {
  /** Lends memory again as soon as it can. */
  readonly compact: Plan;
  /** Keeps every value, in the order of the stages. */
  readonly complete: Plan;
}

/** The derivatives of kernels, each made once for each pattern of accesses that have tangents. */
class TangentKernels {
  readonly kernels: Kernel[] = [];
  /** By original kernel. */
  private readonly variants: {
    isActive: boolean[];
    derived: { index: number; sources: readonly Source[] } | undefined;
  }[][];
  private readonly bodies = new Map<string, TangentBody>();

  constructor(
    private readonly originals: readonly Kernel[],
    private readonly kind: Tangents,
  ) {
    this.variants = originals.map(() => []);
  }

  /** Undefined where there is nothing to store. */
  get(original: number, hasTangent: (access: number) => boolean) {
    const known = this.variants[original].find(({ isActive }) =>
      isActive.every((is, access) => is === hasTangent(access)),
    );
    if (known) return known.derived;
    const kernel = this.originals[original];
    const isActive = kernel.accesses.map((_, access) => hasTangent(access));
    const derived = this.create(kernel, isActive);
    this.variants[original].push({ isActive, derived });
    return derived;
  }

  private create(kernel: Kernel, isActive: readonly boolean[]) {
    const key = JSON.stringify([isActive, kernel.values, kernel.stores]);
    if (!this.bodies.has(key)) this.bodies.set(key, tangentBody(kernel, isActive, this.kind));
    const { sources, values, stores } = this.bodies.get(key)!;
    if (stores.length === 0) return undefined;
    const accesses = sources.map(({ access }) => kernel.accesses[access]);
    return { index: this.kernels.push({ ...kernel, accesses, values, stores }) - 1, sources };
  }
}

/**
 * The derivatives of the stages from `first` on, by that stage's inputs. Its heap starts with a copy of the complete
 * plan's, which the caller makes, and goes on with each layer, laid out as in the compact plan. A stage has each of its
 * inputs and outputs in the first layer, then each in the next.
 */
export function tangentPlan({ compact, complete }: PlanPair, first: number, kind: Tangents): Plan {
  const firstActive = complete.stages[first].inputs[0].address;
  const startOf = (layer: number): number => complete.heapSize + (layer - 1) * compact.heapSize;
  const inLayers = (regions: readonly Region[]): Region[] =>
    Array.from({ length: LAYERS[kind] }, (_, below) =>
      regions.map(({ address, size }) => ({ address: address + startOf(below + 1), size })),
    ).flat();
  const derived = new TangentKernels(compact.kernels, kind);

  const stages = compact.stages.slice(first).map(({ calls, inputs, outputs }, stage) => {
    const primal = complete.stages[first + stage].calls;
    const encoded: number[] = [];
    forEachCall(compact, calls, (original, at) => {
      const kernel = derived.get(original, (access) => primal[at + access] >= firstActive);
      if (!kernel) return;
      encoded.push(kernel.index);
      for (const { access, layer } of kernel.sources) {
        encoded.push(layer > 0 ? calls[at + access] + startOf(layer) : primal[at + access]);
      }
    });
    return { calls: Int32Array.from(encoded), inputs: inLayers(inputs), outputs: inLayers(outputs) };
  });
  return { kernels: derived.kernels, stages, constants: new Float64Array(0), heapSize: startOf(LAYERS[kind] + 1) };
}
