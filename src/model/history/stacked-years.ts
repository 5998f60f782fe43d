import { remember, runsOf } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import { div, meanDecay, mul, stack, type Tensor } from '../../tensor/index.js';
import { meanAlive, mortalityUntil, stackCrowding, withYoung } from '../recruitment/crowding.js';
import type { Conditions } from '../conditions.js';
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
  /** Z times the season's length. Where compensation makes Z change, its mean up to `timing`, or over the season. */
  totalMortality(season: number, timing?: number): Tensor;
  /** The season's mean, which times F is the catch. Without compensation, N·(1 − e^(−Z))/Z (Porch, eq. 14). */
  meanNumbers(season: number): Tensor;
  /** A fishery's yearly rate of F in a season, [year]. */
  rates(season: number, fishery: number): Tensor;
}

function bySeason<Result>(make: (season: number) => Result): (season: number) => Result {
  const made = new Map<number, Result>();
  return (season) => remember(made, season, () => make(season));
}

/** `totals` may give each season's total mortality, where it was computed for all years at once. */
export function stackYears(
  years: SteppedYear[],
  { rates, totals }: { rates: StackedYears['rates']; totals?: Tensor[] },
): StackedYears {
  const numbers = bySeason((season) => stack(years.map(({ records }) => records[season].numbers)));
  const totalMortality = bySeason(
    (season) => totals?.[season] ?? stack(years.map(({ records }) => records[season].mortality.total)),
  );
  const crowding = bySeason((season) => stackCrowding(years.map(({ records }) => records[season].mortality.crowding)));
  return {
    years,
    eras: runsOf(years.map(({ era, conditions }) => era ?? conditions)).map((run) => ({
      ...run,
      conditions: years[run.start].conditions,
    })),
    numbers,
    totalMortality(season, timing) {
      const crowded = crowding(season);
      if (!crowded || !timing) return totalMortality(season);
      return withYoung(totalMortality(season), div(mortalityUntil(crowded, timing), timing));
    },
    meanNumbers: bySeason((season) => {
      const [crowded, independent] = [crowding(season), meanDecay(totalMortality(season))];
      return mul(numbers(season), crowded ? withYoung(independent, meanAlive(crowded)) : independent);
    }),
    rates,
  };
}

/** `Trajectory.rates` from each year's rates, [season, fishery]. */
export function stackedRates(years: Tensor[]): StackedYears['rates'] {
  const all = stack(years);
  return (season, fishery) => pick(pick(all, season, 1), fishery, 1);
}
