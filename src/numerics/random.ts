import { randomBeta, randomBinomial, randomGamma, randomNormal, randomPoisson } from 'd3-random';
import seedrandom from 'seedrandom';

/** A reproducible stream of random draws. */
export interface Random {
  /** Uniform from `low` (included) to `high` (left out). */
  uniform(low?: number, high?: number): number;
  normal(mean?: number, sd?: number): number;
  /** Student's t, with centre 0 and scale 1. */
  studentT(degreesOfFreedom: number): number;
  /** Gamma, with mean `shape × scale`. */
  gamma(shape: number, scale?: number): number;
  beta(alpha: number, beta: number): number;
  poisson(mean: number): number;
  /** Successes in a whole number of trials. */
  binomial(trials: number, probability: number): number;
  /** Counts that add up to a whole number of trials. The weights need not add up to 1. */
  multinomial(trials: number, weights: ArrayLike<number>): number[];
  /** Shares that add up to 1. A concentration of 0 gives a share of 0. */
  dirichlet(concentrations: ArrayLike<number>): number[];
}

/**
 * The stream of one replicate. It depends on its arguments alone, so a replicate draws the same numbers whichever
 * worker runs it, and in whatever order. `replicate` may be a label, to give one replicate several streams.
 */
export function randomStream(seed: number, replicate: number | string = 0): Random {
  const source = seedrandom(`${seed}/${replicate}`);
  const standardNormal = randomNormal.source(source)();
  const gammaOf = randomGamma.source(source);
  const betaOf = randomBeta.source(source);
  const poissonOf = randomPoisson.source(source);
  const binomialOf = randomBinomial.source(source);

  const gamma = (shape: number, scale = 1) => gammaOf(shape, scale)();
  const binomial = (trials: number, probability: number) => binomialOf(trials, probability)();

  /** Each bin is a binomial draw from the trials that the earlier bins left. */
  function multinomial(trials: number, weights: ArrayLike<number>): number[] {
    const weightFrom = Array.from(weights);
    for (let bin = weights.length - 2; bin >= 0; bin--) weightFrom[bin] += weightFrom[bin + 1];
    let left = trials;
    return Array.from(weights, (weight, bin) => {
      const count = left > 0 && weight > 0 ? binomial(left, weight / weightFrom[bin]) : 0;
      left -= count;
      return count;
    });
  }

  /** Gamma(a) = Gamma(a + 1) × U^(1/a), taken in logs because tiny concentrations underflow. */
  function dirichlet(concentrations: ArrayLike<number>): number[] {
    const logs = Array.from(concentrations, (shape) =>
      shape > 0 ? Math.log(gamma(shape + 1)) + Math.log(1 - source()) / shape : -Infinity,
    );
    const largest = Math.max(...logs);
    const draws = logs.map((value) => Math.exp(value - largest));
    const total = draws.reduce((sum, draw) => sum + draw, 0);
    return draws.map((draw) => draw / total);
  }

  return {
    uniform: (low = 0, high = 1) => low + (high - low) * source(),
    normal: (mean = 0, sd = 1) => mean + sd * standardNormal(),
    studentT: (degreesOfFreedom) => standardNormal() / Math.sqrt(gamma(degreesOfFreedom / 2, 2 / degreesOfFreedom)),
    gamma,
    beta: (alpha, beta) => betaOf(alpha, beta)(),
    poisson: (mean) => poissonOf(mean)(),
    binomial,
    multinomial,
    dirichlet,
  };
}
