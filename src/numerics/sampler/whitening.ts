import { add, concat, constant, contract, slice, type Tensor } from '../../tensor/index.js';
import { cholesky, solveUpper } from '../cholesky.js';
import { dot } from '../dense.js';
import { range } from '../lists.js';

/** x = centre + W·z, with W upper triangular. If W·Wᵀ is the covariance of x, then z is uncorrelated, with sd 1. */
export interface Whitening {
  centre: Float64Array;
  /** The rows of W, each from its diagonal on, end to end. */
  factor: Float64Array;
}

/** W is multiplied in bands of this many rows, which leaves out nearly all of its zeros. */
const bandRows = 64;

function rowOf({ centre: { length: size }, factor }: Whitening, row: number): Float64Array {
  const start = row * size - (row * (row - 1)) / 2;
  return factor.subarray(start, start + size - row);
}

/** The Cholesky factor of a matrix, with the least ridge that makes it positive definite. */
function ridgedCholesky(matrix: Float64Array, size: number): Float64Array {
  for (let ridge = 0; ridge < 1e12; ridge = Math.max(1e-2, ridge * 10)) {
    const ridged = matrix.slice();
    for (let i = 0; i < size; i++) ridged[i * size + i] += ridge;
    // A pivot that is only rounding error would make a direction without curvature endlessly wide.
    const factor = cholesky(ridged, size, (pivot, i) => (pivot > 1e-12 * ridged[i * size + i] ? pivot : NaN));
    if (factor) return factor;
  }
  throw new Error('The Hessian is not finite.');
}

/** The whitening of the normal distribution with this centre and this Hessian of its negative log density. */
export function whiteningOf(centre: Float64Array, hessian: Float64Array): Whitening {
  const size = centre.length;
  const lower = ridgedCholesky(hessian, size);
  const whitening = { centre, factor: new Float64Array((size * (size + 1)) / 2) };
  const rows = range(0, size - 1).map((row) => rowOf(whitening, row));
  const solved = new Float64Array(size);
  for (let column = 0; column < size; column++) {
    solved.fill(0)[column] = 1;
    solveUpper(lower, size, solved);
    for (let row = 0; row <= column; row++) rows[row][column - row] = solved[row];
  }
  return whitening;
}

/** x from z. */
export function unwhiten(whitening: Whitening, white: Float64Array): Float64Array {
  return whitening.centre.map((centre, row) => centre + dot(rowOf(whitening, row), white.subarray(row)));
}

/** A function of x as a function of z. The product is traced with it, and so runs in the compiled kernels. */
export function whitened(potential: (position: Tensor) => Tensor, whitening: Whitening): (white: Tensor) => Tensor {
  const size = whitening.centre.length;

  function bandTimes(first: number, white: Tensor): Tensor {
    const [rows, columns] = [Math.min(bandRows, size - first), size - first];
    const band = new Float64Array(rows * columns);
    for (let row = 0; row < rows; row++) band.set(rowOf(whitening, first + row), row * columns + row);
    return contract('rc,c->r', constant(band, [rows, columns]), slice(white, 0, first, columns));
  }

  return (white) => {
    const bands = range(0, Math.ceil(size / bandRows) - 1).map((band) => bandTimes(band * bandRows, white));
    return potential(add(constant(whitening.centre), concat(bands, 0)));
  };
}
