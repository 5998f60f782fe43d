import { tabulate } from '../../../numerics/tensor-algebra.js';
import { followsCatches, harvestLimit, solverOf } from '../../../spec/structure.js';
import {
  add,
  complement,
  constant,
  contract,
  div,
  exp,
  log,
  maximum,
  minimum,
  mul,
  reshape,
  sigmoid,
  sub,
  type Tensor,
} from '../../../tensor/index.js';
import { naturalByHabitat, type SeasonConditions } from '../../conditions.js';
import { baranov, pope, unfishedMortality } from '../../mortality.js';
import type { Scope } from '../../parameters/scope.js';
import type { Exposure } from '../../season.js';

/** The catches that fisheries are to take in one season. Each tensor starts with the axis [target]. */
export interface CatchTargets {
  fisheries: number[];
  /** 0 for a fishery that is to take nothing. Its amount is then any that is positive. */
  open: Tensor;
  amounts: Tensor;
  /** The reported catch over that amount. */
  multipliers: Tensor;
  /** What each takes towards its amount from one fish at an F of 1, [target, stock, cohort, habitat, age]. */
  takes: Tensor;
  /** The same for the fish that it kills. */
  kills: Tensor;
}

/** Bends a rate smoothly to its limit. `free` is 1 well below the limit and 0 beyond it. */
function limited(rates: Tensor, limits: Tensor): { rates: Tensor; free: Tensor } {
  const free = sigmoid(mul(-30, sub(rates, mul(0.95, limits))));
  return { rates: add(mul(free, rates), mul(complement(free), limits)), free };
}

export interface SeasonToFish {
  season: number;
  conditions: SeasonConditions;
  exposure: Exposure;
  /** The mortality from all other causes, but for compensation. */
  base: Tensor;
  iterations: number;
}

/** What the solvers work from. Amounts, limits and rates are [target]. */
interface CatchEquation extends SeasonToFish {
  duration: number;
  amounts: Tensor;
  limits: Tensor;
  /** What each fishery would take from these fish at an F of 1. */
  exposed(fish: Tensor): Tensor;
  /** The mortality that these rates add. */
  deaths(rates: Tensor): Tensor;
}

/** The fish in the middle of the season, if none were caught but by a given mortality. */
function midSeason(exposure: Exposure, total: Tensor): Tensor {
  const { numbers, mortality } = exposure.under(baranov(total));
  return mortality.numbersAt(numbers, 0.5);
}

/**
 * Starts from Pope's approximation. Each round divides each catch by the fish that are exposed to it, and adds
 * Newton's correction for how the rates deplete them together.
 */
function newtonRates(equation: CatchEquation): Tensor {
  const { exposure, base, duration, amounts, limits, exposed, deaths } = equation;
  const harvested = div(amounts, add(exposed(midSeason(exposure, base)), mul(0.5, amounts)));
  let rates = minimum(div(harvested, mul(duration, complement(mul(0.5, minimum(harvested, 1))))), limits);
  for (let round = 0; round < equation.iterations; round++) {
    const fishing = deaths(rates);
    const { numbers, mortality } = exposure.under(baranov(maximum(add(base, fishing), 1e-12)));
    // The floor keeps a collapsed stock from making the rate infinite.
    const available = add(exposed(mortality.meanNumbers(numbers)), mul(1e-13, amounts));
    const wanted = limited(div(amounts, mul(available, duration)), limits);
    const shortfall = log(div(wanted.rates, rates));
    const thinning = mortality.meanDecline(numbers);
    const feedback = (change: Tensor): Tensor => div(mul(wanted.free, exposed(mul(thinning, change))), available);
    const correction = div(feedback(deaths(mul(rates, shortfall))), maximum(complement(feedback(fishing)), 0.1));
    rates = minimum(mul(wanted.rates, exp(minimum(maximum(correction, -1), 1))), limits);
  }
  return rates;
}

/** Keeps the hybrid method's ratios finite. */
const leastCatch = 1e-4;

/**
 * The hybrid method of Methot and Wetzel (2013). The first iteration is Pope's approximation. Each later one scales the
 * fishing mortality of each habitat by its wanted over its predicted catch, and divides each catch by the fish that
 * are then exposed to it. Pope's approximation and the scaling go by the catches as reported. `presence` is
 * [target, habitat].
 */
