/** The posterior of Porch's eq. 22, on the natural scale of the parameters, as a density of unbounded variables. */
import { traceModel, type Model } from '../../model/model.js';
import { toBounded, unboundedPotential } from '../../numerics/sampler/unbounded.js';
import { concat, constant, gather, type Tensor } from '../../tensor/index.js';

/** Which parameters are sampled, and the values at which the others stay. */
export interface Support {
  /** Places among the model's parameters. */
  sampled: number[];
  estimates: Float64Array;
}

/** The negative log density of the sampled parameters' unbounded values. */
export function potentialOf(model: Model, { sampled, estimates }: Support): (free: Tensor) => Tensor {
  const positions = new Map(sampled.map((place, position) => [place, position]));
  const sources = model.parameters.map((_, place) => positions.get(place) ?? sampled.length + place);
  return unboundedPotential(
    (values) => traceModel(model, gather(concat([values, constant(estimates)], 0), sources)).objective,
    sampled.map((place) => model.parameters[place]),
  );
}

/** All parameters on their natural scale. */
export function valuesAt({ parameters }: Model, { sampled, estimates }: Support, free: Float64Array): Float64Array {
  const values = estimates.slice();
  sampled.forEach((place, position) => (values[place] = toBounded(free[position], parameters[place])));
  return values;
}
