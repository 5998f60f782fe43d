import { multiplierOf } from '../../numerics/dense.js';
import { remember } from '../../numerics/lists.js';
import type { Block } from '../../numerics/optimiser/preconditioner.js';
import type { Optimum } from '../results.js';
import type { Fitting } from './subproblem.js';

/** The replicates of a batch share one covariance, and so one compiled product. */
const multipliers = new WeakMap<Float64Array, (vector: Float64Array) => Float64Array>();

/** The curvature of the free parameters that an earlier fit's covariance implies, on the search scale. */
export function warmCurvature(
  { model, free }: Pick<Fitting, 'model' | 'free'>,
  { parameters, covariance }: Pick<Optimum, 'parameters' | 'covariance'>,
): Block | undefined {
  if (!covariance) return undefined;
  const size = parameters.length;
  const earlier = new Map(parameters.map(({ name }, place) => [name, place]));
  const shared = free.flatMap((place, position) => {
    const { name, scale } = model.parameters[place];
    const source = earlier.get(name);
    if (source === undefined || !(covariance[source * (size + 1)] > 0)) return [];
    const slope = scale === 'log' ? parameters[source].value : 1;
    return slope > 0 ? { position, source, slope } : [];
  });
  const multiply = remember(multipliers, covariance, () =>
    multiplierOf({ values: covariance, rows: size, columns: size }),
  );
  const natural = new Float64Array(size);
  return {
    places: shared.map(({ position }) => position),
    solve(vector) {
      for (let k = 0; k < shared.length; k++) natural[shared[k].source] = vector[k] / shared[k].slope;
      const product = multiply(natural);
      for (let k = 0; k < shared.length; k++) vector[k] = product[shared[k].source] / shared[k].slope;
    },
  };
}
