/** The mortality that drives the fitted years: from each F that is given, and each that is solved from the catch. */
import { runsOf } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { solverOf } from '../../spec/structure.js';
import { add, concat, slice, stack, unstack, type Operand, type Tensor } from '../../tensor/index.js';
import { growthFollowsNumbers } from '../biology/growth/by-cohort.js';
import { conditionsOf, type Conditions, type SeasonConditions } from '../conditions.js';
import { baranov, mortalityOf, totalMortality, type Mortality } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import type { Drivers } from '../season.js';
import { catchTargets } from './catch-targets.js';
import { solveFishing } from './f-from-catch.js';
import { givenRates } from './given-f.js';
import { nominalFishing } from './nominal-catch.js';
import type { StackedYears } from './stacked-years.js';

/**
 * Mortality from M and from every F that is known beforehand, in one season of all years. It does not depend on the
 * numbers, so unless growth does, it is computed outside the time loop, for each run of years with the same conditions and fisheries.
 */
function knownMortality(
  scope: Scope,
  season: number,
  years: { eras: string[]; rates: (Tensor | undefined)[] },
): Mortality {
  const opened = scope.fisheries.map(({ open }) => open.findIndex((seasons) => seasons[season]));
  const keys = years.eras.map((era, year) => `${era} ${opened.map((first) => first <= year)}`);
  const parts = runsOf(keys).map(({ start, length }) => {
    const rates = years.rates.map((rate, fishery) => {
      const fishes = scope.fisheries[fishery].open.slice(start, start + length).some((seasons) => seasons[season]);
      return rate && fishes ? slice(rate, 0, start, length) : undefined;
    });
    const conditions = conditionsOf(scope, scope.layout.years[start])[season];
    return totalMortality(scope, conditions, { season, years: length, rates });
  });
  return baranov(concat(parts, 0));
}

export interface FittedFishing {
  /** By season, where no year's mortality depends on the numbers. */
  known?: Mortality[];
  mortalityIn(year: number, conditions: Conditions): Drivers['mortality'];
  /** Once every year has been stepped. */
  rates(): StackedYears['rates'];
}

export function fittedFishing(scope: Scope, eras: string[], observedCatch: (row: number) => Operand): FittedFishing {
  const { layout, fisheries, spec, nominal = [] } = scope;
  const held = layout.durations.map((_, season) => fisheries.map((fishery) => givenRates(scope, fishery, season)));
  const nominalPlace = (fishery: number): number => nominal.findIndex((each) => each.fishery === fishery);
  const given = held.map((rates) => rates.map((rate, fishery) => (nominalPlace(fishery) < 0 ? rate : undefined)));
  const nominalCatches = held.map((all) =>
    nominal.length > 0
      ? unstack(
          stack(
            nominal.map(({ fishery }) => all[fishery]!),
            1,
          ),
        )
      : [],
  );
  const nominalRates = held.map((): Tensor[] => []);
  const known =
    growthFollowsNumbers(spec) || spec.catchEquation === 'pope'
      ? undefined
      : given.map((rates, season) => knownMortality(scope, season, { eras, rates }));
  const byYear = known?.map((years) => {
    const survivals = unstack(years.survival());
    return unstack(years.total).map((total, place) => baranov(total, survivals[place]));
  });

  /** M and every given F, times the season's length. */
  function givenSum(conditions: SeasonConditions, season: number, place: number): Tensor {
    if (byYear) return byYear[season][place].total;
    const rates = given[season].map((rate) => rate && slice(rate, 0, place, 1));
    return pick(totalMortality(scope, conditions, { season, years: 1, rates }), 0);
  }

  const targetsAt = catchTargets(scope, observedCatch);
  const iterations = Math.max(0, ...fisheries.map(({ fishing }) => solverOf(fishing)?.iterations ?? 0));
  const solved = given.map((rates) => rates.map((): Operand[] => layout.years.map(() => 0)));
  return {
    known: iterations > 0 || nominal.length > 0 ? undefined : known,
    mortalityIn: (year, yearly) => (season, exposure) => {
      const [place, conditions] = [year - spec.years.first, yearly[season]];
      let base = givenSum(conditions, season, place);
      if (nominal.length > 0) {
        const fishing = nominalFishing(scope, nominalCatches[season][place], { season, conditions, exposure, base });
        [nominalRates[season][place], base] = [fishing.rates, fishing.total];
      }
      const targets = targetsAt({ year, season });
      if (targets.length === 0 && nominal.length === 0 && byYear) return byYear[season][place];
      if (targets.length === 0) return mortalityOf(scope, base, { conditions, season });
      const solution = solveFishing(scope, targets, { season, conditions, exposure, base, iterations });
      unstack(solution.rates).forEach((rate, target) => (solved[season][targets[target].fishery][place] = rate));
      return mortalityOf(scope, solution.total, { conditions, season });
    },
    rates() {
      const rates = given.map((row, season) =>
        row.map((rate, fishery) => {
          if (nominalPlace(fishery) >= 0) return pick(stack(nominalRates[season]), nominalPlace(fishery), 1);
          if (!rate) return stack(solved[season][fishery]);
          return fisheries[fishery].sources.includes('solved') ? add(rate, stack(solved[season][fishery])) : rate;
        }),
      );
      return (season, fishery) => rates[season][fishery];
    },
  };
}
