import { contract, type Tensor } from '../tensor/index.js';
import { growOlder } from './biology/ageing.js';
import { move } from './biology/movement.js';
import { changeSex } from './biology/sex-change.js';
import { poolSpawn } from './biology/spawning.js';
import { naturalByHabitat, type Conditions, type SeasonConditions } from './conditions.js';
import { compensated, survive, type Mortality } from './mortality.js';
import type { Cohort } from './parameters/layout.js';
import type { Scope } from './parameters/scope.js';
import {
  crowdingOf,
  lastingNumbers,
  nextCompensation,
  settleCrowded,
  type Compensation,
} from './recruitment/compensation.js';
import type { Recruits } from './recruitment/recruits.js';
import { settle, spreadRecruits } from './recruitment/settlement.js';

/** The state between two seasons. */
export interface Population {
  /** [stock, cohort, habitat, age] */
  numbers: Tensor;
  /** The spawning output of each [pool] in the latest seasons, last season first, for as long as any waits to recruit. */
  recentSpawn: (Tensor | undefined)[];
  /** In a model with compensation. Without it the step is linear in the numbers. */
  compensation?: Compensation;
}

/** What the season's fishing meets, for a driver that solves F from the catch. */
export interface Exposure {
  /** The fish, and how they die, if M and F come to a given mortality. */
  under(independent: Mortality): { numbers: Tensor; mortality: Mortality };
  /** Whether those numbers depend on F. They do where a spawning within the season gives recruits at once. */
  dependsOnF: boolean;
}

/** What the fit, an equilibrium, a projection and a simulation each supply to the same step. */
export interface Drivers {
  /** From M and F, before any compensation. */
  mortality(season: number, exposure: Exposure): Mortality;
  /** How spawners die until they spawn, where that is not as the season's `mortality`. */
  untilSpawning?(season: number, mortality: Mortality): Mortality;
  /** A cohort's recruits, from the spawning output that made it, [pool]. */
  recruits(cohort: Cohort, spawn: Tensor): Recruits;
  /** A cohort's recruits, [pool], in an equilibrium or the year that starts from it: for `countsOwnRecruits`. */
  steadyRecruits?(cohort: Cohort): Tensor | undefined;
}

/** A cohort as it settles. */
export interface YearClass {
  cohort: Cohort;
  /** The spawning output that made it, [pool]. */
  spawn: Tensor;
  /** The recruits of that spawning, [pool], which its settlements share. */
  recruits: Tensor;
  /** This cohort's part of them, [stock, habitat], less those that compensation would take without fishing. */
  settled: Tensor;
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
  yearClasses: YearClass[];
}

interface Season {
  scope: Scope;
  season: number;
  conditions: SeasonConditions;
  drivers: Drivers;
}

/** The fish part of the way through a season, with what has been recorded so far. */
type Fish = Omit<SeasonRecord, 'mortality'> & Pick<Population, 'compensation'>;

/** The order of a season (Porch, eq. 1 to 3), written once. */
export function stepSeason(now: Season, start: Population): { population: Population; record: SeasonRecord } {
  const { scope, season, conditions } = now;
  const { recentSpawn, ...opening } = start;

  const recruited = recruit(now, { ...opening, yearClasses: [] }, (delay) => recentSpawn[delay - 1]);
  const moved = { ...recruited, numbers: move(recruited.numbers, conditions.transfers('start')) };
  const { compensation, ...record } = spawnAndFish(now, moved);
  const survivors = survive(record.numbers, record.mortality);
  const changed = changeSex(survivors, conditions.sexChanges());
  const older = growOlder(scope, move(changed, conditions.transfers('before-ageing')), season);
  const numbers = move(older, conditions.transfers('end'));

  return {
    record,
    population: {
      numbers,
      recentSpawn: [record.poolSpawn, ...recentSpawn].slice(0, recentSpawn.length),
      compensation: compensation && nextCompensation(scope, { ...compensation, numbers: record.numbers }, season),
    },
  };
}

