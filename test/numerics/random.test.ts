import { describe, expect, it } from 'vitest';
import { randomStream } from '../../src/numerics/random.js';

const COUNT = 10_000;

describe('randomStream', () => {
  it('repeats for one seed and replicate, and differs otherwise', () => {
    const first = (seed, replicate) => randomStream(seed, replicate).uniform();
    expect(first(1, 12)).toBe(first(1, 12));
    expect(new Set([first(1, 12), first(11, 2), first(1, 13), first(2, 12)]).size).toBe(4);
  });

  it.each([
    ['uniform', (random) => random.uniform(2, 5), 3.5, 9 / 12],
    ['normal', (random) => random.normal(1, 2), 1, 4],
    ["Student's t", (random) => random.studentT(10), 0, 10 / 8],
    ['gamma', (random) => random.gamma(0.8, 3), 2.4, 7.2],
    ['beta', (random) => random.beta(2, 6), 0.25, 12 / (64 * 9)],
    ['binomial', (random) => random.binomial(125, 0.3), 37.5, 26.25],
    ['multinomial', (random) => random.multinomial(125, [2, 0, 3, 5])[2], 37.5, 26.25],
    ['Dirichlet', (random) => random.dirichlet([0.5, 0, 1.5, 2])[0], 0.125, (0.125 * 0.875) / 5],
  ])('draws %s with its mean and variance', (_name, draw, mean, variance) => {
    const random = randomStream(7);
    const draws = Array.from({ length: COUNT }, () => draw(random));
    const average = (values) => values.reduce((sum, value) => sum + value) / COUNT;
    expect(Math.abs(average(draws) - mean)).toBeLessThan(4 * Math.sqrt(variance / COUNT));
    expect(Math.abs(average(draws.map((value) => (value - mean) ** 2)) / variance - 1)).toBeLessThan(0.1);
  });

  it('keeps totals, with empty bins and tiny concentrations', () => {
    const random = randomStream(3);
    for (let draw = 0; draw < 100; draw++) {
      const counts = random.multinomial(125, [0.1, 0.2, 0, 0.7, 0]);
      expect([counts[0] + counts[1] + counts[3], counts[2], counts[4]]).toEqual([125, 0, 0]);
      const [a, b] = random.dirichlet([1e-6, 1e-6]);
      expect(a + b).toBeCloseTo(1, 12);
    }
  });
});
