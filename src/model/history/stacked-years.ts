import { remember, runsOf } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { stack, type Tensor } from '../../tensor/index.js';
import type { Conditions } from '../conditions.js';
import { predationRates } from '../gear/predation.js';
import { stackMortality, type Mortality } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import type { SeasonRecord } from '../season.js';

/** A year that has been stepped. */
export interface SteppedYear {
  year: number;
  conditions: Conditions;
  records: SeasonRecord[];
  /** Neighbours with the same era have the same weights and gears. Default: `conditions` itself. */
  era?: unknown;
}

/** Several years side by side. The tensors of a season are [year, stock, cohort, habitat, age]. */
export interface StackedYears {
  years: SteppedYear[];
  eras: { start: number; length: number; conditions: Conditions }[];
  numbers(season: number): Tensor;
  mortality(season: number): Mortality;
  /** The season's mean, which times F is the catch. */
  meanNumbers(season: number): Tensor;
  /** A fishery's yearly rate of F in a season, [year]. */
  rates(season: number, fishery: number): Tensor;
}

function bySeason<Result>(make: (season: number) => Result): (season: number) => Result {
  const made = new Map<number, Result>();
  return (season) => remember(made, season, () => make(season));
}

/** `known` may give each season's mortality, where it was computed for all years at once. */
export function stackYears(
  years: SteppedYear[],
  { rates, known }: { rates: StackedYears['rates']; known?: Mortality[] },
): StackedYears {
  const numbers = bySeason((season) => stack(years.map(({ records }) => records[season].numbers)));
  const mortality = bySeason(
    (season) => known?.[season] ?? stackMortality(years.map(({ records }) => records[season].mortality)),
  );
  return {
    years,
    eras: runsOf(years.map(({ era, conditions }) => era ?? conditions)).map((run) => ({
      ...run,
      conditions: years[run.start].conditions,
    })),
    numbers,
    mortality,
    meanNumbers: bySeason((season) => mortality(season).meanNumbers(numbers(season))),
    rates,
  };
}

/** A fleet's yearly rate of mortality on fully selected fish in a season, [year]: its F, or a predator's M2. */
export function fleetRates(scope: Scope, trajectory: StackedYears, at: { fleet: string; season: number }): Tensor {
  const { fleet, season } = at;
  const fishery = scope.fisheries.findIndex(({ name }) => name === fleet);
  if (fishery >= 0) return trajectory.rates(season, fishery);
  return predationRates(scope, scope.spec.fleets[fleet], { season, years: trajectory.years.map(({ year }) => year) });
}

/** `StackedYears.rates` from each year's rates, [season, fishery]. */
export function stackedRates(years: Tensor[]): StackedYears['rates'] {
  const all = stack(years);
  return (season, fishery) => pick(pick(all, season, 1), fishery, 1);
}