/** The cohorts of this season settle. `spawnOf` gives the spawning output of some seasons ago, if it is known yet. */
function recruit(now: Season, fish: Fish, spawnOf: (delay: number) => Tensor | undefined): Fish {
  const { scope, season, conditions, drivers } = now;
  return scope.layout.cohorts.reduce((before, cohort) => {
    const spawn = cohort.recruitSeason === season && spawnOf(cohort.delay);
    if (!spawn) return before;
    const recruits = drivers.recruits(cohort, spawn);
    const crowded = before.compensation && settleCrowded(scope, before.compensation, { cohort, recruits });
    const settled = spreadRecruits(scope, crowded?.survivors ?? recruits.numbers, conditions.recruitShares(cohort));
    return {
      ...before,
      numbers: withRecruits(now, before.numbers, { cohort, recruits: crowded?.settlers ?? recruits.numbers }),
      compensation: crowded?.compensation,
      yearClasses: [...before.yearClasses, { cohort, spawn, recruits: recruits.numbers, settled }],
    };
  }, fish);
}

function withRecruits(
  { scope, conditions }: Season,
  numbers: Tensor,
  { cohort, recruits }: { cohort: Cohort; recruits: Tensor },
): Tensor {
  const spread = spreadRecruits(scope, recruits, conditions.recruitShares(cohort));
  const naturalMortality = conditions.predation() ? naturalByHabitat(conditions) : conditions.naturalMortality();
  return settle(scope, numbers, { cohort, recruits: spread, naturalMortality });
}

/** The cohorts that settle in the season in which they are spawned. */
function settlingAtOnce({ scope, season }: Season): Cohort[] {
  return scope.layout.cohorts.filter(({ delay, recruitSeason }) => delay === 0 && recruitSeason === season);
}

/** The fish whose eggs count, had none died yet. */
function breedingStock(now: Season, { numbers, compensation }: Fish): Tensor {
  const { scope, season, drivers } = now;
  if (compensation) return lastingNumbers(scope, { ...compensation, numbers }, season);
  if (!scope.spec.spawning.countsOwnRecruits) return numbers;
  return settlingAtOnce(now).reduce((fish, cohort) => {
    const recruits = drivers.steadyRecruits?.(cohort);
    return recruits ? withRecruits(now, fish, { cohort, recruits }) : fish;
  }, numbers);
}

/** Spawning output is counted, after any `deaths` until then, and the recruits that do not wait settle. */
function spawn(now: Season, fish: Fish, deaths?: Mortality): Fish {
  const { scope, season, conditions } = now;
  if (!scope.layout.spawningSeasons.includes(season)) return fish;
  const breeders = breedingStock(now, fish);
  const spawners = deaths?.numbersAt(breeders, scope.spec.spawning.timing) ?? breeders;
  const output = contract('xcha,xca->xch', spawners, conditions.eggs());
  const byPool = poolSpawn(scope, output);
  const spawned = { ...fish, spawners, spawn: output, poolSpawn: byPool };
  return recruit(now, spawned, (delay) => (delay === 0 ? byPool : undefined));
}

/** Spawning and mortality go together: a spawning within the season depends on F, and F may be solved from its recruits. */
function spawnAndFish(now: Season, moved: Fish): Fish & { mortality: Mortality } {
  const { scope, season, drivers } = now;
  const isLate = scope.spec.spawning.timing > 0;
  const early = isLate ? moved : spawn(now, moved);
  const spawned = (independent: Mortality): Fish =>
    isLate ? spawn(now, early, drivers.untilSpawning?.(season, independent) ?? independent) : early;

  function dying(fish: Fish, independent: Mortality): Fish & { mortality: Mortality } {
    const crowd = fish.compensation && { ...fish.compensation, numbers: fish.numbers };
    return {
      ...fish,
      mortality: crowd ? compensated(independent.total, crowdingOf(scope, crowd, season)) : independent,
    };
  }

  const dependsOnF = isLate && settlingAtOnce(now).length > 0;
  const under: Exposure['under'] = (trial) => dying(dependsOnF ? spawned(trial) : early, trial);
  const independent = drivers.mortality(season, { under, dependsOnF });
  return dying(spawned(independent), independent);
}

export function stepYear(
  scope: Scope,
  start: Population,
  { conditions, drivers }: { conditions: Conditions; drivers: Drivers },
): { population: Population; records: SeasonRecord[] } {
  let population = start;
  const records = conditions.map((seasonal, season) => {
    const step = stepSeason({ scope, season, conditions: seasonal, drivers }, population);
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
