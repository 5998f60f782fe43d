/** The posterior of Porch's eq. 22, on the natural scale of the parameters, as a density of unbounded variables. */
import { traceModel, type Model } from '../../model/model.js';
import { toBounded, unboundedPotential } from '../../numerics/sampler/unbounded.js';
import { add, concat, constant, gather, log, sum, type Tensor } from '../../tensor/index.js';

export const fPriors = ['log-uniform', 'uniform'] as const;

/** The prior of each yearly or seasonal F, for which a model file has no key. */
export type FPrior = (typeof fPriors)[number];

/** Which parameters are sampled, and the values at which the others stay. */
export interface Support {
  /** Places among the model's parameters. */
  sampled: number[];
  estimates: Float64Array;
  fPrior: FPrior;
}

/** A log-uniform prior is level below this F, which keeps it proper. */
const leastRate = 1e-6;

/** The negative log density of the sampled parameters' unbounded values. */
export function potentialOf(model: Model, { sampled, estimates, fPrior }: Support): (free: Tensor) => Tensor {
  const positions = new Map(sampled.map((place, position) => [place, position]));
  const sources = model.parameters.map((_, place) => positions.get(place) ?? sampled.length + place);
  const rates = fPrior === 'uniform' ? [] : sampled.filter((place) => model.parameters[place].role === 'fishing-rate');

  function potential(own: Tensor): Tensor {
    const values = gather(concat([own, constant(estimates)], 0), sources);
    const { objective } = traceModel(model, values);
    return rates.length === 0 ? objective : add(objective, sum(log(add(gather(values, rates), leastRate))));
  }

  return unboundedPotential(
    potential,
    sampled.map((place) => model.parameters[place]),
  );
}

/** All parameters on their natural scale. */
export function valuesAt({ parameters }: Model, { sampled, estimates }: Support, free: Float64Array): Float64Array {
  const values = estimates.slice();
  sampled.forEach((place, position) => (values[place] = toBounded(free[position], parameters[place])));
  return values;
}
