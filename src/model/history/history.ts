import { runsOf } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { concat, exp, mul, neg, slice, stack, unstack, type Operand, type Tensor } from '../../tensor/index.js';
import { catchTargets } from './catch-targets.js';
import { conditionsOf, eraOf, type Conditions } from '../conditions.js';
import { givenRates } from './given-f.js';
import { growthFollowsNumbers, lastSeasonNumbers } from '../biology/growth/by-cohort.js';
import { initialState, type InitialState } from './initial-state.js';
import { mortalityFrom, totalMortality, type Mortality } from '../mortality.js';
import { cohortYear, departures, fittedRecruits, fittedYearClass } from './recruits.js';
import type { Scope } from '../parameters/scope.js';
import { stepYear, type Drivers, type Population } from '../season.js';
import { solveFishing } from './f-from-catch.js';
import { stackYears, type SteppedYear, type StackedYears } from './stacked-years.js';

/** The fitted years. */
export interface History extends StackedYears {
  initial: InitialState;
  /** At the start of the year after the last, before its recruits settle. */
  final: Population;
}

/**
 * Mortality from M and from every F that is known beforehand, in one season of all years. It does not depend on the
 * numbers, so unless growth does, it is computed outside the time loop, for each run of years with the same conditions and fisheries.
 */
function knownMortality(
  scope: Scope,
  season: number,
  years: { eras: string[]; conditions: Conditions[]; rates: (Tensor | undefined)[] },
): Tensor {
  const opened = scope.fisheries.map(({ open }) => open.findIndex((seasons) => seasons[season]));
  const keys = years.eras.map((era, year) => `${era} ${opened.map((first) => first <= year)}`);
  const parts = runsOf(keys).map(({ start, length }) => {
    const rates = years.rates.map((rate, fishery) => {
      const fishes = scope.fisheries[fishery].open.slice(start, start + length).some((seasons) => seasons[season]);
      return rate && fishes ? slice(rate, 0, start, length) : undefined;
    });
    return totalMortality(scope, years.conditions[start][season], { season, years: length, rates });
  });
  return concat(parts, 0);
}

/** Steps the population through the fitted years. `observedCatch` gives the value of a row of the catch table. */
export function historyOf(scope: Scope, observedCatch: (row: number) => Operand): History {
  const { layout, fisheries, spec } = scope;
  const conditions = layout.years.map((year) => conditionsOf(scope, year));
  const eras = layout.years.map((year) => eraOf(scope, year));
  const given = layout.durations.map((_, season) => fisheries.map((fishery) => givenRates(scope, fishery, season)));
  const known = growthFollowsNumbers(spec)
    ? undefined
    : given.map((rates, season) => knownMortality(scope, season, { eras, conditions, rates }));
  const totals = known?.map((total) => unstack(total));
  const survivals = known?.map((total) => unstack(exp(neg(total))));

  function givenMortality(season: number, place: number): Mortality {
    if (totals && survivals) return { total: totals[season][place], survival: survivals[season][place] };
    const rates = given[season].map((rate) => rate && slice(rate, 0, place, 1));
    return mortalityFrom(pick(totalMortality(scope, conditions[place][season], { season, years: 1, rates }), 0));
  }

  const targetsAt = catchTargets(scope, observedCatch);
  const iterations = Math.max(
    0,
    ...fisheries.map(({ fishing }) => (fishing.method === 'catch' ? fishing.iterations : 0)),
  );
  const solved = given.map((rates) => rates.map((): Operand[] => layout.years.map(() => 0)));
  const initial = initialState(scope);

  const driversOf = (year: number, place: number): Drivers => ({
    mortality(season, numbers, meanAlive) {
      const base = givenMortality(season, place);
      const targets = targetsAt({ year, season });
      if (targets.length === 0) return base;
      const solution = solveFishing(scope, targets, {
        season,
        conditions: conditions[place][season],
        numbers,
        base: base.total,
        iterations,
        meanAlive,
      });
      unstack(solution.rates).forEach((rate, target) => (solved[season][targets[target].fishery][place] = rate));
      return mortalityFrom(solution.total);
    },
    recruits(cohort, spawn) {
      const { spawning } = cohort;
      const itsYear = cohortYear(scope, cohort, year);
      if (itsYear >= spec.years.first) return fittedRecruits(scope, spawn, { year: itsYear, spawning });
      return mul(pick(initial.recruits, spawning), pick(departures(scope, [itsYear]), 0));
    },
    steadyRecruits: ({ spawning }) => (place === 0 ? pick(initial.recruits, spawning) : undefined),
    yearClass(cohort, spawn) {
      const itsYear = cohortYear(scope, cohort, year);
      if (itsYear >= spec.years.first) return fittedYearClass(scope, spawn, itsYear);
      const deviation = pick(departures(scope, [itsYear]), 0);
      return { curves: initial.curves, spawn: pick(initial.spawn, cohort.spawning), deviation };
    },
  });

  let { population } = initial;
  const years = layout.years.map((year, place): SteppedYear => {
    const step = stepYear(scope, population, { conditions: conditions[place], drivers: driversOf(year, place) });
    population = step.population;
    lastSeasonNumbers(scope).set(year, step.records[step.records.length - 1].numbers);
    return { year, conditions: conditions[place], records: step.records, era: eras[place] };
  });

  const rates = given.map((row, season) => row.map((rate, fishery) => rate ?? stack(solved[season][fishery])));
  const trajectory = stackYears(years, {
    rates: (season, fishery) => rates[season][fishery],
    totals: iterations > 0 || population.pressure ? undefined : known,
  });
  return { ...trajectory, initial, final: population };
}
