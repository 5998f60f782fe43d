import fc from 'fast-check';
import { CholeskyDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { cholesky, invertFactor, solveCholesky } from '../../src/numerics/cholesky.js';
import { multiplierOf, quadraticForms } from '../../src/numerics/dense.js';
import { randomStream } from '../../src/numerics/random.js';
import { semidefiniteInverse } from '../../src/numerics/semidefinite.js';

function randomMatrix(rows: number, columns: number, seed: number) {
  const random = randomStream(seed);
  return Matrix.rand(rows, columns, { random: () => random.normal(0, 1) });
}

const flat = (matrix: Matrix) => Float64Array.from(matrix.to1DArray());
const distance = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

describe('dense algebra', () => {
  it('agrees with ml-matrix at sizes that end anywhere in a tile or a panel', () => {
    const property = fc.property(fc.integer({ min: 1, max: 150 }), fc.nat(), (size, seed) => {
      const root = randomMatrix(size, size, seed);
      const matrix = root.mmul(root.transpose()).div(size).add(Matrix.eye(size));
      const factor = cholesky(flat(matrix), size)!;
      expect(distance(factor, flat(new CholeskyDecomposition(matrix).lowerTriangularMatrix))).toBeLessThan(1e-12);
      expect(distance(invertFactor(factor.slice(), size), flat(inverse(matrix)))).toBeLessThan(1e-12);

      const vectors = randomMatrix(1 + (seed % 70), size, seed + 1);
      const forms = quadraticForms(flat(matrix), { values: flat(vectors), rows: vectors.rows, columns: size });
      expect(distance(forms, vectors.mmul(matrix).mmul(vectors.transpose()).diag())).toBeLessThan(1e-9);

      const solution = flat(matrix.mmul(vectors.getRowVector(0).transpose()));
      solveCholesky(factor, size, solution);
      expect(distance(solution, vectors.getRow(0))).toBeLessThan(1e-11);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it.each([30, 2100])('multiplies by a matrix of %i rows', (rows) => {
    // Row i is all i, and the vector is 0, 1, 2, …
    const columns = rows + 1;
    const values = new Float64Array(rows * columns).map((_, place) => Math.floor(place / columns));
    const product = multiplierOf({ values, rows, columns })(new Float64Array(columns).map((_, place) => place));
    expect(product).toEqual(new Float64Array(rows).map((_, row) => (row * rows * columns) / 2));
  });

  it('gives no factor of a matrix that is not positive definite', () => {
    expect(cholesky(Float64Array.of(1, 2, 2, 1), 2)).toBeUndefined();
    expect(cholesky(Float64Array.of(1, 0, 0, NaN), 2)).toBeUndefined();
  });
});

describe('semidefiniteInverse', () => {
  const floors = (size: number) => new Float64Array(size).fill(1e-9);

  it('gives a generalised inverse and the null space of a singular matrix', () => {
    const root = randomMatrix(20, 17, 3);
    const matrix = root.mmul(root.transpose());
    const result = semidefiniteInverse(flat(matrix), floors(20));
    const general = Matrix.from1DArray(20, 20, result.inverse);
    expect(distance(flat(matrix.mmul(general).mmul(matrix)), flat(matrix))).toBeLessThan(1e-8);
    expect([result.flat.length, result.falling.length]).toEqual([3, 0]);
    for (const { direction } of result.flat) {
      expect(matrix.mmul(Matrix.columnVector(direction)).norm('frobenius')).toBeLessThan(1e-8);
    }
  });

  it('finds a flat direction that hardly involves its last variable', () => {
    // Curvature 1e-12 along (1, -1, 0.001), and about 1 across it.
    const direction = Matrix.columnVector([1, -1, 0.001]);
    const matrix = Matrix.eye(3).sub(direction.mmul(direction.transpose()).mul((1 - 1e-12) / 2.000001));
    expect(semidefiniteInverse(flat(matrix), floors(3)).flat).toHaveLength(1);
  });

  it('gives the way down from a saddle', () => {
    const { falling } = semidefiniteInverse(Float64Array.of(1, 2, 2, 1), floors(2));
    expect(falling).toMatchObject([{ curvature: -3, direction: Float64Array.of(-2, 1) }]);
  });

  it('calls no saddle flat, though each of its variables alone is', () => {
    expect(semidefiniteInverse(Float64Array.of(0, 1, 1, 0), floors(2)).falling).not.toHaveLength(0);
  });
});
