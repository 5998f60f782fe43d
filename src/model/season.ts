import { contract, exp, mul, type Tensor } from '../tensor/index.js';
import { growOlder } from './biology/ageing.js';
import {
  compensationIn,
  lastingNumbers,
  settlersOf,
  withCohort,
  type SeasonCompensation,
  type YearClass,
} from './recruitment/compensation.js';
import type { Conditions, SeasonConditions } from './conditions.js';
import type { Cohort } from './parameters/layout.js';
import type { Mortality } from './mortality.js';
import { move } from './biology/movement.js';
import type { Scope } from './parameters/scope.js';
import { settle, spreadRecruits } from './recruitment/settlement.js';
import { changeSex } from './biology/sex-change.js';
import { poolSpawn } from './biology/spawning.js';

/** The state between two seasons. */
export interface Population {
  /** [stock, cohort, habitat, age] */
  numbers: Tensor;
  /** The spawn of each [pool] in the latest seasons, last season first, for as long as any waits to recruit. */
  recentSpawn: (Tensor | undefined)[];
  /** In a model with compensation: see `Crowd`. Without it the step is linear in the numbers. */
  pressure?: Tensor;
}

/** What the fit, an equilibrium, a projection and a simulation each supply to the same step. */
export interface Drivers {
  /** From M and F. Under compensation, `meanAlive` takes the place of `meanDecay` in the catch equation. */
  mortality(season: number, numbers: Tensor, meanAlive?: (total: Tensor) => Tensor): Mortality;
  /** A cohort's recruits, [pool], from the spawn that made it. */
  recruits(cohort: Cohort, spawn: Tensor): Tensor;
  /** A cohort's recruits, [pool], in an equilibrium or the year that starts from it: for `countsOwnRecruits`. */
  steadyRecruits?(cohort: Cohort): Tensor | undefined;
  /** How those recruits came about. Only a population with a `pressure` asks. */
  yearClass?(cohort: Cohort, spawn: Tensor): YearClass;
}

export interface SeasonRecord {
  /** The fish that face the season's mortality, [stock, cohort, habitat, age]. */
  numbers: Tensor;
  mortality: Mortality;
  /** In a spawning season, the fish whose eggs count, [stock, cohort, habitat, age]. */
  spawners?: Tensor;
  /** In a spawning season, [stock, cohort, habitat]. */
  spawn?: Tensor;
  /** In a spawning season, [pool]. */
  poolSpawn?: Tensor;
  /** For each cohort that recruits, [stock, habitat]. Those that compensation would take without fishing are left out. */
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
  const { timing, countsOwnRecruits } = scope.spec.spawning;
  let { numbers, pressure } = population;
  const record: Omit<SeasonRecord, 'numbers' | 'mortality'> = { recruits: [] };

  function recruit(spawnOf: (delay: number) => Tensor | undefined): void {
    for (const cohort of cohorts) {
      const spawn = cohort.recruitSeason === season && spawnOf(cohort.delay);
      if (!spawn) continue;
      const recruits = drivers.recruits(cohort, spawn);
      const crowded =
        pressure && settlersOf(scope, cohort, { recruits, yearClass: drivers.yearClass?.(cohort, spawn) });
      const spread = (fish: Tensor): Tensor => spreadRecruits(scope, fish, conditions.recruitShares(cohort));
      const naturalMortality = conditions.naturalMortality();
      numbers = settle(scope, numbers, { cohort, recruits: spread(crowded?.settlers ?? recruits), naturalMortality });
      if (pressure && crowded) pressure = withCohort(scope, pressure, { cohort, pressure: crowded.pressure });
      record.recruits.push(spread(crowded?.survivors ?? recruits));
    }
  }

  function withOwnRecruits(fish: Tensor, cohort: Cohort): Tensor {
    const steady =
      countsOwnRecruits && cohort.delay === 0 && cohort.recruitSeason === season && drivers.steadyRecruits?.(cohort);
    if (!steady) return fish;
    const recruits = spreadRecruits(scope, steady, conditions.recruitShares(cohort));
    return settle(scope, fish, { cohort, recruits, naturalMortality: conditions.naturalMortality() });
  }

  function spawn(survival?: Tensor): void {
    const lasting = pressure
      ? lastingNumbers(scope, { numbers, pressure }, season)
      : cohorts.reduce(withOwnRecruits, numbers);
    record.spawners = survival ? mul(lasting, survival) : lasting;
    record.spawn = contract('xcha,xca->xch', record.spawners, conditions.eggs());
    record.poolSpawn = poolSpawn(scope, record.spawn);
    recruit((delay) => (delay === 0 ? record.poolSpawn : undefined));
  }

  const compensation = (): SeasonCompensation | undefined =>
    pressure && compensationIn(scope, { numbers, pressure }, season);
  const spawns = spawningSeasons.includes(season);
  recruit((delay) => population.recentSpawn[delay - 1]);
  numbers = move(numbers, conditions.transfers('start'));
  if (spawns && timing === 0) spawn();
  const independent = drivers.mortality(season, numbers, compensation()?.meanAlive);
  if (spawns && timing > 0) spawn(exp(mul(independent.total, -timing)));
  const mortality = compensation()?.mortality(independent.total) ?? independent;
  const changed = changeSex(mul(numbers, mortality.survival), conditions.sexChanges());
  const survivors = move(changed, conditions.transfers('before-ageing'));
  const next = move(growOlder(scope, survivors, season), conditions.transfers('end'));

  const recentSpawn = [record.poolSpawn, ...population.recentSpawn].slice(0, population.recentSpawn.length);
  return {
    population: { numbers: next, recentSpawn, pressure: compensation()?.nextPressure() },
    record: { ...record, numbers, mortality },
  };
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
