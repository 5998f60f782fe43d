import { add, concat, constant, contract, mul, slice, type Tensor } from '../../tensor/index.js';
import { cholesky, solveUpper } from '../cholesky.js';
import { addScaled, dot, multiplierOf } from '../dense.js';
import { range } from '../lists.js';
import type { Axis } from './jumps.js';
import { outerEigenpairs, type Eigenpair } from './lanczos.js';

/**
 * x = centre + W·C·z, where z is about uncorrelated, with sd 1. W is diagonal for the first coordinates, and upper
 * triangular for the rest. C stretches the few directions that this leaves far too wide or too narrow.
 */
export interface Whitening {
  centre: Float64Array;
  /** W's diagonal part. */
  scales: Float64Array;
  /** The rows of its triangular part, each from its diagonal on. */
  rows: Float64Array[];
  /** Of the Hessian in the coordinates that W gives. */
  outliers: Eigenpair[];
}

/** W is multiplied in bands of this many rows, which leaves out nearly all of its zeros. */
const bandRows = 32;

/** Up to this size a whole triangle costs little beside a gradient. */
const smallSize = 400;

/** An outlier's curvature is off by more than this factor. With more of them than that, a whole triangle is used. */
const outlying = 3;
const mostOutliers = 80;

/** A matrix and its Cholesky factor, with the least ridge that makes it positive definite. */
function ridged(given: Float64Array, size: number): { matrix: Float64Array; factor: Float64Array } {
  for (let ridge = 0; ridge < 1e12; ridge = Math.max(1e-2, ridge * 10)) {
    const matrix = given.slice();
    for (let i = 0; i < size; i++) matrix[i * size + i] += ridge;
    // A pivot that is only rounding error would make a direction without curvature endlessly wide.
    const factor = cholesky(matrix, size, (pivot, i) => (pivot > 1e-12 * matrix[i * size + i] ? pivot : NaN));
    if (factor) return { matrix, factor };
  }
  throw new Error('The Hessian is not finite.');
}

/** The rows of L⁻ᵀ. */
function inverseRows(lower: Float64Array, size: number): Float64Array[] {
  const rows = range(0, size - 1).map((row) => new Float64Array(size - row));
  const solved = new Float64Array(size);
  for (let column = 0; column < size; column++) {
    solved.fill(0)[column] = 1;
    solveUpper(lower, size, solved);
    for (let row = 0; row <= column; row++) rows[row][column - row] = solved[row];
  }
  return rows;
}

/** The whitening whose first `loose` coordinates are only scaled. */
function sparseWhitening(centre: Float64Array, hessian: Float64Array, loose: number): Whitening {
  const size = centre.length;
  const rest = size - loose;
  const corner = new Float64Array(rest * rest).map(
    (_, place) => hessian[(loose + Math.floor(place / rest)) * size + loose + (place % rest)],
  );
  const scales = new Float64Array(loose).map((_, axis) => hessian[axis * size + axis] ** -0.5);
  const rows = inverseRows(ridged(corner, rest).factor, rest);
  const curve = multiplierOf({ values: hessian, rows: size, columns: size });

  function whitenedHessianTimes(white: Float64Array): Float64Array {
    const gradient = curve(
      white.map((entry, axis) => (axis < loose ? entry * scales[axis] : dot(rows[axis - loose], white.subarray(axis)))),
    );
    const result = gradient.map((entry, axis) => (axis < loose ? entry * scales[axis] : 0));
    rows.forEach((row, place) => addScaled(result.subarray(loose + place), gradient[loose + place], row));
    return result;
  }

  const wanted = (value: number): boolean => value > outlying || value < 1 / outlying;
  const outliers = outerEigenpairs(whitenedHessianTimes, { size, steps: 3 * mostOutliers, wanted });
  return { centre, scales, rows, outliers };
}

/**
 * The whitening of the normal distribution with this centre and this Hessian of its negative log density. The first
 * `loose` coordinates are expected to be little correlated with any other.
 */
export function whiteningOf(centre: Float64Array, hessian: Float64Array, loose = 0): Whitening {
  const size = centre.length;
  const { matrix, factor } = ridged(hessian, size);
  if (size > smallSize && loose > 2 * mostOutliers) {
    const sparse = sparseWhitening(centre, matrix, loose);
    if (sparse.outliers.length <= mostOutliers && sparse.outliers.every(({ value }) => value > 0)) return sparse;
  }
  return { centre, scales: new Float64Array(0), rows: inverseRows(factor, size), outliers: [] };
}

function withOutliers(outliers: readonly Eigenpair[], white: Tensor): Tensor {
  if (outliers.length === 0) return white;
  const directions = constant(
    outliers.flatMap(({ vector }) => [...vector]),
    [outliers.length, white.shape[0]],
  );
  const stretches = constant(outliers.map(({ value }) => value ** -0.5 - 1));
  return add(white, contract('rc,r->c', directions, mul(stretches, contract('rc,c->r', directions, white))));
}

/** x from z. It is traced with the density, and so runs in the compiled kernels. */
export function unwhitened({ centre, scales, rows, outliers }: Whitening, white: Tensor): Tensor {
  const stretched = withOutliers(outliers, white);
  const bands = range(0, Math.ceil(rows.length / bandRows) - 1).map((place) => {
    const own = rows.slice(place * bandRows, (place + 1) * bandRows);
    const columns = own[0].length;
    const band = new Float64Array(own.length * columns);
    own.forEach((entries, row) => band.set(entries, row * columns + row));
    const reached = slice(stretched, 0, centre.length - columns, columns);
    return contract('rc,c->r', constant(band, [own.length, columns]), reached);
  });
  const scaled = scales.length > 0 ? [mul(constant(scales), slice(stretched, 0, 0, scales.length))] : [];
  return add(constant(centre), concat([...scaled, ...bands], 0));
}

/** One coordinate of x, less its centre, in terms of z. It must be one of those that W's triangle covers. */
export function axisOf({ centre, scales, rows, outliers }: Whitening, coordinate: number): Axis {
  const [reader, direction] = [new Float64Array(centre.length), new Float64Array(centre.length)];
  reader.set(rows[coordinate - scales.length], coordinate);
  for (let axis = coordinate; axis >= scales.length; axis--) {
    const row = rows[axis - scales.length];
    direction[axis] = (Number(axis === coordinate) - dot(row, direction.subarray(axis))) / row[0];
  }
  for (const { value, vector } of outliers) {
    addScaled(reader, (value ** -0.5 - 1) * dot(vector, reader), vector);
    addScaled(direction, (value ** 0.5 - 1) * dot(vector, direction), vector);
  }
  return { reader, direction };
}
