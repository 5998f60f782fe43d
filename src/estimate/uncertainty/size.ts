import type { Model } from '../../model/model.js';
import { InputError } from '../../spec/problems.js';

/** The covariance of this many takes 2 GB, which is the largest file that Node reads. See docs/files.md. */
const mostParameters = 16_000;

const spelt = (count: number): string => count.toLocaleString('en');

/** Refuses a model whose Hessian could not be held, before any long work is done for it. */
export function refuseLargeHessian(count: number, remedy: string): void {
  if (count <= mostParameters) return;
  throw new InputError(
    `The model has ${spelt(count)} parameters, and the limit for a Hessian is ${spelt(mostParameters)}. ${remedy}`,
  );
}

/** Refuses a model whose standard errors could not be computed. The Jacobian of its yearly estimates is held whole too. */
export function refuseLargeErrors({ parameters, layout: { years, stocks, habitats } }: Model): void {
  const remedy = 'Fit it without standard errors: --no-hessian.';
  refuseLargeHessian(parameters.length, remedy);
  const estimates = years.length * stocks.length * (2 * habitats.length + 1);
  if (estimates * parameters.length <= mostParameters ** 2) return;
  throw new InputError(
    `The model has ${spelt(parameters.length)} parameters and ${spelt(estimates)} yearly estimates, and the limit for their product is ${spelt(mostParameters ** 2)}. ${remedy}`,
  );
}
