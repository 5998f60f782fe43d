import { describe, expect, it } from 'vitest';
import { dot } from '../../../src/numerics/dense.js';
import { randomStream } from '../../../src/numerics/random.js';
import { axisOf, unwhitened, whiteningOf } from '../../../src/numerics/sampler/whitening.js';
import { compileFunction } from '../../../src/tensor/index.js';

describe('a whitening', () => {
  it('copes with a Hessian that has no curvature in one direction', () => {
    const { rows } = whiteningOf(new Float64Array(2), Float64Array.of(1, 1, 1, 1));
    expect(Math.max(...rows.flatMap((row) => [...row]).map(Math.abs))).toBeLessThan(100);
  });

  describe('of many loose coordinates whose sum is pinned to the last', () => {
    const [size, loose] = [410, 400];
    const sum = new Float64Array(size).fill(0.1, 0, loose).fill(-10, size - 1);
    const hessian = new Float64Array(size * size).map((_, place) => {
      const [i, j] = [Math.floor(place / size), place % size];
      return Number(i === j) + 25 * sum[i] * sum[j];
    });
    const whitening = whiteningOf(new Float64Array(size), hessian, loose);
    const compiled = compileFunction({ white: size }, ({ white }) => ({ x: unwhitened(whitening, white) }));
    const xOf = (white) => compiled.run({ white }).x;

    it('mends the two directions that their scales leave out', () => {
      expect([whitening.scales.length, whitening.outliers.length]).toEqual([loose, 2]);
      for (const { vector } of whitening.outliers) {
        const x = xOf(vector);
        expect(dot(x, x) + 25 * dot(sum, x) ** 2).toBeCloseTo(1, 4);
      }
    });

    it('reads one coordinate, and moves it alone', () => {
      const random = randomStream(1);
      const white = new Float64Array(size).map(() => random.normal());
      const { reader, direction } = axisOf(whitening, size - 1);
      expect(dot(reader, white)).toBeCloseTo(xOf(white)[size - 1], 8);
      xOf(direction).forEach((moved, axis) => expect(moved).toBeCloseTo(Number(axis === size - 1), 8));
    });
  });
});
