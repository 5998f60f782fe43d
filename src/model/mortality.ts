import { groupBy, range } from '../numerics/lists.js';
import { pick } from '../numerics/tensor-algebra.js';
import { add, broadcastTo, contract, exp, mul, neg, reshape, stack, unstack, type Tensor } from '../tensor/index.js';
import type { Crowding } from './recruitment/crowding.js';
import type { Conditions, SeasonConditions } from './conditions.js';
import type { Scope } from './parameters/scope.js';

/** Deaths in one season, [stock, cohort, habitat, age]. */
export interface Mortality {
  /** Z times the season's length. */
  total: Tensor;
  /** e^(−total) */
  survival: Tensor;
  /** Under compensation: the part of `total` that depends on density. */
  compensatory?: Tensor;
  /** Under compensation: how the deaths of the young ages are spread over the season. */
  crowding?: Crowding;
}

export function mortalityFrom(total: Tensor): Mortality {
  return { total, survival: exp(neg(total)) };
}

/**
 * Z = M + Σ F·v·ξ·δ (Porch, eq. 6 and 7) times the season's length, in several years that share their conditions:
 * [year, stock, cohort, habitat, age]. `rates` has each fishery's yearly F, [year], or nothing where it is closed.
 */
export function totalMortality(
  scope: Scope,
  conditions: SeasonConditions,
  { season, years, rates }: { season: number; years: number; rates: (Tensor | undefined)[] },
): Tensor {
  const [stocks, cohorts, habitats, ages] = scope.layout.shape;
  const duration = scope.layout.durations[season];
  const natural = mul(conditions.naturalMortality(), duration);
  const fishing = rates.flatMap((rate, fishery) => (rate ? [{ rate, fishery }] : []));
  const presentIn = (habitat: number): typeof fishing =>
    fishing.filter(({ fishery }) => scope.fisheries[fishery].habitats.includes(habitat));

  const byHabitat: Tensor[] = [];
  const alike = groupBy(range(0, habitats - 1), (habitat) =>
    presentIn(habitat)
      .map(({ fishery }) => fishery)
      .join(),
  );
  for (const group of alike.values()) {
    const present = presentIn(group[0]);
    let total = broadcastTo(natural, [years, stocks, cohorts, ages]);
    if (present.length > 0) {
      const efforts = mul(
        stack(
          present.map(({ rate }) => rate),
          1,
        ),
        duration,
      );
      const kills = stack(present.map(({ fishery }) => conditions.take(fishery, 'kill', 'numbers')));
      total = add(natural, contract('yf,fxca->yxca', efforts, kills));
    }
    for (const habitat of group) byHabitat[habitat] = total;
  }
  return stack(byHabitat, 3);
}

/** Each season's mortality in one year, from yearly rates of F, [season, fishery]. Without them, none is fished. */
export function yearMortality(scope: Scope, conditions: Conditions, rates?: Tensor): Mortality[] {
  return conditions.map((seasonal, season) => {
    const byFishery =
      rates && scope.fisheries.length > 0 ? unstack(pick(rates, season)).map((rate) => reshape(rate, [1])) : [];
    return mortalityFrom(pick(totalMortality(scope, seasonal, { season, years: 1, rates: byFishery }), 0));
  });
}
