import { pick } from '../../../numerics/tensor-algebra.js';
import { add, div, log, mul, square, type Tensor } from '../../../tensor/index.js';
import type { Scope } from '../../parameters/scope.js';
import { fOverAges, reportedF } from '../totals.js';
import type { StackedYears } from '../stacked-years.js';

/** Keeps the logarithm finite in a year without fishing. */
const leastF = 1e-6;

/** The negative log of the prior on one year's F, if the model has that prior and that year. */
export function priorOnFPenalty(scope: Scope, history: StackedYears): Tensor | undefined {
  const { priorOnF } = scope.spec;
  if (!priorOnF || !scope.layout.years.includes(priorOnF.year)) return undefined;
  const { year, median, logSd, ages, measure } = priorOnF;
  const reporting = { ...scope.spec.reporting, fishingMortality: measure ?? scope.spec.reporting.fishingMortality };
  const measured = { ...scope, spec: { ...scope.spec, reporting } };
  const yearly = ages ? fOverAges(scope, history, { ...ages, pooled: true }) : reportedF(measured, history);
  const f = pick(yearly, scope.layout.years.indexOf(year));
  return mul(0.5 / logSd ** 2, square(log(div(add(f, leastF), median + leastF))));
}
