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
  const isSolitary = new Set(poolOfStock).size === stocks && (habitats === 1 || isLocal.every(Boolean));
  const rivals = tabulate(
    [stocks, habitats, stocks, habitats],
    (stock, habitat, other, elsewhere) =>
      poolOfStock[stock] === poolOfStock[other] && (habitat === elsewhere || !isLocal[stock]),
  );
  const summed = (values: Tensor): Tensor =>
    reshape(contract('xhyk,nycka->nxcha', rivals, reshape(values, [-1, ...values.shape.slice(-4)])), values.shape);
  return { isSolitary, among: (values) => (isSolitary ? values : summed(values)) };
}

export function competition(scope: Scope): Competition {
  return scope.once([competition], () => competitionOf(scope, { byHabitat: true }));
}
