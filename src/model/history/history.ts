import { remember, runsOf } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { concat, slice, stack, unstack, type Tensor } from '../../tensor/index.js';
import { growthFollowsNumbers } from '../biology/growth/by-cohort.js';
import { conditionsOf, eraOf, lifeVariation, type Conditions } from '../conditions.js';
import { baranov } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import { recruitsFrom } from '../recruitment/recruits.js';
import type { Population, SeasonRecord } from '../season.js';
import type { ObservedCatches } from './fishing/catch-targets.js';
import { fittedFishing, type FittedFishing } from './fishing/fishing.js';
import { initialState, type InitialState } from './initial-state.js';
import { cohortYear, fittedTerms, recruitmentKind, type DatedYearClass } from './recruits.js';
import { joinRecords } from './season-records.js';
import { stackYears, type StackedYears, type SteppedYear } from './stacked-years.js';
import { stepStretch, type SteppedStretch } from './step-stretch.js';

/** The fitted years. */
export interface History extends StackedYears {
  /** With the numbers of every fitted year, so that the conditions of any year can be asked of it. */
  scope: Scope;
  initial: InitialState;
  /** Those whose deviation and curve belong to a fitted year. */
  yearClasses: DatedYearClass[];
  /** At the start of the year after the last, before its recruits settle. */
  final: Population;
  /** Where numbers are parameters: those that the year before leaves, [year, stock, cohort, habitat, age]. */
  carried?: Tensor;
}

/** The year classes that settled in these years, but for any that belong to a year before the first. */
function settledIn(scope: Scope, years: number[], records: SeasonRecord[]): DatedYearClass[] {
  const cohorts = records
    .flatMap(({ yearClasses }) => yearClasses)
    .map(({ cohort, spawn, recruits, settled }) => ({
      cohort,
      rows: [spawn, recruits, settled].map((all) => unstack(all)),
    }));
  return years
    .flatMap((recruitYear, place) =>
      cohorts.map(({ cohort, rows: [spawn, recruits, settled] }) => ({
        cohort,
        year: cohortYear(scope, cohort, recruitYear),
        spawn: spawn[place],
        recruits: recruits[place],
        settled: settled[place],
      })),
    )
    .filter(({ year }) => year >= scope.spec.years.first);
}

/** The settled year classes, and those that belong to a fitted year but settle after the last. */
function withWaiting(scope: Scope, records: SeasonRecord[], settled: DatedYearClass[]): DatedYearClass[] {
  const { last } = scope.spec.years;
  return scope.layout.years.reduce((earlier, year, place) => {
    const waiting = scope.layout.cohorts.flatMap((cohort) => {
      const recruitYear = year + cohort.yearsToRecruit;
      if (recruitYear <= last || cohortYear(scope, cohort, recruitYear) > last) return [];
      const spawn = pick(records[cohort.spawningSeason].poolSpawn!, place);
      const { numbers } = recruitsFrom(scope, spawn, fittedTerms(scope, { cohort, year, earlier }));
      return { cohort, year, spawn, recruits: numbers };
    });
    return waiting.length > 0 ? [...earlier, ...waiting] : earlier;
  }, settled);
}

/** The runs of years that take the same steps. Where growth follows the numbers, each year's conditions wait for the last. */
function stretchesOf(scope: Scope, fishing: FittedFishing): { start: number; length: number }[] {
  const { years, cohorts } = scope.layout;
  if (growthFollowsNumbers(scope.spec)) return runsOf(years);
  const identities = new Map<unknown, number>();
  const kinds = years.map((year, place) =>
    [fishing.kindOf(place), ...cohorts.flatMap((cohort) => recruitmentKind(scope, cohort, year))]
      .map((part) => remember(identities, part, () => identities.size))
      .join(),
  );
  return runsOf(kinds);
}

/** Steps the population through the fitted years. */
export function historyOf(opening: Scope, observedCatches: ObservedCatches): History {
  const { years, durations } = opening.layout;
  const eras = years.map((year) => eraOf(opening, year));
  const fishing = fittedFishing(opening, eras, observedCatches);
  const initial = initialState(opening);

  let scope = opening;
  let { population } = initial;
  let earlier: DatedYearClass[] = [];
  const known = new Map<string, Conditions>();
  const conditions: Conditions[] = [];
  const stretches = stretchesOf(opening, fishing).map(({ start, length }): SteppedStretch => {
    const own = years.slice(start, start + length);
    for (const year of own) {
      const key = `${eras[conditions.length]} ${lifeVariation(scope, year)}`;
      conditions.push(remember(known, key, () => conditionsOf(scope, year)));
    }
    const stretch = { start, years: own, conditions: conditions.slice(start) };
    const stepped = stepStretch(scope, stretch, { population, fishing, initial, earlier });
    population = stepped.population;
    earlier = [...earlier, ...settledIn(scope, own, stepped.records)];
    const lateNumbers = unstack(stepped.records[durations.length - 1].numbers);
    scope = { ...scope, steppedNumbers: [...scope.steppedNumbers, ...lateNumbers] };
    return stepped;
  });

  const inTurn = (parts: Tensor[]): Tensor => concat(parts, 0);
  const records = durations.map((_, season) => {
    const record = joinRecords(
      stretches.map((stretch) => stretch.records[season]),
      inTurn,
    );
    const mortality = (!population.compensation && fishing.known?.[season]) || record.mortality;
    if (!scope.spec.initial.lastsIntoFirstYear) return { ...record, mortality };
    const totals = [stack([initial.mortality[season].total]), slice(mortality.total, 0, 1, years.length - 1)];
    return { ...record, mortality: { ...mortality, numbersAt: baranov(inTurn(totals)).numbersAt } };
  });
  const solved = durations.map((_, season) =>
    scope.fisheries.map((_, fishery) => inTurn(stretches.map((stretch) => stretch.solved[season][fishery]))),
  );
  const stepped = years.map((year, place): SteppedYear => ({
    year,
    conditions: conditions[place],
    era: eras[place],
    get records() {
      return records.map((record) => joinRecords([record], ([all]) => pick(all, place)));
    },
  }));
  const yearClasses = withWaiting(scope, records, earlier);
  return {
    ...stackYears(stepped, { rates: fishing.rates(solved), records }),
    scope,
    initial,
    yearClasses,
    final: population,
    carried: stretches[0].carried && inTurn(stretches.map(({ carried }) => carried!)),
  };
}
