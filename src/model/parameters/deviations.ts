import type { Deviations } from '../../spec/number.js';
import { add, complement, div, log, mul, square, sum, type Tensor } from '../../tensor/index.js';
import { halfSquares, unexplainedShare, type Autoregression } from './autoregression.js';
import { heldBy, isEstimatedThrough, numberAt } from './numbers.js';
import type { Scope } from './scope.js';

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
  const { standardised, innovationCorrelation = 0, logSdTerm, unitVarianceWeight, weight = 1 } = deviations;
  const hasLogSd =
    !standardised ||
    deviations.integrated ||
    (isEstimatedThrough(scope, innovationCorrelation) && deviations.correlationTerm !== false);
  const [count] = held.shape;
  let penalty = add(halfSquares(process, held), hasLogSd ? mul(count, log(process.innovationSd)) : 0);
  if (logSdTerm) penalty = add(penalty, mul(count, log(numberAt(scope, deviations.sd))));
  if (unitVarianceWeight)
    penalty = add(penalty, mul(unitVarianceWeight, square(complement(div(sum(square(held)), count)))));
  return mul(weight, penalty);
}
