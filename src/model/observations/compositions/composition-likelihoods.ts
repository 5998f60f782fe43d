import { repeated, total } from '../../../numerics/lists.js';
import type { CompositionSettings } from '../../../spec/observation.js';
import {
  add,
  complement,
  constant,
  div,
  exp,
  gather,
  lgamma,
  log,
  mul,
  square,
  sub,
  sum,
  type Tensor,
} from '../../../tensor/index.js';
import { logisticNormal, type LogisticErrors } from './logistic-normal.js';

/** Several samples end to end. */
export interface Proportions {
  /** [bin of any sample] */
  observed: Tensor;
  predicted: Tensor;
  /** For each sample. */
  bins: number[];
  sampleSizes: number[];
  weights: number[];
  /** [sample], for the Dirichlet-multinomial. */
  concentration?: Tensor;
  logistic?: LogisticErrors;
}

/** Keeps the logarithm finite in a bin that no fish can be in. */
const least = 1e-30;

function perBin({ bins }: Proportions, valueOf: (sample: number) => number): Tensor {
  return constant(
    repeated(
      bins.map((_, sample) => valueOf(sample)),
      bins,
    ),
  );
}

/** −Σ n·p·log p̂ (Porch, eq. 26), less its value at a perfect fit. */
function multinomial(proportions: Proportions, { likelihoodConstant = 0 }: CompositionSettings): Tensor {
  const { sampleSizes, weights } = proportions;
  const [observed, predicted] = [proportions.observed, proportions.predicted].map((shares) =>
    add(shares, likelihoodConstant),
  );
  const counts = mul(
    observed,
    perBin(proportions, (sample) => sampleSizes[sample] * weights[sample]),
  );
  return sub(sum(mul(counts, log(add(observed, least)))), sum(mul(counts, log(add(predicted, least)))));
}

/**
 * The robust normal form of Fournier et al. (1998). With I bins, the variance of a proportion is
 * (p̂(1 − p̂) + 0.1/I) / min(n, 1000), and 0.01 is added to each bin's likelihood to tame outliers.
 */
function robust(
  proportions: Proportions,
  { observedVariance, likelihoodConstant = 0.01 }: CompositionSettings,
): Tensor {
  const { observed, predicted, sampleSizes, weights, bins } = proportions;
  const shares = observedVariance ? observed : predicted;
  const spread = add(
    mul(shares, complement(shares)),
    perBin(proportions, (sample) => 0.1 / bins[sample]),
  );
  const variance = div(
    spread,
    perBin(proportions, (sample) => Math.min(sampleSizes[sample], observedVariance ? Infinity : 1000)),
  );
  const kernel = log(add(exp(div(square(sub(observed, predicted)), mul(-2, variance))), likelihoodConstant));
  return sum(
    mul(
      perBin(proportions, (sample) => weights[sample]),
      sub(mul(0.5, log(mul(2 * Math.PI, variance))), kernel),
    ),
  );
}

/** The whole Dirichlet-multinomial, for counts n·p and Dirichlet parameters concentration·p̂. */
function dirichletMultinomial(proportions: Proportions, { likelihoodConstant = 0 }: CompositionSettings): Tensor {
  const { observed, predicted, sampleSizes, weights, concentration = constant(sampleSizes) } = proportions;
  const sizes = constant(sampleSizes);
  const counts = mul(
    observed,
    perBin(proportions, (sample) => sampleSizes[sample]),
  );
  const samples = Array.from(repeated([...sampleSizes.keys()], proportions.bins));
  const shapes = add(mul(gather(concentration, samples), add(predicted, least)), likelihoodConstant);
  const ofSamples = sub(lgamma(add(sizes, concentration)), add(lgamma(concentration), lgamma(add(sizes, 1))));
  const ofBins = sub(add(lgamma(shapes), lgamma(add(counts, 1))), lgamma(add(counts, shapes)));
  return add(
    sum(mul(ofSamples, constant(weights))),
    sum(
      mul(
        ofBins,
        perBin(proportions, (sample) => weights[sample]),
      ),
    ),
  );
}

const likelihoods = {
  multinomial,
  robust,
  'dirichlet-multinomial': dirichletMultinomial,
  'logistic-normal': logisticNormal,
};

export function compositionObjective(settings: CompositionSettings, proportions: Proportions): Tensor {
  const { distribution = 'multinomial', weight = 1 } = settings;
  return weight * total(proportions.weights) === 0
    ? constant(0)
    : mul(weight, likelihoods[distribution](proportions, settings));
}
