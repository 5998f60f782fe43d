/** The mortality that drives the fitted years: from each F that is given, and each that is solved from the catch. */
import { runsOf } from '../../../numerics/lists.js';
import { pick } from '../../../numerics/tensor-algebra.js';
import { solverOf } from '../../../spec/structure.js';
import { add, concat, reshape, slice, stack, unstack, type Tensor } from '../../../tensor/index.js';
import { growthFollowsNumbers } from '../../biology/growth/by-cohort.js';
import { conditionsOf, type Conditions, type SeasonConditions } from '../../conditions.js';
import { baranov, mortalityOf, totalMortality, type Mortality } from '../../mortality.js';
import type { Scope } from '../../parameters/scope.js';
import type { Drivers } from '../../season.js';
import { catchTargets, isSolved, type ObservedCatches } from './catch-targets.js';
import { solveFishing } from './f-from-catch.js';
import { givenRates } from './given-f.js';
import { nominalFishing } from './nominal-catch.js';
import type { StackedYears } from '../stacked-years.js';
import { rowIn, type Stretch } from '../stretch.js';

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
  /** The same for years whose F is found by the same steps. */
  kindOf(place: number): string;
  /** This year's mortality. It writes each F that it solves into `solved`, [season][fishery]. */
  mortalityIn(stretch: Stretch, conditions: Conditions, solved: Tensor[][]): Drivers['mortality'];
  /** From each year's solved F, [season][fishery][year]. */
  rates(solved: Tensor[][]): StackedYears['rates'];
}

export function fittedFishing(scope: Scope, eras: string[], observedCatches: ObservedCatches): FittedFishing {
  const { layout, fisheries, spec, nominal = [] } = scope;
  const held = layout.durations.map((_, season) => fisheries.map((fishery) => givenRates(scope, fishery, season)));
  const isNominal = (fishery: number): boolean => nominal.some((each) => each.fishery === fishery);
  const given = held.map((rates) => rates.map((rate, fishery) => (isNominal(fishery) ? undefined : rate)));
  const isOmitted = fisheries.map(({ fishing }) => fishing.method === 'parameters' && fishing.omittedFromZ);
  const deadly = given.map((rates) => rates.map((rate, fishery) => (isOmitted[fishery] ? undefined : rate)));
  const known =
    growthFollowsNumbers(spec) || spec.catchEquation === 'pope'
      ? undefined
      : deadly.map((rates, season) => knownMortality(scope, season, { eras, rates }));

  /** From M and every given F. */
  function givenMortality(
    stretch: Stretch,
    conditions: SeasonConditions,
    season: number,
  ): { total: Tensor; survival?: Tensor } {
    if (known)
      return { total: rowIn(stretch, known[season].total), survival: rowIn(stretch, known[season].survival()) };
    const rates = deadly[season].map((rate) => rate && reshape(rowIn(stretch, rate), [1]));
    return { total: pick(totalMortality(scope, conditions, { season, years: 1, rates }), 0) };
  }

  const targetsIn = catchTargets(scope, observedCatches);
  const solvers = fisheries.map(({ fishing }) => solverOf(fishing));
  const iterations = Math.max(0, ...solvers.map((solver) => solver?.iterations ?? 0));
  const isHybrid = solvers.map((solver) => solver?.solver === 'hybrid');
  const hasBothSolvers = isHybrid.includes(true) && solvers.some((solver) => solver && solver.solver !== 'hybrid');
  /** One hybrid fishery makes it the solver of its season. */
  const hybridSeasons = (place: number): boolean[] =>
    layout.durations.map((_, season) => isHybrid.some((is, fishery) => is && isSolved(scope, fishery, place, season)));
  return {
    known: iterations > 0 || nominal.length > 0 ? undefined : known,
    kindOf: (place) =>
      `${fisheries.some(({ sources }) => sources[place] === 'solved')} ${hasBothSolvers && hybridSeasons(place)}`,
    mortalityIn: (stretch, yearly, solved) => (season, exposure) => {
      const conditions = yearly[season];
      let { total, survival } = givenMortality(stretch, conditions, season);
      const adopt = (fished: number[], solution: { rates: Tensor; total: Tensor }): void => {
        unstack(solution.rates).forEach((rate, place) => (solved[season][fished[place]] = rate));
        [total, survival] = [solution.total, undefined];
      };
      if (nominal.length > 0) {
        const fished = nominal.map(({ fishery }) => fishery);
        const catches = rowIn(
          stretch,
          stack(
            fished.map((fishery) => held[season][fishery]!),
            1,
          ),
        );
        adopt(fished, nominalFishing(scope, catches, { stretch, season, exposure, base: total }));
      }
      const targets = targetsIn(stretch, season);
      if (targets)
        adopt(
          targets.fisheries,
          solveFishing(scope, targets, { season, conditions, exposure, base: total, iterations }),
        );
      return survival ? baranov(total, survival) : mortalityOf(scope, total, { conditions, season });
    },
    rates(solved) {
      const rates = given.map((row, season) => row.map((rate, fishery) => add(rate ?? 0, solved[season][fishery])));
      return (season, fishery) => rates[season][fishery];
    },
  };
}
