import { contract, exp, mul, type Tensor } from '../tensor/index.js';
import { growOlder } from './ageing.js';
import type { Conditions, SeasonConditions } from './conditions.js';
import type { Cohort } from './layout.js';
import type { Mortality } from './mortality.js';
import { move } from './movement.js';
import type { Scope } from './scope.js';
import { settle, spreadRecruits } from './settlement.js';
import { changeSex } from './sex-change.js';
import { poolSpawn } from './spawning.js';

/** The state between two seasons. */
export interface Population {
  /** [stock, cohort, habitat, age] */
  numbers: Tensor;
  /** The spawn of each [pool] in the latest seasons, last season first, for as long as any waits to recruit. */
  recentSpawn: (Tensor | undefined)[];
}

/** What the fit, an equilibrium, a projection and a simulation each supply to the same step. */
export interface Drivers {
  mortality(season: number, numbers: Tensor): Mortality;
  /** A cohort's recruits, [pool], from the spawn that made it. */
  recruits(cohort: Cohort, spawn: Tensor): Tensor;
}

export interface SeasonRecord {
  /** The fish that face the season's mortality, [stock, cohort, habitat, age]. */
  numbers: Tensor;
  mortality: Mortality;
  /** In a spawning season, [stock, cohort, habitat]. */
  spawn?: Tensor;
  /** In a spawning season, [pool]. */
  poolSpawn?: Tensor;
  /** For each cohort that recruits, [stock, habitat]. */
  recruits: Tensor[];
}

/**
 * The order of a season, written once: recruits of earlier spawn settle, fish move, spawn is counted, recruits of that
 * spawn settle, fish die, change sex and grow older, and those that move at a season's end do so.
 */
export function stepSeason(
  scope: Scope,
  population: Population,
  { season, conditions, drivers }: { season: number; conditions: SeasonConditions; drivers: Drivers },
): { population: Population; record: SeasonRecord } {
  const { cohorts, spawningSeasons } = scope.layout;
  const { timing } = scope.spec.spawning;
  let { numbers } = population;
  const record: Omit<SeasonRecord, 'numbers' | 'mortality'> = { recruits: [] };

  function recruit(spawnOf: (delay: number) => Tensor | undefined): void {
    for (const cohort of cohorts) {
      const spawn = cohort.recruitSeason === season && spawnOf(cohort.delay);
      if (!spawn) continue;
      const recruits = spreadRecruits(scope, drivers.recruits(cohort, spawn), conditions.recruitShares(cohort));
      numbers = settle(scope, numbers, { cohort, recruits, naturalMortality: conditions.naturalMortality() });
      record.recruits.push(recruits);
    }
  }

  function spawn(spawners: Tensor): void {
    record.spawn = contract('xcha,xca->xch', spawners, conditions.eggs());
    record.poolSpawn = poolSpawn(scope, record.spawn);
    recruit((delay) => (delay === 0 ? record.poolSpawn : undefined));
  }

  const spawns = spawningSeasons.includes(season);
  recruit((delay) => population.recentSpawn[delay - 1]);
  numbers = move(numbers, conditions.transfers('start'));
  if (spawns && timing === 0) spawn(numbers);
  const mortality = drivers.mortality(season, numbers);
  if (spawns && timing > 0) spawn(mul(numbers, exp(mul(mortality.total, -timing))));
  const survivors = changeSex(mul(numbers, mortality.survival), conditions.sexChanges());
  const next = move(growOlder(scope, survivors, season), conditions.transfers('end'));

  const recentSpawn = [record.poolSpawn, ...population.recentSpawn].slice(0, population.recentSpawn.length);
  return { population: { numbers: next, recentSpawn }, record: { ...record, numbers, mortality } };
}

export function stepYear(
  scope: Scope,
  start: Population,
  { conditions, drivers }: { conditions: Conditions; drivers: Drivers },
): { population: Population; records: SeasonRecord[] } {
  let population = start;
  const records = conditions.map((seasonal, season) => {
    const step = stepSeason(scope, population, { season, conditions: seasonal, drivers });
    population = step.population;
    return step.record;
  });
  return { population, records };
}

/** `recentSpawn` at the start of a year, if each spawning has always given the same. */
export function steadySpawn({ layout }: Scope, spawnOf: (spawning: number) => Tensor): Population['recentSpawn'] {
  const seasons = layout.durations.length;
  return Array.from({ length: Math.max(...layout.cohorts.map(({ delay }) => delay)) }, (_, ago) => {
    const spawning = layout.spawningSeasons.indexOf(seasons - 1 - (ago % seasons));
    return spawning < 0 ? undefined : spawnOf(spawning);
  });
}
