import { mean, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { range } from '../../../src/numerics/lists.js';
import { randomStream } from '../../../src/numerics/random.js';
import { runChain } from '../../../src/numerics/sampler/chain.js';
import { convergenceOf } from '../../../src/numerics/sampler/convergence.js';
import { jump } from '../../../src/numerics/sampler/jumps.js';
import { pointAt } from '../../../src/numerics/sampler/leapfrog.js';
import { fitMixture } from '../../../src/numerics/sampler/mixture.js';
import { transition } from '../../../src/numerics/sampler/nuts.js';
import { proposalsFrom } from '../../../src/numerics/sampler/proposals.js';
import { boundedSlope, toBounded, toUnbounded, traceBounded } from '../../../src/numerics/sampler/unbounded.js';
import { warmUp } from '../../../src/numerics/sampler/warm-up.js';
import { unwhitened, whiteningOf } from '../../../src/numerics/sampler/whitening.js';
import { pick, tabulate } from '../../../src/numerics/tensor-algebra.js';
import {
  add,
  addN,
  compileFunction,
  compileObjective,
  contract,
  exp,
  log,
  mul,
  neg,
  slice,
  square,
  sub,
  sum,
} from '../../../src/tensor/index.js';

function wholeBlock(size) {
  const units = range(0, size - 1).map((axis) => new Float64Array(size).fill(1, axis, axis + 1));
  return units.map((unit) => ({ reader: unit, direction: unit }));
}

function sample(size, potential, { jumping = false, ...changes } = {}) {
  const target = compileObjective(size, potential);
  const blocks = jumping ? [wholeBlock(size)] : [];
  const settings = {
    iterations: 200,
    settling: 30,
    draws: 1000,
    targetAcceptance: 0.8,
    maxDepth: 10,
    joint: Math.min(size, 3),
    blocks,
    ...changes,
  };
  const starts = range(1, 2).map((chain) => warmUp(target, { ...settings, random: randomStream(2, chain) }));
  const proposals = proposalsFrom(
    starts.map(({ surveys }) => surveys),
    randomStream(3),
  );
  return starts.map((start, chain) =>
    runChain(target, start, { ...settings, proposals, random: randomStream(1, chain) }),
  );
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

/** x is standard normal, and y is x² with an error of sd 0.2. */
const ridge = (x) => add(mul(0.5, square(pick(x, 0))), mul(12.5, square(sub(pick(x, 1), square(pick(x, 0))))));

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
    const chains = sample(70, (white) => potential(unwhitened(whitening, white)), { draws: 500 });
    const inverse = compileFunction({ white: 70 }, ({ white }) => ({ x: unwhitened(whitening, white) }));
    for (const draw of chains.flatMap(({ draws }) => draws)) draw.position = inverse.run({ white: draw.position }).x;
    expectMean(chains, (x) => x[69], 3);
    expectMean(chains, (x) => (x[0] - 3) ** 2, 4);
    expectMean(chains, (x) => (x[63] - 3) * (x[65] - 3), 4 * 0.81);
    expect(mean(chains[0].draws.map(({ gradients }) => gradients))).toBeLessThanOrEqual(15);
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
    const unbounded = (free) => {
      const { values, logJacobian } = traceBounded(free, bounds);
      return sub(potential(values), logJacobian);
    };
    const chains = sample(5, unbounded, { draws: 2000 });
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

  it('recovers a thin curved ridge, with jumps along it', () => {
    const chains = sample(2, ridge, { jumping: true, iterations: 400, draws: 2000 });
    expectMean(chains, (x) => x[0], 0);
    expectMean(chains, (x) => x[1], 1);
    expectMean(chains, (x) => (x[1] - x[0] ** 2) ** 2, 0.04);
  });

  it('gives two modes their weights, though each warm-up stays in one', () => {
    // A quarter of the mass is normal about −5 with sd 0.5, and the rest about 5 with sd 1.
    const bell = (x, centre, sd) => mul(1 / sd, exp(mul(-0.5 / sd ** 2, square(sub(x, centre)))));
    const target = compileObjective(1, (x) => neg(log(sum(add(bell(x, -5, 0.5), mul(3, bell(x, 5, 1)))))));
    const settings = { blocks: [wholeBlock(1)], targetAcceptance: 0.8, maxDepth: 5, joint: 0 };
    const starts = range(1, 6).map((seed) =>
      warmUp(target, { ...settings, iterations: 150, random: randomStream(seed) }),
    );
    const apart = [-1, 1].map((side) => starts.find(({ surveys }) => surveys[0].points.every(([x]) => x * side > 0)));
    const proposals = proposalsFrom(
      apart.map(({ surveys }) => surveys),
      randomStream(1),
    );
    const chains = apart.map((start, chain) =>
      runChain(target, start, { ...settings, proposals, settling: 20, draws: 2000, random: randomStream(7, chain) }),
    );
    expectMean(chains, (x) => Number(x[0] < 0), 0.25);
    expectMean(chains, (x) => x[0] ** 2, 25 + 0.25 * 0.25 + 0.75);
  });
});

describe('a move from exact draws', () => {
  const random = randomStream(1);

  /** As many enter the region as leave it, and enough of them to tell. */
  function expectBalance(pairs, isInside) {
    const count = (was) => pairs.filter(([from, to]) => isInside(from) === was && isInside(to) !== was).length;
    const [left, entered] = [count(true), count(false)];
    expect(left).toBeGreaterThan(100);
    expect(Math.abs(left - entered)).toBeLessThan(3.5 * Math.sqrt(left + entered));
  }

  it('keeps a funnel as it is, and halves its steps in the neck in place of diverging', () => {
    // v is normal with sd 1.5, and two others are normal with variance e^v.
    const target = compileObjective(3, (x) => {
      const v = pick(x, 0);
      return addN([mul(square(v), 1 / 4.5), v, mul(0.5, mul(exp(neg(v)), sum(square(slice(x, 0, 1, 2)))))]);
    });
    const moves = range(1, 12000).map(() => {
      const v = random.normal(0, 1.5);
      const from = Float64Array.of(v, random.normal(0, Math.exp(v / 2)), random.normal(0, Math.exp(v / 2)));
      return { from, ...transition(target, pointAt(target, from), { random, stepSize: 0.6, maxDepth: 4 }) };
    });
    const pairs = moves.map(({ from, point }) => [from, point.position]);
    for (const limit of [-2.5, -1, 1]) expectBalance(pairs, ([v]) => v < limit);
    expect(moves.filter(({ divergent }) => divergent)).toEqual([]);
  });

  it('keeps a curved ridge as it is, by jumps from a mixture that fits it badly', () => {
    const target = compileObjective(2, ridge);
    const mixture = fitMixture(
      range(1, 200).map(() => Float64Array.of(random.normal(0.5), random.gamma(1))),
      3,
      random,
    );
    const proposals = [
      { block: 0, tries: 5, mixture: mixture.map((each) => ({ ...each, weight: 1 / mixture.length })) },
    ];
    const pairs = range(1, 6000).map(() => {
      const x = random.normal();
      const from = Float64Array.of(x, random.normal(x ** 2, 0.2));
      return [from, jump(target, from, { blocks: [wholeBlock(2)], proposals, random })];
    });
    for (const isInside of [([x]) => x < 0, ([, y]) => y > 1, ([x, y]) => Math.abs(y - x ** 2) > 0.2])
      expectBalance(pairs, isInside);
  });
});
