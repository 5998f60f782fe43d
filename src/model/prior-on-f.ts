import { pick } from '../numerics/tensor-algebra.js';
import { add, div, log, mul, square, type Tensor } from '../tensor/index.js';
import type { Scope } from './scope.js';
import { fOverAges, reportedF } from './summary.js';
import type { Trajectory } from './trajectory.js';

/** Keeps the logarithm finite in a year without fishing. */
const leastF = 1e-6;

/** The negative log of the prior on one year's F, if the model has that prior and that year. */
export function priorOnFPenalty(scope: Scope, history: Trajectory): Tensor | undefined {
  const { priorOnF } = scope.spec;
  if (!priorOnF || !scope.layout.years.includes(priorOnF.year)) return undefined;
  const { year, median, logSd, ages } = priorOnF;
  const yearly = ages ? fOverAges(scope, history, { ...ages, pooled: true }) : reportedF(scope, history);
  const f = pick(yearly, scope.layout.years.indexOf(year));
  return mul(0.5 / logSd ** 2, square(log(div(add(f, leastF), median + leastF))));
}
