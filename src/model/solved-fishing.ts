import { tabulate } from '../numerics/tensor-algebra.js';
import type { Quantity } from '../spec/observation.js';
import {
  add,
  complement,
  constant,
  contract,
  div,
  exp,
  log,
  maximum,
  meanDecay,
  minimum,
  mul,
  neg,
  reshape,
  sigmoid,
  stack,
  sub,
  type Operand,
  type Tensor,
} from '../tensor/index.js';
import type { SeasonConditions } from './conditions.js';
import type { Unit } from './gear.js';
import type { Scope } from './scope.js';

/** A catch that a fishery is to take in one season. */
export interface CatchTarget {
  fishery: number;
  quantity: Quantity;
  unit: Unit;
  amount: Operand;
  /** The limit on its yearly rate of F. */
  max: number;
}

/** The fisheries' takes, each 0 outside its habitats, [fishery, stock, cohort, habitat, age]. */
function placedTakes(scope: Scope, fisheries: number[], takes: Tensor[]): Tensor {
  const [stocks, cohorts, habitats, ages] = scope.layout.shape;
  return scope.once([placedTakes, ...fisheries, ...takes], () => {
    const present = tabulate([fisheries.length, 1, 1, habitats, 1], (place, _, __, habitat) =>
      scope.fisheries[fisheries[place]].habitats.includes(habitat),
    );
    return mul(reshape(stack(takes), [fisheries.length, stocks, cohorts, 1, ages]), present);
  });
}

/** Bends a rate smoothly to its limit. `free` is 1 well below the limit and 0 beyond it. */
function limited(rates: Tensor, limits: Tensor): { rates: Tensor; free: Tensor } {
  const free = sigmoid(mul(-30, sub(rates, mul(0.95, limits))));
  return { rates: add(mul(free, rates), mul(complement(free), limits)), free };
}

/**
 * The yearly rates of F, [target], that take the target catches in one season, and the total mortality with them.
 * `base` is the mortality from all other causes. It starts from Pope's approximation. Each round divides each catch by
 * the fish that are exposed to it, and adds Newton's correction for how the rates deplete them together.
 */
export function solveFishing(
  scope: Scope,
  targets: CatchTarget[],
  options: {
    season: number;
    conditions: SeasonConditions;
    numbers: Tensor;
    base: Tensor;
    iterations: number;
    /** Under compensation, in place of `meanDecay`. */
    meanAlive?: (total: Tensor) => Tensor;
  },
): { rates: Tensor; total: Tensor } {
  const { conditions, numbers, base, meanAlive } = options;
  const duration = scope.layout.durations[options.season];
  const fisheries = targets.map(({ fishery }) => fishery);
  const kills = placedTakes(
    scope,
    fisheries,
    fisheries.map((fishery) => conditions.take(fishery, 'kill', 'numbers')),
  );
  const takes = placedTakes(
    scope,
    fisheries,
    targets.map(({ fishery, quantity, unit }) => conditions.take(fishery, quantity, unit)),
  );
  const amounts = stack(targets.map(({ amount }) => amount));
  const limits = constant(targets.map(({ max }) => max));
  const exposed = (fish: Tensor): Tensor => contract('fxcha,xcha->f', takes, fish);
  const deaths = (rates: Tensor): Tensor => contract('f,fxcha->xcha', mul(rates, duration), kills);

  const harvested = div(
    amounts,
    add(exposed(mul(numbers, meanAlive?.(base) ?? exp(mul(base, -0.5)))), mul(0.5, amounts)),
  );
  let rates = minimum(div(harvested, mul(duration, complement(mul(0.5, minimum(harvested, 1))))), limits);
  for (let round = 0; round < options.iterations; round++) {
    const fishing = deaths(rates);
    const total = maximum(add(base, fishing), 1e-12);
    const mean = (meanAlive ?? meanDecay)(total);
    // The floor keeps a collapsed stock from making the rate infinite.
    const available = add(exposed(mul(numbers, mean)), mul(1e-13, amounts));
    const wanted = limited(div(amounts, mul(available, duration)), limits);
    const shortfall = log(div(wanted.rates, rates));
    const decline = meanAlive
      ? div(sub(mean, meanAlive(add(total, 1e-4))), 1e-4)
      : div(sub(mean, exp(neg(total))), total);
    const thinning = mul(numbers, decline);
    const feedback = (change: Tensor): Tensor => div(mul(wanted.free, exposed(mul(thinning, change))), available);
    const correction = div(feedback(deaths(mul(rates, shortfall))), maximum(complement(feedback(fishing)), 0.1));
    rates = minimum(mul(wanted.rates, exp(minimum(maximum(correction, -1), 1))), limits);
  }
  return { rates, total: add(base, deaths(rates)) };
}
