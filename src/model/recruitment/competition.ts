/** The young fish on which compensation acts, and who competes with whom. */
import { tabulate } from '../../numerics/tensor-algebra.js';
import type { Pool } from '../../spec/recruitment.js';
import { contract, reshape, slice, type Tensor } from '../../tensor/index.js';
import type { Cell } from '../parameters/layout.js';
import type { Scope } from '../parameters/scope.js';

/** Keeps 0 / 0 out of cells that hold no fish. */
export const tiny = 1e-30;

export interface Competition {
  /** For each cell of [..., stock, cohort, habitat, age], the sum over the cells whose fish compete with its own. */
  among(values: Tensor): Tensor;
  /** Whether each cell competes only with itself. */
  isSolitary: boolean;
}

export function poolsOfStocks({ spec, layout }: Scope): Pool[] {
  return layout.poolOfStock.map((pool) => spec.recruitment[layout.pools[pool]]);
}

export function actsIn({ compensation }: Pool, cell: Cell): boolean {
  return !!compensation && cell.alive && cell.age >= compensation.ages.from && cell.age <= compensation.ages.to;
}

/** How many places at the start of the age axis compensation reaches. 0 in a model without it. */
export function youngAges(scope: Scope): number {
  return scope.once([youngAges], () => {
    const pools = poolsOfStocks(scope);
    const isReached = (cell: Cell): boolean => pools.some((pool) => actsIn(pool, cell));
    return Math.max(...scope.layout.cells.flat().map((cells) => cells.findLastIndex(isReached) + 1));
  });
}

/** The young ages of a tensor whose last axis is age. */
export function young(scope: Scope, values: Tensor): Tensor {
  return slice(values, values.shape.length - 1, 0, youngAges(scope));
}

export function competitionOf(scope: Scope, { byHabitat }: { byHabitat: boolean }): Competition {
  const { poolOfStock, shape } = scope.layout;
  const [stocks, , habitats] = shape;
  const isLocal = poolsOfStocks(scope).map((pool) => byHabitat && pool.compensation?.density !== 'stock');
  const sharesPools = new Set(poolOfStock).size < stocks;
  const spansHabitats = habitats > 1 && !isLocal.every(Boolean);
  const samePool = tabulate([stocks, stocks], (stock, other) => poolOfStock[stock] === poolOfStock[other]);
  const reach = tabulate([stocks, habitats, habitats], (stock, here, there) => here === there || !isLocal[stock]);
  const among = (values: Tensor): Tensor => {
    const own = reshape(values, [-1, ...values.shape.slice(-4)]);
    const ofPool = sharesPools ? contract('xy,nycha->nxcha', samePool, own) : own;
    return reshape(spansHabitats ? contract('xhk,nxcka->nxcha', reach, ofPool) : ofPool, values.shape);
  };
  return { isSolitary: !sharesPools && !spansHabitats, among };
}

export function competition(scope: Scope): Competition {
  return scope.once([competition], () => competitionOf(scope, { byHabitat: true }));
}
