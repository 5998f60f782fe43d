import { remember, runsOf } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { stack, type Tensor } from '../../tensor/index.js';
import type { Conditions } from '../conditions.js';
import { predationRates } from '../gear/predation.js';
import type { Mortality } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import type { SeasonRecord } from '../season.js';
import { joinRecords } from './season-records.js';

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
  /** A season's record, with the year as the first axis of each tensor. */
  record(season: number): SeasonRecord;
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

/** `records` may give each season's record, where the years have been stepped together. */
export function stackYears(
  years: SteppedYear[],
  { rates, records }: { rates: StackedYears['rates']; records?: SeasonRecord[] },
): StackedYears {
  const record = bySeason(
    (season) =>
      records?.[season] ??
      joinRecords(
        years.map((year) => year.records[season]),
        stack,
      ),
  );
  return {
    years,
    eras: runsOf(years.map(({ era, conditions }) => era ?? conditions)).map((run) => ({
      ...run,
      conditions: years[run.start].conditions,
    })),
    record,
    numbers: (season) => record(season).numbers,
    mortality: (season) => record(season).mortality,
    meanNumbers: bySeason((season) => record(season).mortality.meanNumbers(record(season).numbers)),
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
