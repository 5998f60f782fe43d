/**
 * F from a nominal catch: F times the fish that are exposed to it as the season starts. A sampler moves this in place of
 * F, because the data pin it down whatever the stock and the selectivity. Those fish depend on earlier F alone, so the
 * Jacobian of the change is triangular, and its determinant is the product of each F's slope.
 */
import { add, constant, contract, div, exp, log, log1p, mul, neg, square, type Tensor } from '../../../tensor/index.js';
import { baranov } from '../../mortality.js';
import type { Scope } from '../../parameters/scope.js';
import type { SeasonToFish } from './f-from-catch.js';
import { placedTakes } from './placed-takes.js';
import type { Stretch } from '../stretch.js';

/** F is h / (1 + (h / limit)^16)^(1/16), for a catch over its fish of h. That is h itself until close to the limit. */
const sixteenthPower = (share: Tensor): Tensor => square(square(square(square(share))));

/** Keeps h finite where there are no fish. */
const leastFish = 1e-30;

/** The log of the slope of F against the log of its nominal catch. */
export function logSlopes(rates: Tensor, limits: Tensor): Tensor {
  return add(log(rates), log1p(neg(sixteenthPower(div(rates, limits)))));
}

/** The yearly rates of F from one season's catches, both [nominal fishery], and the sum of M and F with them. */
export function nominalFishing(
  scope: Scope,
  catches: Tensor,
  { stretch, season, exposure, base }: Pick<SeasonToFish, 'season' | 'exposure' | 'base'> & { stretch: Stretch },
): { rates: Tensor; total: Tensor } {
  const { nominal = [] } = scope;
  const fisheries = nominal.map(({ fishery }) => fishery);
  const takes = placedTakes(scope, stretch, { season, fisheries, partOf: (taker) => nominal[taker] });
  const kills = placedTakes(scope, stretch, { season, fisheries });
  const exposed = contract('fxcha,xcha->f', takes, exposure.under(baranov(base)).numbers);
  const harvest = div(catches, add(exposed, leastFish));
  const excess = sixteenthPower(mul(harvest, constant(nominal.map(({ limit }) => 1 / limit))));
  const rates = mul(harvest, exp(mul(log1p(excess), -1 / 16)));
  return { rates, total: add(base, contract('f,fxcha->xcha', mul(rates, scope.layout.durations[season]), kills)) };
}
