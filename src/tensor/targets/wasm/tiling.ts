/** Chooses a kernel's vector axis and register tile, by a rough count of the instructions that each choice would run. */
import { varyingAxes, type Nest } from './nest.js';
import { costOf } from './operations.js';

export interface Tiling {
  /** The axis whose neighbours share a vector, or −1 if every vector holds one number twice. */
  readonly vectorAxis: number;
  /** How many vectors along each axis one pass of the loop body handles. */
  readonly tile: readonly number[];
}

const TILE_SIZES = [1, 2, 3, 4, 5, 6, 8];
const MOST_POINTS = 12;
/** A bound on the instructions of one loop body. */
const MOST_CODE = 100;
const REGISTERS = 14;
/** In units of one arithmetic instruction. */
const COST = {
  load: 1.6,
  scatteredLoad: 4.5,
  store: 2,
  scatteredStore: 5,
  pass: 3,
  pointer: 0.6,
  spill: 4,
  latency: 8,
};

/** Work that depends on one set of axes. */
interface Work {
  readonly axes: number;
  cost: number;
  loads: number;
}

function workOf(nest: Nest, vectorAxis: number): Work[] {
  const byAxes = new Map<number, Work>();
  const charge = (axes: number, cost: number, loads = 0) => {
    const work = byAxes.get(axes) ?? { axes, cost: 0, loads: 0 };
    byAxes.set(axes, { axes, cost: work.cost + cost, loads: work.loads + loads });
  };
  nest.values.forEach((value, index) => {
    if ('operation' in value) return charge(nest.varies[index], costOf(value.operation));
    if ('constant' in value) return;
    const stride = nest.accesses[value.access][vectorAxis];
    charge(nest.varies[index], stride === 0 || stride === 1 ? COST.load : COST.scatteredLoad, 1);
  });
  for (const { access } of nest.stores) {
    const strides = nest.accesses[access];
    charge(varyingAxes(strides), strides[vectorAxis] === 1 ? COST.store : COST.scatteredStore);
    if (strides.includes(0)) charge(2 ** nest.shape.length - 1, 1);
  }
  return [...byAxes.values()];
}

function estimate(nest: Nest, works: readonly Work[], { vectorAxis, tile }: Tiling, codeWeight: number): number {
  const { shape, firstReduced } = nest;
  let passes = 1;
  let accumulators = nest.stores.filter(({ access }) => nest.accesses[access].includes(0)).length;
  let overhead = 0;
  let versions = 1; // What is left over along an axis gets a smaller body of its own.
  for (let axis = 0; axis < shape.length; axis++) {
    const trips = Math.ceil(shape[axis] / (axis === vectorAxis ? 2 * tile[axis] : tile[axis]));
    passes *= trips;
    if (trips > 1 && shape[axis] % (axis === vectorAxis ? 2 * tile[axis] : tile[axis]) !== 0) versions *= 1.5;
    if (trips > 1) overhead += passes * (COST.pass + COST.pointer * nest.accesses.length);
    if (axis < firstReduced || axis === vectorAxis) accumulators *= tile[axis];
  }
  let total = overhead;
  let code = 0;
  let live = accumulators;
  for (const { axes, cost, loads } of works) {
    let count = 1;
    let copies = 1;
    // Work is hoisted out of the loops that lie inside all of its own axes.
    for (let axis = 0; axes >> axis !== 0; axis++) {
      const points = axis === vectorAxis ? Math.ceil(shape[axis] / 2) : shape[axis];
      count *= axes & (1 << axis) ? points : Math.ceil(points / tile[axis]);
      if (axes & (1 << axis)) copies *= tile[axis];
    }
    total += count * cost;
    code += copies * cost;
    live += copies * loads;
  }
  if (code > MOST_CODE && tile.some((size) => size > 1)) return Infinity;
  // V8 issues all the loads of a reduction's body before any arithmetic, so they compete with the accumulators.
  const spills = passes * COST.spill * Math.max(0, live - REGISTERS);
  if (accumulators > 0) total = Math.max(total + spills, passes * COST.latency);
  return total + code * versions * codeWeight;
}

export function chooseTiling(nest: Nest, codeWeight: number): Tiling {
  const { shape } = nest;
  let best: Tiling = { vectorAxis: -1, tile: shape.map(() => 1) };
  if (nest.sequential) return best;
  let least = Infinity;
  for (let vectorAxis = shape.length - 1; vectorAxis >= 0; vectorAxis--) {
    const works = workOf(nest, vectorAxis);
    const tile = shape.map(() => 1);
    const search = (axis: number, points: number) => {
      if (axis === shape.length) {
        const cost = estimate(nest, works, { vectorAxis, tile }, codeWeight);
        if (cost < least) [least, best] = [cost, { vectorAxis, tile: [...tile] }];
        return;
      }
      const most = Math.min(axis === vectorAxis ? Math.ceil(shape[axis] / 2) : shape[axis], MOST_POINTS / points);
      for (const size of TILE_SIZES) {
        // Each point adds at least a few instructions, whose cost alone may rule out a larger tile.
        if (size > most || (size > 1 && 4 * points * size * codeWeight > least)) break;
        tile[axis] = size;
        search(axis + 1, points * size);
      }
    };
    search(0, 1);
  }
  return best;
}
