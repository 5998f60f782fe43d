import { cholesky, solveCholesky } from '../cholesky.js';
import { addScaled, entriesAt } from '../dense.js';
import { remember } from '../lists.js';
import type { Preconditioner } from './secants.js';

/** An estimate of the Hessian among some variables. */
export interface Block {
  places: readonly number[];
  /** Multiplies a vector over `places`, in place, by its inverse. */
  solve(vector: Float64Array): void;
}

/** A block, and the diagonal for the variables outside it. */
export interface Curvature extends Block {
  /** Positive, with an entry for every variable. */
  diagonal: Float64Array;
}

/** The factor of a symmetric matrix plus the least multiple of `diagonal`, of a few tried, that makes it positive definite. */
export function shiftedCholesky(matrix: Float64Array, diagonal: Float64Array): Float64Array {
  const size = diagonal.length;
  for (let shift = 1e-10; shift < 1e4; shift = Math.max(1e-5, shift * 10)) {
    const factor = cholesky(matrix, size, (pivot, place) =>
      pivot > (-shift * diagonal[place]) / 2 ? pivot + shift * diagonal[place] : NaN,
    );
    if (factor) return factor;
  }
  const factor = new Float64Array(size * size);
  diagonal.forEach((value, place) => (factor[place * size + place] = Math.sqrt(value)));
  return factor;
}

/**
 * Blocking variables of the block takes no new factorisation: with B its inverse and E their unit vectors, the inverse
 * among the others is B − B·E·(Eᵀ·B·E)⁻¹·Eᵀ·B.
 */
export function preconditionerOf({ diagonal, places, solve }: Curvature): Preconditioner {
  const positions = new Map(places.map((place, position) => [place, position]));
  const columns = new Map<number, Float64Array>();
  const columnOf = (position: number): Float64Array =>
    remember(columns, position, () => {
      const column = new Float64Array(places.length);
      column[position] = 1;
      solve(column);
      return column;
    });

  function holdStill(part: Float64Array, held: number[]): void {
    const corner = Float64Array.from(held.flatMap((position) => [...entriesAt(columnOf(position), held)]));
    const factor = cholesky(corner, held.length, (pivot) => (pivot > 0 ? pivot : 0));
    if (!factor) return;
    const forces = entriesAt(part, held);
    solveCholesky(factor, held.length, forces);
    held.forEach((position, k) => addScaled(part, -forces[k], columnOf(position)));
  }

  const part = new Float64Array(places.length);
  return (vector, blocked) => {
    for (let k = 0; k < places.length; k++) part[k] = vector[places[k]];
    solve(part);
    const held = blocked.flatMap((place) => positions.get(place) ?? []);
    if (held.length > 0) holdStill(part, held);
    for (let i = 0; i < vector.length; i++) vector[i] /= diagonal[i];
    for (let k = 0; k < places.length; k++) vector[places[k]] = part[k];
  };
}
