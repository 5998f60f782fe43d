/** The equilibrium per recruit, scaled to given recruits. */
import { contract, gather, mul, reshape, unstack, type Tensor } from '../../tensor/index.js';
import { steadyConditions } from '../conditions.js';
import type { Scope } from '../parameters/scope.js';
import { steadySpawn, stepYear, type Population, type SeasonRecord } from '../season.js';
import type { PerRecruit, SteadyYear } from './per-recruit.js';

/** Spawn in each [spawning, pool] from steady recruits of each [spawning, pool]. */
export function steadyPoolSpawn({ spawn }: PerRecruit, recruits: Tensor): Tensor {
  return reshape(contract('ij,j->i', spawn, reshape(recruits, [-1])), recruits.shape);
}

/** The population at the start of a year in equilibrium, with steady recruits of each [spawning, pool]. */
export function steadyPopulation(scope: Scope, unit: PerRecruit, recruits: Tensor): Population {
  const { cohorts, poolOfStock, pools, shape } = scope.layout;
  const sources = poolOfStock.flatMap((pool) => cohorts.map((cohort) => cohort.spawning * pools.length + pool));
  const scale = reshape(gather(reshape(recruits, [-1]), sources), [shape[0], shape[1], 1, 1]);
  const spawn = unstack(steadyPoolSpawn(unit, recruits));
  return { numbers: mul(unit.numbers, scale), recentSpawn: steadySpawn(scope, (spawning) => spawn[spawning]) };
}

/** The seasons of a year in equilibrium. */
export function steadySeasons(
  scope: Scope,
  { conditions, mortality }: SteadyYear,
  { population, recruits }: { population: Population; recruits: Tensor },
): SeasonRecord[] {
  const bySpawning = unstack(recruits);
  const steadyRecruits = ({ spawning }: { spawning: number }): Tensor => bySpawning[spawning];
  return stepYear(scope, population, {
    conditions: steadyConditions(conditions),
    drivers: {
      mortality: (season) => mortality[season],
      recruits: (cohort) => ({ numbers: steadyRecruits(cohort) }),
      steadyRecruits,
    },
  }).records;
}
