import { mean, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src/numerics/lists.js';
import { randomStream } from '../../../src/numerics/random.js';
import { runChain } from '../../../src/numerics/sampler/chain.js';
import { convergenceOf } from '../../../src/numerics/sampler/convergence.js';
import { boundedSlope, toBounded, toUnbounded, unboundedPotential } from '../../../src/numerics/sampler/unbounded.js';
import { unwhiten, whitened, whiteningOf } from '../../../src/numerics/sampler/whitening.js';
import { pick, tabulate } from '../../../src/numerics/tensor-algebra.js';
import { addN, compileObjective, contract, log, mul, square, sub, sum } from '../../../src/tensor/index.js';

function sample(size, potential, changes = {}) {
  const target = compileObjective(size, potential);
  const settings = { warmup: 200, draws: 1000, targetAcceptance: 0.8, maxDepth: 10, ...changes };
  return range(1, 2).map((chain) => runChain(target, { ...settings, random: randomStream(1, chain) }));
}

/** The mean of a function of the draws is within four Monte Carlo errors of its expectation. */
function expectMean(chains, valueOf, expected) {
  const values = chains.map(({ draws }) => Float64Array.from(draws, ({ position }) => valueOf(position)));
  const all = values.flatMap((chain) => [...chain]);
  const { effectiveSize, rHat } = convergenceOf(values);
  expect(rHat).toBeLessThan(1.02);
  expect(effectiveSize).toBeGreaterThan(200);
  expect(Math.abs(mean(all) - expected)).toBeLessThan((4 * sampleStandardDeviation(all)) / Math.sqrt(effectiveSize));
}

/** The normal autoregression with correlation 0.9 between neighbours, mean 3 and sd 2. */
function autoregression(size) {
  const precision = (i, j) => {
    const diagonal = i === 0 || i === size - 1 ? 1 : 1.81;
    return (i === j ? diagonal : Math.abs(i - j) === 1 ? -0.9 : 0) / (4 * 0.19);
  };
  const matrix = tabulate([size, size], precision);
  return {
    hessian: Float64Array.from(range(0, size * size - 1), (place) => precision(Math.floor(place / size), place % size)),
    potential: (x) => mul(0.5, sum(mul(sub(x, 3), contract('ij,j->i', matrix, sub(x, 3))))),
  };
}

describe('the no-U-turn sampler', () => {
  it('recovers a correlated normal without a preconditioner', () => {
    const chains = sample(3, autoregression(3).potential);
    expectMean(chains, (x) => x[0], 3);
    expectMean(chains, (x) => (x[1] - 3) ** 2, 4);
    expectMean(chains, (x) => (x[0] - 3) * (x[2] - 3), 4 * 0.81);
  });

  it('recovers a correlated normal in a few steps a draw once it is whitened', () => {
    const { hessian, potential } = autoregression(70);
    const whitening = whiteningOf(new Float64Array(70).fill(3), hessian);
    const chains = sample(70, whitened(potential, whitening), { draws: 500 });
    for (const draw of chains.flatMap(({ draws }) => draws)) draw.position = unwhiten(whitening, draw.position);
    expectMean(chains, (x) => x[69], 3);
    expectMean(chains, (x) => (x[0] - 3) ** 2, 4);
    expectMean(chains, (x) => (x[63] - 3) * (x[65] - 3), 4 * 0.81);
    expect(mean(chains[0].draws.map(({ steps }) => steps))).toBeLessThanOrEqual(15);
  });

  const bounds = [
    { lower: 2, upper: 6 },
    { lower: 1, upper: Infinity },
    { lower: -Infinity, upper: 5 },
    { lower: -1, upper: 1 },
    { lower: -Infinity, upper: Infinity },
  ];

  it('recovers a bounded beta, a gamma, an exponential with its mode on the bound, and a uniform', () => {
    const potential = (values) => {
      const [beta, gamma, exponential, , normal] = range(0, 4).map((place) => pick(values, place));
      return addN([
        mul(-1, log(sub(beta, 2))),
        mul(-4, log(sub(6, beta))),
        sub(gamma, mul(2, log(sub(gamma, 1)))),
        mul(-2, exponential),
        mul(0.5, square(normal)),
      ]);
    };
    const chains = sample(5, unboundedPotential(potential, bounds), { draws: 2000 });
    const value = (place) => (free) => toBounded(free[place], bounds[place]);
    expectMean(chains, value(0), 2 + (4 * 2) / 7);
    expectMean(chains, (free) => ((value(0)(free) - 2) / 4) ** 2, (2 * 3) / (7 * 8));
    expectMean(chains, value(1), 1 + 3);
    expectMean(chains, value(2), 5 - 0.5);
    expectMean(chains, (free) => value(3)(free) ** 2, 1 / 3);
  });

  it.each(bounds)('inverts the transformation between $lower and $upper, and knows its slope', (limits) => {
    const value = toBounded(0.7, limits);
    expect(toUnbounded(value, limits)).toBeCloseTo(0.7, 12);
    expect(boundedSlope(value, limits)).toBeCloseTo((toBounded(0.70001, limits) - value) / 1e-5, 4);
  });

  it('counts a step into undefined density as a divergence, and never draws there', () => {
    const [{ draws }] = sample(1, (x) => sum(addN([mul(0.5, square(x)), mul(1e-9, log(sub(1, x)))])), { draws: 300 });
    expect(draws.filter(({ divergent }) => divergent).length).toBeGreaterThan(0);
    expect(Math.max(...draws.map(({ position }) => position[0]))).toBeLessThan(1);
  });

  it('whitens a Hessian that has no curvature in one direction', () => {
    const { factor } = whiteningOf(new Float64Array(2), Float64Array.of(1, 1, 1, 1));
    expect(Math.max(...factor.map(Math.abs))).toBeLessThan(100);
  });
});
