/** The sums that advice takes from a trajectory. A `level` axis has the total first, and then each pool. */
import type { Layout } from '../model/parameters/layout.js';
import type { Scope } from '../model/parameters/scope.js';
import { apicalF, biomass, catchOf, recruitsByYear, reportedF, spawningOutput } from '../model/history/totals.js';
import type { StackedYears } from '../model/history/stacked-years.js';
import { pick, tabulate } from '../numerics/tensor-algebra.js';
import { concat, contract, mul, reshape, stack, sub, sum, whereGreater, type Tensor } from '../tensor/index.js';
import type { Basis, Measure } from './basis.js';
import type { Amounts } from './results.js';

export const amountNames = ['spawningOutput', 'recruits', 'biomass', 'landings', 'deadDiscards'] as const;

export function stocksOfPool({ poolOfStock }: Layout, pool: number): number[] {
  return [...poolOfStock.keys()].filter((stock) => poolOfStock[stock] === pool);
}

/** Spawn in the peak season, [year, level]. */
export function spawnByLevel(scope: Scope, trajectory: StackedYears): Tensor {
  const { spawningSeasons, peak } = scope.layout;
  const byPool = trajectory.record(spawningSeasons[peak]).poolSpawn!;
  return concat([reshape(sum(spawningOutput(scope, trajectory), [1, 2]), [-1, 1]), byPool], 1);
}

/** The reported F, [year, level]. Z less M leaves rounding errors where there is no fishing, and these become 0. */
export function fishingByLevel(scope: Scope, trajectory: StackedYears): Tensor {
  const { layout } = scope;
  const all = reportedF(scope, trajectory);
  const ofPool = (pool: number): Tensor => reportedF(scope, trajectory, stocksOfPool(layout, pool));
  const byLevel = stack([all, ...layout.pools.map((_, pool) => (layout.pools.length > 1 ? ofPool(pool) : all))], 1);
  return whereGreater(byLevel, 1e-13, byLevel, 0);
}

/** [year, fishery] */
export function apicalByFishery(scope: Scope, trajectory: StackedYears): Tensor {
  return stack(
    scope.fisheries.map((_, fishery) => apicalF(scope, trajectory, fishery)),
    1,
  );
}

/** The catch of a trajectory's one year, [fishery, stock, habitat]. */
export function catchesOf(scope: Scope, year: StackedYears, { quantity, unit }: Measure): Tensor {
  return scope.once([catchesOf, year, quantity, unit], () =>
    stack(scope.fisheries.map((_, fishery) => pick(catchOf(scope, year, { fishery, quantity, unit }), 0))),
  );
}

/** The amounts of a trajectory's one year, each [stock, habitat]. */
export function amountsOf(scope: Scope, year: StackedYears): Record<keyof Amounts, Tensor> {
  const weightOf = (quantity: Measure['quantity']): Tensor =>
    sum(catchesOf(scope, year, { quantity, unit: 'weight' }), 0);
  return {
    spawningOutput: pick(spawningOutput(scope, year), 0),
    recruits: pick(recruitsByYear(year), 0),
    biomass: pick(biomass(year), 0),
    landings: weightOf('landings'),
    deadDiscards: sub(weightOf('kill'), weightOf('landings')),
  };
}

/** What counts as yield, [fishery]. */
export function yieldByFishery(scope: Scope, year: StackedYears, basis: Basis, unit: Measure['unit']): Tensor {
  const { quantity, stocks, habitats } = basis.yield;
  const catches = catchesOf(scope, year, { quantity, unit });
  const counts = (fishery: number, stock: number, habitat: number): boolean =>
    basis.parts[fishery].inYield && stocks.includes(stock) && habitats.includes(habitat);
  return sum(mul(catches, tabulate(catches.shape, counts)), [1, 2]);
}

export function yieldOf(scope: Scope, year: StackedYears, basis: Basis): Tensor {
  return sum(yieldByFishery(scope, year, basis, 'weight'));
}

/** Sums of [stock] for the total and for each pool's own stocks, [level]. */
export function sumByLevel({ layout }: Scope, byStock: Tensor): Tensor {
  const members = tabulate(
    [1 + layout.pools.length, layout.stocks.length],
    (level, stock) => level === 0 || layout.poolOfStock[stock] === level - 1,
  );
  return contract('lx,x->l', members, byStock);
}
