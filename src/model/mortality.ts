import { groupBy, range } from '../numerics/lists.js';
import { pick } from '../numerics/tensor-algebra.js';
import { harvestLimit } from '../spec/structure.js';
import {
  add,
  broadcastTo,
  contract,
  div,
  exp,
  log1p,
  maximum,
  meanDecay,
  mul,
  neg,
  reshape,
  stack,
  sub,
  unstack,
  type Tensor,
} from '../tensor/index.js';
import type { Conditions, SeasonConditions } from './conditions.js';
import type { Scope } from './parameters/scope.js';
import { meanAlive, mortalityUntil, withYoung, type Crowding } from './recruitment/crowding.js';

/**
 * How fish die in one season. Its tensors are [stock, cohort, habitat, age], after any leading axes such as the year.
 * All that depends on how deaths are spread over the season is asked of it.
 */
export interface Mortality {
  /** Z times the season's length: the negative log of survival. */
  total: Tensor;
  /** The part of `total` that depends on density, if any does. */
  compensatory?: Tensor;
  survival(): Tensor;
  /** The season's mean of the fish that start it. Times F it is the catch. */
  meanNumbers(numbers: Tensor): Tensor;
  /** How fast those mean numbers fall as fishing adds to `total`. */
  meanDecline(numbers: Tensor): Tensor;
  /** The fish that are left when part of the season has passed. `select` picks the cells that `numbers` has. */
  numbersAt(numbers: Tensor, timing: number, select?: (cells: Tensor) => Tensor): Tensor;
  /** The tensors that it is made of, and a mortality of its kind from others, such as those of many years. */
  parts: Tensor[];
  from(parts: Tensor[]): Mortality;
}

const allCells = (cells: Tensor): Tensor => cells;

/** Rates that hold all season: N·e^(−Z·t), whose mean is N·(1 − e^(−Z))/Z (Porch, eq. 14). `survival` is e^(−Z), if known. */
export function baranov(total: Tensor, survival?: Tensor): Mortality {
  return {
    total,
    survival: () => survival ?? exp(neg(total)),
    meanNumbers: (numbers) => mul(numbers, meanDecay(total)),
    meanDecline: (numbers) => mul(numbers, div(sub(meanDecay(total), exp(neg(total))), total)),
    numbersAt: (numbers, timing, select = allCells) =>
      timing === 0 ? numbers : mul(numbers, exp(mul(select(total), -timing))),
    parts: [total],
    from: ([stacked]) => baranov(stacked),
  };
}

/**
 * Pope's (1972) approximation: the catch is taken at once in mid-season, from N·e^(−M/2). `harvest` is the share of those
 * fish that the fleets seek, and where it is above `limit` every fleet gets less. Within the season the fish die at the
 * steady rate that leaves the same survivors, unless the harvest `isEven` over time.
 */
export function pope(natural: Tensor, harvest: Tensor, limit: number, isEven = false): Mortality {
  const granted = div(limit, maximum(harvest, limit));
  const evenly: Mortality['numbersAt'] = (numbers, timing, select = allCells) =>
    mul(numbers, select(mul(exp(mul(natural, -timing)), sub(1, mul(timing, mul(harvest, granted))))));
  return {
    ...baranov(sub(natural, log1p(neg(mul(harvest, granted))))),
    meanNumbers: (numbers) => mul(numbers, mul(exp(mul(natural, -0.5)), granted)),
    meanDecline: (numbers) => mul(numbers, 0),
    ...(isEven && { numbersAt: evenly }),
    parts: [natural, harvest],
    from: (stacked) => pope(stacked[0], stacked[1], limit, isEven),
  };
}

/** The step in mortality over which the decline of crowded fish is measured. */
const smallStep = 1e-4;

/** Mortality from M and F, to which the young add compensation that eases as they thin out. */
export function compensated(fromMAndF: Tensor, crowding: Crowding): Mortality {
  const { numbers: young, overcompensation, coefficient, competition } = crowding;
  const independent = broadcastTo(fromMAndF, [...young.shape.slice(0, -1), fromMAndF.shape.at(-1)!]);
  const until = (timing: number): Tensor =>
    withYoung(mul(independent, timing), mortalityUntil(crowding, independent, timing));
  const meanShare = (steady: Tensor): Tensor => withYoung(meanDecay(steady), meanAlive(crowding, steady));
  const total = until(1);
  return {
    total,
    compensatory: sub(total, independent),
    survival: () => exp(neg(total)),
    meanNumbers: (numbers) => mul(numbers, meanShare(independent)),
    meanDecline: (numbers) =>
      mul(numbers, div(sub(meanShare(independent), meanShare(add(independent, smallStep))), smallStep)),
    numbersAt: (numbers, timing, select = allCells) =>
      timing === 0 ? numbers : mul(numbers, exp(neg(select(until(timing))))),
    parts: [independent, young, overcompensation, coefficient],
    from: ([stacked, numbers, overcompensation, coefficient]) =>
      compensated(stacked, { numbers, overcompensation, coefficient, competition }),
  };
}

/** The fish that outlive the season, [..., stock, cohort, habitat, age]. */
export function survive(numbers: Tensor, mortality: Mortality): Tensor {
  return mul(numbers, mortality.survival());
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
  const predation = conditions.predation();
  return predation ? add(stack(byHabitat, 3), mul(predation, duration)) : stack(byHabitat, 3);
}

/** M, with any predation, times the season's length, [stock, cohort, habitat, age]. */
export function unfishedMortality(scope: Scope, conditions: SeasonConditions, season: number): Tensor {
  return pick(totalMortality(scope, conditions, { season, years: 1, rates: [] }), 0);
}

/** How fish die by the model's catch equation, where M and F times the season's length add up to `sum`. */
export function mortalityOf(
  scope: Scope,
  sum: Tensor,
  { conditions, season }: { conditions: SeasonConditions; season: number },
): Mortality {
  const limit = harvestLimit(scope.spec);
  if (limit === undefined) return baranov(sum);
  const natural = unfishedMortality(scope, conditions, season);
  return pope(natural, sub(sum, natural), limit, scope.spec.evenHarvest);
}

/** Each season's mortality in one year, from yearly rates of F, [season, fishery]. Without them, none is fished. */
export function yearMortality(scope: Scope, conditions: Conditions, rates?: Tensor): Mortality[] {
  return conditions.map((seasonal, season) => {
    const byFishery =
      rates && scope.fisheries.length > 0 ? unstack(pick(rates, season)).map((rate) => reshape(rate, [1])) : [];
    const sum = pick(totalMortality(scope, seasonal, { season, years: 1, rates: byFishery }), 0);
    return mortalityOf(scope, sum, { conditions: seasonal, season });
  });
}