function hybridRates(
  equation: CatchEquation,
  { natural, presence, multipliers }: Record<'natural' | 'presence' | 'multipliers', Tensor>,
): Tensor {
  const { exposure, base, duration, amounts, limits, exposed, deaths } = equation;
  function yieldAt(total: Tensor): Tensor {
    const { numbers, mortality } = exposure.under(baranov(total));
    return mul(exposed(mortality.meanNumbers(numbers)), duration);
  }
  const byHabitat = (catches: Tensor): Tensor =>
    reshape(contract('f,fh->h', mul(catches, multipliers), presence), [-1, 1]);
  const reported = mul(amounts, multipliers);
  const harvested = div(reported, add(exposed(midSeason(exposure, natural)), mul(0.1, reported)));
  const free = sigmoid(mul(-30, sub(harvested, 0.95)));
  let rates = div(log(complement(add(mul(free, harvested), mul(complement(free), 0.95)))), -duration);
  for (let round = 1; round < equation.iterations; round++) {
    const total = add(base, deaths(rates));
    const shortfall = div(byHabitat(amounts), add(byHabitat(mul(rates, yieldAt(total))), leastCatch));
    const expected = add(natural, mul(shortfall, sub(total, natural)));
    rates = limited(div(amounts, add(yieldAt(expected), leastCatch)), limits).rates;
  }
  return rates;
}

/** Under Pope's approximation a catch over the fish that are exposed to it in mid-season is the harvest rate. */
function popeRates(equation: CatchEquation, { natural, limit }: { natural: Tensor; limit: number }): Tensor {
  const { exposure, base, duration, amounts, limits, exposed, deaths, iterations } = equation;
  let mortality = baranov(natural);
  let rates = limits;
  for (let round = 0; round < (exposure.dependsOnF ? iterations : 1); round++) {
    if (round > 0) mortality = pope(natural, sub(add(base, deaths(rates)), natural), limit);
    const fish = baranov(natural).numbersAt(exposure.under(mortality).numbers, 0.5);
    const harvested = div(amounts, add(exposed(fish), mul(1e-13, amounts)));
    rates = minimum(div(minimum(harvested, limit), duration), limits);
  }
  return rates;
}

/** The yearly rates of F, [target], that take the target catches in one season, and the sum of M and F with them. */
export function solveFishing(
  scope: Scope,
  { open, amounts, multipliers, takes, kills, ...targets }: CatchTargets,
  season: SeasonToFish,
): { rates: Tensor; total: Tensor } {
  const { conditions, base } = season;
  const habitats = scope.layout.habitats.length;
  const duration = scope.layout.durations[season.season];
  const fisheries = targets.fisheries.map((place) => scope.fisheries[place]);
  const equation: CatchEquation = {
    ...season,
    // Neither solver foresees how F changes the recruits that it meets, so each round then gains less.
    iterations: season.iterations * (season.exposure.dependsOnF ? 4 : 1),
    duration,
    amounts,
    limits: constant(fisheries.map(({ fishing }) => (followsCatches(fishing) ? fishing.max : NaN))),
    exposed: (fish) => contract('fxcha,xcha->f', takes, fish),
    deaths: (rates) => contract('f,fxcha->xcha', mul(rates, mul(open, duration)), kills),
  };
  function solved(): Tensor {
    const limit = harvestLimit(scope.spec);
    if (limit !== undefined)
      return popeRates(equation, { natural: unfishedMortality(scope, conditions, season.season), limit });
    if (!fisheries.some(({ fishing }) => solverOf(fishing)?.solver === 'hybrid')) return newtonRates(equation);
    return hybridRates(equation, {
      natural: mul(naturalByHabitat(conditions), duration),
      multipliers: mul(multipliers, open),
      presence: tabulate([fisheries.length, habitats], (target, habitat) =>
        fisheries[target].habitats.includes(habitat),
      ),
    });
  }
  const rates = solved();
  return { rates: mul(rates, open), total: add(base, equation.deaths(rates)) };
}
