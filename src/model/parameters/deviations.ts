import type { Deviations } from '../../spec/number.js';
import {
  add,
  concat,
  cumsum,
  gather,
  log,
  mul,
  stack,
  unstack,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { halfSquares, unexplainedShare, type Autoregression } from './autoregression.js';
import { heldBy, isEstimatedThrough, numberAt } from './numbers.js';
import { deviationYears } from './registry.js';
import type { Scope } from './scope.js';

/** ε(y) = ρ·ε(y − 1) + η(y) */
function accumulated(innovations: Tensor, correlation: Operand): Tensor {
  if (correlation === 0) return innovations;
  if (correlation === 1) return cumsum(innovations, 0);
  let deviation: Operand = 0;
  return stack(unstack(innovations).map((innovation) => (deviation = add(mul(correlation, deviation), innovation))));
}

/** ε in the given years, [year], or nothing if it is 0 in all of them. */
export function deviationsOver(scope: Scope, deviations: Deviations, years: readonly number[]): Tensor | undefined {
  const own = deviationYears(scope.spec, deviations);
  const last = own[own.length - 1];
  const places = years.map((year) => own.indexOf(deviations.holdLast ? Math.min(year, last) : year) + 1);
  if (places.every((place) => place === 0)) return undefined;
  const padded = scope.once([deviationsOver, deviations], () => {
    const held = heldBy(scope, deviations);
    const { sd, correlation = 0, standardised } = deviations;
    const effects = standardised ? accumulated(mul(held, numberAt(scope, sd)), numberAt(scope, correlation)) : held;
    return concat([zeros([1]), effects], 0);
  });
  return gather(padded, places);
}

/** The process of the values that a number's deviations hold: ε itself, or its standardised innovations. */
export function heldProcess(scope: Scope, deviations: Deviations): Autoregression {
  const { sd, correlation = 0, standardised, innovationCorrelation = 0 } = deviations;
  const held = numberAt(scope, standardised ? innovationCorrelation : correlation);
  const spread = standardised ? unexplainedShare(held) : numberAt(scope, sd);
  return { correlation: held, firstSd: spread, innovationSd: spread };
}

/** The negative log density of a number's deviations, without its constant. */
export function deviationPenalty(scope: Scope, deviations: Deviations): Tensor {
  const held = heldBy(scope, deviations);
  const process = heldProcess(scope, deviations);
  const { standardised, innovationCorrelation = 0, weight = 1 } = deviations;
  const hasLogSd =
    !standardised || (isEstimatedThrough(scope, innovationCorrelation) && deviations.correlationTerm !== false);
  return mul(weight, add(halfSquares(process, held), hasLogSd ? mul(held.shape[0], log(process.innovationSd)) : 0));
}
