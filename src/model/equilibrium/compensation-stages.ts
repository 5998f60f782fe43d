import { range } from '../../numerics/lists.js';
import { pick, product, tabulate } from '../../numerics/tensor-algebra.js';
import type { Pool } from '../../spec/recruitment.js';
import {
  add,
  addN,
  broadcastTo,
  contract,
  div,
  meanDecay,
  mul,
  ones,
  reshape,
  slice,
  stack,
  sum,
  type Tensor,
} from '../../tensor/index.js';
import { steadyPopulation, steadySeasons, virginYear } from './unfished.js';
import type { Cell } from '../parameters/layout.js';
import { numberAt } from '../parameters/numbers.js';
import { atAge, cellTable } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';

/** Keeps 0 / 0 out of cells that hold no fish. */
export const tiny = 1e-30;

/** One season of compensation. Its tensors broadcast to [stock, cohort, habitat, young age]. */
export interface Stage {
  /** The share of the curve's compensation that acts in this season. */
  share: Tensor;
  /** The share that is still to act at its start. */
  remaining: Tensor;
  /** The competitors that one recruit leaves at its start, under M alone. */
  competitors: Tensor;
  /** Their mean over the season. */
  meanCompetitors: Tensor;
}

/** Who competes with whom. */
export interface Competition {
  /** For each cell of [..., stock, cohort, habitat, age], the sum over the cells whose fish compete with its own. */
  among(values: Tensor): Tensor;
  /** Whether each cell competes only with itself. */
  isSolitary: boolean;
}

export function poolsOfStocks({ spec, layout }: Scope): Pool[] {
  return layout.poolOfStock.map((pool) => spec.recruitment[layout.pools[pool]]);
}

function actsIn({ compensation }: Pool, cell: Cell): boolean {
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

function competitionOf(scope: Scope, { byHabitat }: { byHabitat: boolean }): Competition {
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

/**
 * What a season would add to the curve's compensation if the coefficient were the same in all. For Beverton-Holt this is
 * its length times its mean numbers (G in Brooks and Powers, eq. 8), and for Ricker its length.
 */
function leverage(scope: Scope, season: number, meanNumbers: Tensor): Tensor {
  const { durations, shape } = scope.layout;
  const inPool = competitionOf(scope, { byHabitat: false }).among(meanNumbers);
  const byStock = poolsOfStocks(scope).map((pool, stock) => {
    const strength = atAge(scope, pool.compensation?.relativeStrength ?? 1, { year: scope.spec.years.first, season });
    const span = cellTable(scope, season, (cell) => (actsIn(pool, cell) ? durations[season] : 0));
    const numbers = pool.curve === 'ricker' ? 1 : pick(pick(inPool, stock), 0, 1);
    return broadcastTo(product(young(scope, mul(strength, span)), numbers), [shape[1], youngAges(scope)]);
  });
  return reshape(stack(byStock), [shape[0], shape[1], 1, -1]);
}

/** The stage of each season, calibrated so that without fishing the survivors follow the pool's own curve. */
export function stagesOf(scope: Scope): Stage[] {
  return scope.once([stagesOf], () => {
    const { spawningSeasons, pools } = scope.layout;
    const virgin = virginYear(scope);
    const recruits = ones([spawningSeasons.length, pools.length]);
    const population = steadyPopulation(scope, virgin.perRecruit, recruits);
    const seasons = steadySeasons(scope, virgin, { population, recruits }).map(({ numbers, mortality }) => ({
      start: young(scope, numbers),
      mean: young(scope, mul(numbers, meanDecay(mortality.total))),
    }));

    const leverages = seasons.map(({ mean }, season) => leverage(scope, season, mean));
    const poolShares = stack(poolsOfStocks(scope).map((pool) => numberAt(scope, pool.compensation?.share ?? 1)));
    const scale = div(reshape(poolShares, [-1, 1, 1, 1]), add(sum(addN(leverages), 3, true), tiny));
    const shares = leverages.map((part) => mul(part, scale));
    const isOlder = tabulate([youngAges(scope), youngAges(scope)], (age, other) => other > age);
    const inLaterYears = contract('ab,xchb->xcha', isOlder, addN(shares));
    const { among } = competition(scope);
    return range(0, seasons.length - 1).map((season) => ({
      share: shares[season],
      remaining: addN([inLaterYears, ...shares.slice(season)]),
      competitors: add(among(seasons[season].start), tiny),
      meanCompetitors: add(among(seasons[season].mean), tiny),
    }));
  });
}
