import {
  add,
  concat,
  constant,
  cumsum,
  div,
  gather,
  mul,
  reshape,
  segmentSum,
  slice,
  sub,
  transpose,
  zeros,
  type Operand,
  type Tensor,
} from '../tensor/index.js';
import { endToEnd, range, runsOf } from './lists.js';

/** A constant whose entries are a function of their position. */
export function tabulate(shape: readonly number[], entry: (...position: number[]) => number | boolean): Tensor {
  const values = new Float64Array(shape.reduce((size, length) => size * length, 1));
  const position = shape.map(() => 0);
  for (let flat = 0; flat < values.length; flat++) {
    values[flat] = Number(entry(...position));
    for (let axis = shape.length - 1; axis >= 0 && ++position[axis] === shape[axis]; axis--) position[axis] = 0;
  }
  return constant(values, shape);
}

export function identity(size: number): Tensor {
  return tabulate([size, size], (row, column) => row === column);
}

/** The product of the factors that are given. 1 if there are none. */
export function product(...factors: (Operand | undefined)[]): Operand {
  const given = factors.filter((factor): factor is Operand => factor !== undefined && factor !== 1);
  return given.length === 0 ? 1 : given.reduce((left, right) => mul(left, right));
}

/** One position along an axis, without that axis. */
export function pick(tensor: Tensor, position: number, axis = 0): Tensor {
  return reshape(
    slice(tensor, axis, position, 1),
    tensor.shape.filter((_, other) => other !== axis),
  );
}

/** Sums the last axis into bins. Entries whose bin is −1 are dropped. */
export function sumInto(values: Tensor, places: number[], count: number): Tensor {
  const leading = values.shape.slice(0, -1);
  if (places.length === count && places.every((bin, place) => bin === place)) return values;
  const columns = transpose(reshape(values, [-1, places.length]), [1, 0]);
  const summed = segmentSum(
    columns,
    places.map((bin) => (bin < 0 ? count : bin)),
    count + 1,
  );
  return reshape(transpose(slice(summed, 0, 0, count), [1, 0]), [...leading, count]);
}

/** For each entry of a vector, the sum of those before it with the same owner. An owner's entries are neighbours. */
export function sumsBefore(values: Tensor, owners: readonly number[]): Tensor {
  const runs = runsOf(owners);
  const width = runs.reduce((most, { length }) => Math.max(most, length), 0);
  // A row for each owner, which starts with a zero.
  const shifted = runs.map(({ start, length }) =>
    range(0, width - 1).map((step) => (step > 0 && step < length ? start + step : 0)),
  );
  const table = reshape(gather(concat([zeros([1]), values], 0), endToEnd(shifted)), [runs.length, width]);
  const places = runs.map(({ length }, row) => range(row * width, row * width + length - 1));
  return gather(reshape(cumsum(table, 1), [-1]), endToEnd(places));
}

/** `chosen` where the mask is true and `other` elsewhere, along one axis. Both must be finite. */
export function blend(mask: readonly boolean[], chosen: Operand, other: Operand): Operand {
  if (mask.every(Boolean)) return chosen;
  if (!mask.some(Boolean)) return other;
  return add(mul(chosen, constant(mask.map(Number))), mul(other, constant(mask.map((flag) => Number(!flag)))));
}

/**
 * Solves `matrix · x = right` for a batch of small systems: [batch, n, n] and [batch, n]. Gauss-Jordan elimination
 * without pivoting, which suits the diagonally dominant matrices of survival and renewal.
 */
export function solveSmall(matrix: Tensor, right: Tensor): Tensor {
  const [batch, size] = right.shape;
  let system = concat([matrix, reshape(right, [batch, size, 1])], 2);
  for (let pivot = 0; pivot < size; pivot++) {
    const row = slice(system, 1, pivot, 1);
    const column = sub(
      slice(system, 2, pivot, 1),
      tabulate([size, 1], (position) => position === pivot),
    );
    system = sub(system, mul(column, div(row, slice(row, 2, pivot, 1))));
  }
  return pick(system, size, 2);
}
