/** Cholesky's factorisation A = L·Lᵀ of a symmetric, row-major matrix, and what follows from it. */
import { addScaled, dot, forEachTile, multiplyTile, tileSize } from './dense.js';

/**
 * Decides on a pivot, which is the square of L's next diagonal entry. It gives the pivot to use, or 0 to leave that row
 * and column out of the matrix, or NaN to give up.
 */
export type PivotRule = (pivot: number, place: number) => number;

const onlyPositive: PivotRule = (pivot) => (pivot > 0 ? pivot : NaN);

/**
 * L, with zeros above its diagonal, or nothing if the matrix is not positive definite. Only the lower triangle is read.
 * A row that the rule leaves out keeps its entries, and has zeros on the diagonal and down its column. L is written into
 * `values`, which must hold zeros.
 */
export function cholesky(
  matrix: Float64Array,
  size: number,
  rule = onlyPositive,
  values: Float64Array = new Float64Array(size * size),
): Float64Array | undefined {
  const factor = { values, rows: size, columns: size };
  const sums = new Float64Array(tileSize ** 2);
  let failed = false;
  forEachTile(size, size, (row, column) => {
    if (column > row || failed) return;
    multiplyTile(factor, factor, { row, column, from: 0, to: column }, sums);
    for (let i = row; i < Math.min(size, row + tileSize); i++) {
      for (let j = column; j < Math.min(i + 1, column + tileSize); j++) {
        let rest = matrix[i * size + j] - sums[(i - row) * tileSize + j - column];
        for (let k = column; k < j; k++) rest -= values[i * size + k] * values[j * size + k];
        if (j < i) values[i * size + j] = over(rest, values[j * size + j]);
        else failed ||= !Number.isFinite((values[i * size + i] = Math.sqrt(rule(rest, i))));
      }
    }
  });
  return failed ? undefined : values;
}

function over(value: number, diagonal: number): number {
  return diagonal === 0 ? 0 : value / diagonal;
}

/** Solves L·x = b in place. */
export function solveLower(factor: Float64Array, size: number, vector: Float64Array): void {
  for (let i = 0; i < size; i++) {
    vector[i] = over(vector[i] - dot(factor, vector, i * size, i), factor[i * size + i]);
  }
}

/** Solves Lᵀ·x = b in place. */
export function solveUpper(factor: Float64Array, size: number, vector: Float64Array): void {
  for (let i = size - 1; i >= 0; i--) {
    vector[i] = over(vector[i], factor[i * size + i]);
    if (vector[i] !== 0) addScaled(vector, -vector[i], factor, i * size, i);
  }
}

/** Solves A·x = b in place. */
export function solveCholesky(factor: Float64Array, size: number, vector: Float64Array): void {
  solveLower(factor, size, vector);
  solveUpper(factor, size, vector);
}

/** Replaces L by L⁻ᵀ, which is upper triangular. A band of its rows needs no earlier rows of L, and takes the place of its own. */
function invertAndTranspose(factor: Float64Array, size: number): void {
  const values = new Float64Array(tileSize * size);
  const band = { values, rows: tileSize, columns: size };
  const lower = { values: factor, rows: size, columns: size };
  const sums = new Float64Array(tileSize ** 2);
  forEachTile(size, size, (row, column) => {
    if (column < row) return;
    multiplyTile(band, lower, { row: 0, column, from: row, to: column }, sums);
    for (let i = row; i < Math.min(size, row + tileSize); i++) {
      for (let j = Math.max(i, column); j < Math.min(size, column + tileSize); j++) {
        let rest = Number(i === j) - sums[(i - row) * tileSize + j - column];
        for (let k = column; k < j; k++) rest -= values[(i - row) * size + k] * factor[j * size + k];
        values[(i - row) * size + j] = over(rest, factor[j * size + j]);
      }
    }
    if (column + tileSize < size) return;
    factor.set(values.subarray(0, (size - row) * size), row * size);
    values.fill(0);
  });
}

/** Replaces L by A⁻¹, with zeros in the rows and columns that were left out. No tile is read after it is written. */
export function invertFactor(factor: Float64Array, size: number): Float64Array {
  invertAndTranspose(factor, size);
  const upper = { values: factor, rows: size, columns: size };
  const sums = new Float64Array(tileSize ** 2);
  forEachTile(size, size, (row, column) => {
    if (column > row) return;
    multiplyTile(upper, upper, { row, column, from: row, to: size }, sums);
    for (let i = row; i < Math.min(size, row + tileSize); i++) {
      for (let j = column; j < Math.min(i + 1, column + tileSize); j++) {
        factor[i * size + j] = factor[j * size + i] = sums[(i - row) * tileSize + j - column];
      }
    }
  });
  return factor;
}
