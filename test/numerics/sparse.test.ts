import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, it } from 'vitest';
import { range } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { findPattern, isComplete, isDense, readMatrix } from '../../src/numerics/sparse/pattern.js';

const productWith = (matrix) => (vector) =>
  Float64Array.from(matrix.mmul(Matrix.columnVector([...vector])).to1DArray());

/** B·Bᵀ + I, where B has some of the entries within `reach` below its diagonal. */
function banded(size: number, reach: number, seed: number) {
  const random = randomStream(seed, 0);
  const entry = (i, j) => (j <= i && i - j <= reach && random.normal() > -0.3 ? random.normal() : 0);
  const root = new Matrix(range(1, size).map((i) => range(1, size).map((j) => entry(i, j))));
  return root.mmul(root.transpose()).add(Matrix.eye(size));
}

it('reads, solves and inverts banded matrices as ml-matrix does dense ones', () => {
  const cases = fc.tuple(fc.integer({ min: 1, max: 50 }), fc.nat(9), fc.nat());
  fc.assert(
    fc.property(cases, ([size, reach, seed]) => {
      const matrix = banded(size, reach, seed);
      const pattern = findPattern(size, productWith(matrix));
      const { envelope, entries } = pattern;
      const factor = readMatrix(pattern, productWith(matrix));
      expect(envelope.factor(factor)).toBe(-1);

      const expected = inverse(matrix);
      const subset = new Float64Array(envelope.length);
      envelope.invert(factor, subset);
      const gaps = entries.flatMap((rows, j) =>
        rows.map((i) => Math.abs(subset[envelope.placeOf(i, j)] - expected.get(i, j))),
      );
      expect(Math.max(...gaps)).toBeLessThan(1e-11);
      const solved = new Float64Array(size).fill(1);
      envelope.solve(factor, solved);
      expect([...solved]).toEqual(expected.sum('row').map((sum) => expect.closeTo(sum, 10)));
    }),
    { seed: 1973, numRuns: 40 },
  );
});

const secondDifferences = (size) =>
  new Matrix(range(1, size).map((i) => range(1, size).map((j) => [2, -1][Math.abs(i - j)] ?? 0)));

it('takes three products for a tridiagonal matrix of any size, whose determinant is its size plus 1', () => {
  const times = productWith(secondDifferences(80));
  const pattern = findPattern(80, times);
  expect(pattern.colours).toHaveLength(3);
  const factor = readMatrix(pattern, times);
  pattern.envelope.factor(factor);
  expect(2 * pattern.envelope.halfLogDeterminant(factor)).toBeCloseTo(Math.log(81), 11);
});

it('notices an entry that its pattern lacks, and finds it', () => {
  const matrix = secondDifferences(80);
  const narrow = findPattern(80, productWith(matrix));
  const times = productWith(matrix.set(70, 65, 1e-7).set(65, 70, 1e-7));
  expect(isComplete(narrow, readMatrix(narrow, times), times)).toBe(false);
  const wide = findPattern(80, times, narrow);
  expect(wide.entries[65]).toContain(70);
  expect(isDense(wide)).toBe(false);
});

it('names the row at which a matrix is not positive definite', () => {
  const times = productWith(secondDifferences(20).set(12, 12, 0.5));
  const pattern = findPattern(20, times);
  expect(pattern.envelope.factor(readMatrix(pattern, times))).toBe(12);
});
