import { pick } from '../../numerics/tensor-algebra.js';
import { mul, ones, type Operand } from '../../tensor/index.js';
import { conditionsOf, eraOf } from '../conditions.js';
import type { Scope } from '../parameters/scope.js';
import { recruitsFrom } from '../recruitment/recruits.js';
import { stepYear, type Drivers, type Population } from '../season.js';
import { fittedFishing } from './fishing.js';
import { initialState, type InitialState } from './initial-state.js';
import { cohortYear, departures, fittedTerms, type DatedYearClass } from './recruits.js';
import { stackYears, type StackedYears, type SteppedYear } from './stacked-years.js';

/** The fitted years. */
export interface History extends StackedYears {
  /** With the numbers of every fitted year, so that the conditions of any year can be asked of it. */
  scope: Scope;
  initial: InitialState;
  /** Those whose deviation and curve belong to a fitted year. */
  yearClasses: DatedYearClass[];
  /** At the start of the year after the last, before its recruits settle. */
  final: Population;
}

/** The recruits of a year. Those that were spawned before the first year come from the initial state. */
function recruitsIn(
  scope: Scope,
  recruitYear: number,
  { initial, earlier }: { initial: InitialState; earlier: readonly DatedYearClass[] },
): Omit<Drivers, 'mortality'> {
  const { first } = scope.spec.years;
  return {
    recruits(cohort, spawn) {
      const year = cohortYear(scope, cohort, recruitYear);
      if (year >= first) return recruitsFrom(scope, spawn, fittedTerms(scope, { cohort, year, earlier }));
      // Early deviations go by age, so recruits that are given a younger one have none.
      const isYounger = cohort.recruitAge < cohort.yearsToRecruit;
      const deviation = isYounger ? ones([scope.layout.pools.length]) : pick(departures(scope, [year]), 0);
      return {
        numbers: mul(pick(initial.recruits, cohort.spawning), deviation),
        origin: { curves: initial.curves, spawn: pick(initial.spawn, cohort.spawning), deviation },
      };
    },
    steadyRecruits: ({ spawning }) => (recruitYear === first ? pick(initial.recruits, spawning) : undefined),
  };
}

/** The year classes that settled in a year, but for any that belong to a year before the first. */
function settledIn(scope: Scope, { year, records }: SteppedYear): DatedYearClass[] {
  return records
    .flatMap(({ yearClasses }) => yearClasses)
    .map((yearClass) => ({ ...yearClass, year: cohortYear(scope, yearClass.cohort, year) }))
    .filter((yearClass) => yearClass.year >= scope.spec.years.first);
}

/** The settled year classes, and those that belong to a fitted year but settle after the last. */
function withWaiting(scope: Scope, years: SteppedYear[], settled: DatedYearClass[]): DatedYearClass[] {
  const { last } = scope.spec.years;
  return years.reduce((earlier, { year, records }) => {
    const waiting = scope.layout.cohorts.flatMap((cohort) => {
      const recruitYear = year + cohort.yearsToRecruit;
      if (recruitYear <= last || cohortYear(scope, cohort, recruitYear) > last) return [];
      const spawn = records[cohort.spawningSeason].poolSpawn!;
      const { numbers } = recruitsFrom(scope, spawn, fittedTerms(scope, { cohort, year, earlier }));
      return { cohort, year, spawn, recruits: numbers };
    });
    return waiting.length > 0 ? [...earlier, ...waiting] : earlier;
  }, settled);
}

/** Steps the population through the fitted years. `observedCatch` gives the value of a row of the catch table. */
export function historyOf(opening: Scope, observedCatch: (row: number) => Operand): History {
  const eras = opening.layout.years.map((year) => eraOf(opening, year));
  const fishing = fittedFishing(opening, eras, observedCatch);
  const initial = initialState(opening);

  let scope = opening;
  let { population } = initial;
  let earlier: DatedYearClass[] = [];
  const years = opening.layout.years.map((year, place): SteppedYear => {
    const conditions = conditionsOf(scope, year);
    const mortality = fishing.mortalityIn(year, conditions);
    const drivers = { mortality, ...recruitsIn(scope, year, { initial, earlier }) };
    const { records, population: next } = stepYear(scope, population, { conditions, drivers });
    const stepped = { year, conditions, records, era: eras[place] };
    population = next;
    earlier = [...earlier, ...settledIn(scope, stepped)];
    scope = { ...scope, steppedNumbers: [...scope.steppedNumbers, records[records.length - 1].numbers] };
    return stepped;
  });

  const known = population.compensation ? undefined : fishing.known;
  const yearClasses = withWaiting(scope, years, earlier);
  return { ...stackYears(years, { rates: fishing.rates(), known }), scope, initial, yearClasses, final: population };
}
