import { range } from '../../numerics/lists.js';
import { pick, product, tabulate } from '../../numerics/tensor-algebra.js';
import {
  add,
  addN,
  broadcastTo,
  contract,
  div,
  mul,
  ones,
  reshape,
  stack,
  sum,
  zeros,
  type Tensor,
} from '../../tensor/index.js';
import { numberAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { Compensation, Stage } from '../recruitment/compensation.js';
import {
  actsIn,
  competition,
  competitionOf,
  poolsOfStocks,
  tiny,
  young,
  youngAges,
} from '../recruitment/competition.js';
import { atAge, cellTable } from '../schedules/at-age.js';
import { steadyPopulation, steadySeasons } from './steady-population.js';
import { virginYear } from './unfished.js';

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
function stagesOf(scope: Scope): Stage[] {
  return scope.once([stagesOf], () => {
    const { spawningSeasons, pools } = scope.layout;
    const virgin = virginYear(scope);
    const recruits = ones([spawningSeasons.length, pools.length]);
    const population = steadyPopulation(scope, virgin.perRecruit, recruits);
    const seasons = steadySeasons(scope, virgin, { population, recruits }).map(({ numbers, mortality }) => ({
      start: young(scope, numbers),
      mean: young(scope, mortality.meanNumbers(numbers)),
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

/** The compensation of a population without fish, or nothing in a model that has none. */
export function noCrowding(scope: Scope): Compensation | undefined {
  if (youngAges(scope) === 0) return undefined;
  return { stages: stagesOf(scope), pressure: zeros([...scope.layout.shape.slice(0, 3), youngAges(scope)]) };
}
