import { prepareFit, type Fit, type FitOptions, type Optimum } from '../../estimate/index.js';
import type { Spec } from '../../spec/spec.js';
import { sameObjective } from '../outcomes.js';

export type Start = NonNullable<FitOptions['warmStart']>;

/** The best fit of a changed model from some earlier fits. If none converges, its own starting values are tried too. */
export async function refit(spec: Spec, starts: readonly Start[], { hessian = false } = {}): Promise<Fit> {
  const estimator = prepareFit(spec);
  const isBetter = (fit: Optimum, than?: Optimum): boolean =>
    !than || (fit.converged === than.converged ? !(fit.objective > than.objective - sameObjective) : fit.converged);
  let best: Fit | undefined;
  let firstError: unknown;
  for (const warmStart of [...starts, undefined]) {
    if (!warmStart && best?.converged) break;
    try {
      const fit = await estimator.fit({ warmStart, hessian });
      if (isBetter(fit, best)) best = fit;
    } catch (error) {
      firstError ??= error;
    }
  }
  if (!best) throw firstError;
  return best;
}
