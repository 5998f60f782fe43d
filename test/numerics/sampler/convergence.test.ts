import { describe, expect, it } from 'vitest';
import { range } from '../../../src/numerics/lists.js';
import { randomStream } from '../../../src/numerics/random.js';
import { convergenceOf } from '../../../src/numerics/sampler/convergence.js';

function chainsOf({ correlation = 0, change = (value) => value }) {
  return range(0, 3).map((chain) => {
    const random = randomStream(5, chain);
    let value = random.normal();
    return Float64Array.from({ length: 5000 }, (_, draw) => {
      value = correlation * value + Math.sqrt(1 - correlation ** 2) * random.normal();
      return change(value, chain, draw);
    });
  });
}

describe('convergenceOf', () => {
  it.each([0, 0.8, -0.3])('gives n(1 − ρ)/(1 + ρ) for an autoregression with ρ = %s', (correlation) => {
    const { rHat, effectiveSize } = convergenceOf(chainsOf({ correlation }));
    expect(rHat).toBeLessThan(1.01);
    expect(Math.abs(effectiveSize / ((20_000 * (1 - correlation)) / (1 + correlation)) - 1)).toBeLessThan(0.15);
  });

  it.each([
    ['one chain lies elsewhere', (value, chain) => value + (chain === 0 ? 1 : 0)],
    ['one chain is wider', (value, chain) => value * (chain === 0 ? 3 : 1)],
    ['all chains drift', (value, _chain, draw) => value + draw / 2500],
  ])('sees when %s', (_name, change) => {
    expect(convergenceOf(chainsOf({ change })).rHat).toBeGreaterThan(1.05);
  });

  it('gives the same effective size on any rising scale', () => {
    const { effectiveSize } = convergenceOf(chainsOf({ correlation: 0.5, change: (value) => Math.exp(5 * value) }));
    expect(effectiveSize).toBe(convergenceOf(chainsOf({ correlation: 0.5 })).effectiveSize);
  });

  it('gives nothing for a constant, or for NaN', () => {
    expect(convergenceOf([new Float64Array(10).fill(2)])).toBeUndefined();
    expect(convergenceOf([Float64Array.of(1, 2, NaN, 4)])).toBeUndefined();
  });
});
