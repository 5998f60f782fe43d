import { pick, product, tabulate } from '../../numerics/tensor-algebra.js';
import {
  add,
  addN,
  div,
  exp,
  gather,
  mul,
  reshape,
  sum,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { attractionOf } from '../biology/movement.js';
import type { Cohort } from '../parameters/layout.js';
import { numberColumn } from '../parameters/numbers.js';
import { inOneYear, overYears, stackYearly } from '../parameters/over-years.js';
import type { Scope } from '../parameters/scope.js';

/** A cohort's place on the age axis when it recruits. */
export function entryAge({ layout }: Scope, cohort: Cohort): number {
  return cohort.recruitAge - layout.calendarAges[0];
}

/** Where a stock's recruits go, [habitat]: to a named habitat, or by the attraction of their first class (eq. 3). */
function nursery(
  scope: Scope,
  { stock, cohort, year, habitat }: { stock: string; cohort: Cohort; year: number; habitat?: string },
): Tensor {
  const { habitats, cohorts } = scope.layout;
  const { movement, habitat: home } = scope.spec.stocks[stock];
  const named = habitat ?? home;
  if (named !== undefined || movement?.model !== 'diffusion') {
    const chosen = named === undefined ? 0 : habitats.indexOf(named);
    return scope.once([nursery, chosen], () => tabulate([habitats.length], (place) => place === chosen));
  }
  const all = attractionOf(scope, movement, { year, season: cohort.recruitSeason });
  const attraction = pick(pick(all, cohorts.indexOf(cohort)), entryAge(scope, cohort), 1);
  return div(attraction, sum(attraction));
}

/** `recruitShares` in years that agree in their movement, [year, stock, habitat]. */
function sharesOver(scope: Scope, cohort: Cohort, years: readonly number[]): Tensor {
  const { layout, spec } = scope;
  const settlements = layout.cohorts.filter((other) => other.spawning === cohort.spawning);
  const destinations = layout.stocks.flatMap((stock, place) => {
    const pool = layout.poolOfStock[place];
    return (spec.recruitment[layout.pools[pool]].split ?? [{}])
      .filter((entry) => (entry.stock ?? stock) === stock)
      .map(({ habitat, settlement, share = 1, logWeight }) => {
        const factor = logWeight === undefined ? 1 : exp(numberColumn(scope, logWeight, years));
        const weight = product(numberColumn(scope, share, years), factor);
        const cohorts = settlements.filter((other) => (settlement ?? other.settlement) === other.settlement);
        return { stock, pool, habitat, weight, cohorts };
      });
  });
  const totals = layout.pools.map((_, pool) =>
    addN(
      destinations.filter((entry) => entry.pool === pool).map(({ weight, cohorts }) => product(weight, cohorts.length)),
    ),
  );
  const byStock = layout.stocks.map((stock, place) => {
    const own = destinations.filter((entry) => entry.stock === stock && entry.cohorts.includes(cohort));
    const spread = own.map(({ weight, habitat }): Operand =>
      product(weight, nursery(scope, { stock, cohort, year: years[0], habitat })),
    );
    const none = zeros([1, layout.habitats.length]);
    return own.length === 0 ? none : div(addN([none, ...spread]), totals[layout.poolOfStock[place]]);
  });
  return stackYearly(byStock);
}

/** The share of its pool's recruits from one spawning that a cohort puts in each [stock, habitat]. */
export function recruitShares(scope: Scope, cohort: Cohort, year: number): Tensor {
  const { distances, stocks, recruitment } = scope.spec;
  const piece = {
    key: [recruitShares, cohort],
    varying: Object.values(recruitment).map(({ split }) => split),
    shared: [distances, ...Object.values(stocks).map(({ movement }) => movement)],
    make: (years: readonly number[]) => sharesOver(scope, cohort, years),
  };
  return inOneYear(overYears(scope, piece, [year]));
}

/** Recruits of each [stock, habitat], from those of each [pool]. */
export function spreadRecruits({ layout }: Scope, recruits: Tensor, shares: Tensor): Tensor {
  const ofStock = layout.pools.length === 1 ? recruits : gather(recruits, layout.poolOfStock);
  return mul(reshape(ofStock, [-1, 1]), shares);
}

/**
 * Adds a cohort's recruits, [stock, habitat], to the numbers. Those that settle after the season's start are raised by
 * the natural mortality that they would meet until then, so that the right number is alive when they settle.
 */
export function settle(
  scope: Scope,
  numbers: Tensor,
  { cohort, recruits, naturalMortality }: { cohort: Cohort; recruits: Tensor; naturalMortality: Tensor },
): Tensor {
  const { shape, cohorts, durations } = scope.layout;
  const [stocks, , habitats, ages] = shape;
  const entry = scope.once([settle, cohort, cohort.timing > 0 && naturalMortality], () => {
    const cell = tabulate(
      [cohorts.length, 1, ages],
      (place, _, age) => cohorts[place] === cohort && age === entryAge(scope, cohort),
    );
    if (cohort.timing === 0) return cell;
    const rate = reshape(naturalMortality, [stocks, cohorts.length, -1, ages]);
    return mul(cell, exp(mul(rate, cohort.timing * durations[cohort.recruitSeason])));
  });
  return add(numbers, mul(reshape(recruits, [stocks, 1, habitats, 1]), entry));
}
