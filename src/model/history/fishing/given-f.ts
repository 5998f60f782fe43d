import type { YearRange } from '../../../spec/fields.js';
import { tieIn } from '../../../spec/structure.js';
import { add, concat, constant, div, exp, gather, log, mul, sum, zeros, type Tensor } from '../../../tensor/index.js';
import { rateTimes, type Fishery } from '../../parameters/fisheries.js';
import { logApicalF } from '../../parameters/grid-deviations.js';
import { heldBy, numberOver } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';

/** A fishery's yearly effort f, [year], if it has an effort series. */
export function effortOf(scope: Scope, { fishing }: Fishery): Tensor | undefined {
  if (fishing.method !== 'effort') return undefined;
  return scope.once([effortOf, fishing], () => numberOver(scope, fishing.effort, scope.layout.years));
}

/** A fishery's catchability q, [year]. 1 unless it has an effort series. */
export function catchabilityOf(scope: Scope, { fishing }: Fishery): Tensor {
  const catchability = fishing.method === 'effort' ? (fishing.catchability ?? 1) : 1;
  return scope.once([catchabilityOf, fishing], () => numberOver(scope, catchability, scope.layout.years));
}

/** A fishery's apical F from its effort or its random walk, [year], if it has either. */
function yearlyF(scope: Scope, fishery: Fishery): Tensor | undefined {
  const { fishing } = fishery;
  if (fishing.method === 'random-walk') return exp(logApicalF(scope, scope.registry.grids.get(fishing.deviations)!));
  const effort = effortOf(scope, fishery);
  return effort && mul(catchabilityOf(scope, fishery), effort);
}

/** The F of a fishery's `fixedYears` in one season, [year]. 0 in the other years. */
function fixedRates({ layout, inputs }: Scope, { fishing, open, seasonal, sources }: Fishery, season: number): Tensor {
  return constant(
    layout.years.map((year, place) => {
      if (fishing.method !== 'parameters' || sources[place] !== 'fixed' || !open[place][season]) return 0;
      const { values, start } = fishing;
      return values === undefined ? start : (inputs.listed(values, year, seasonal ? season : undefined) ?? start);
    }),
  );
}

/** The geometric mean of a fishery's rates, [year], over those of some years in which it fishes in the season. */
export function meanRate(
  { layout }: Scope,
  { open }: Fishery,
  { rates, season, over }: { rates: Tensor; season: number; over: YearRange },
): Tensor {
  const places = layout.years.flatMap((year, place) =>
    year >= over.from && year <= over.to && open[place][season] ? place : [],
  );
  return places.length === 0 ? zeros([]) : exp(div(sum(log(gather(rates, places))), places.length));
}

/** The rates of a season, [year], with those of the `tied` years filled in. */
function withTiedRates(scope: Scope, fishery: Fishery, { rates, season }: { rates: Tensor; season: number }): Tensor {
  const ties = scope.layout.years.map((year, place) => fishery.open[place][season] && tieIn(fishery.fishing, year));
  return [...new Set(ties)].reduce((all, over) => {
    if (!over) return all;
    return add(
      all,
      mul(meanRate(scope, fishery, { rates, season, over }), constant(ties.map((tie) => Number(tie === over)))),
    );
  }, rates);
}

/**
 * A fishery's yearly rate of apical F in one season, [year], 0 where it is solved from the catch, and nothing if it
 * always is. A year's F = q·f is spread evenly over the fishery's seasons (Porch, eq. 7).
 */
export function givenRates(scope: Scope, fishery: Fishery, season: number): Tensor | undefined {
  const { open, seasonal, activeDuration, fishing } = fishery;
  if (fishing.method === 'catch') return undefined;
  const yearly = scope.once([givenRates, fishery], () => yearlyF(scope, fishery));
  if (yearly) return mul(yearly, constant(open.map((seasons) => Number(seasons[season]) / activeDuration)));
  const places = open.map(() => 0);
  rateTimes(fishery).forEach((time, place) => {
    if ((time.season ?? season) === season && open[time.year][season]) places[time.year] = place + 1;
  });
  const held = places.some(Boolean)
    ? gather(concat([zeros([1]), heldBy(scope, fishery)], 0), places)
    : zeros([open.length]);
  const own = fishery.sources.includes('fixed') ? add(held, fixedRates(scope, fishery, season)) : held;
  const rates = withTiedRates(scope, fishery, { rates: own, season });
  return seasonal || activeDuration === 1 ? rates : div(rates, activeDuration);
}
