/**
 * The Hessian of the marginal objective has two parts. That of f(û(θ), θ) follows exactly from the joint Hessian. That of
 * ½·log det H would take fourth derivatives, and is found by differences of its exact gradient.
 */
import { solveCholesky } from '../../numerics/cholesky.js';
import { addScaled, dot, entriesAt } from '../../numerics/dense.js';
import { shiftedCholesky } from '../../numerics/optimiser/preconditioner.js';
import type { Fitting } from '../search/subproblem.js';
import { hessianColumnsAt } from '../uncertainty/hessian.js';
import type { Marginal } from './marginal.js';

/** A mode, and the fixed effects among which the Hessian is wanted. */
export interface Among {
  marginal: Marginal;
  mode: Float64Array;
  places: readonly number[];
}

export interface ProfiledHessian extends Among {
  matrix: Float64Array;
  /** For each of the fixed effects, the slope of the mode against it. */
  responses: Float64Array[];
}

/** f″θθ − f″θu·H⁻¹·f″uθ. Nothing if the fit was aborted. */
export async function profiledHessian(fitting: Fitting, among: Among): Promise<ProfiledHessian | undefined> {
  const { marginal, mode, places } = among;
  const columns = await hessianColumnsAt(fitting, mode, places);
  if (!columns || !marginal.modeAt(mode)) return undefined;
  const size = places.length;
  const pulls = places.map((_, k) => entriesAt(columns.subarray(k * mode.length), marginal.random));
  const responses = pulls.map((pull) => pull.map((value) => -value));
  responses.forEach(marginal.hessian.solve);
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      matrix[i * size + j] = matrix[j * size + i] = columns[i * mode.length + places[j]] + dot(pulls[i], responses[j]);
    }
  }
  return { ...among, matrix, responses };
}

/** For each of the `leading` fixed effects, the change of all when it moves by 1 and the `following` go to their best. */
function directionsOf({ matrix, places }: ProfiledHessian, leading: number[], following: number[]): Float64Array[] {
  const size = places.length;
  const rowOf = (position: number): Float64Array => entriesAt(matrix.subarray(position * size), following);
  const block = new Float64Array(following.length ** 2);
  following.forEach((position, row) => block.set(rowOf(position), row * following.length));
  const diagonal = Float64Array.from(following, (position) => Math.abs(matrix[position * (size + 1)]) + 1e-8);
  const factor = shiftedCholesky(block, diagonal);
  return leading.map((position) => {
    const direction = new Float64Array(size).fill(1, position, position + 1);
    const changes = rowOf(position);
    solveCholesky(factor, following.length, changes);
    following.forEach((other, k) => (direction[other] = -changes[k]));
    return direction;
  });
}

/** A difference moves no parameter by more than this share of its size. */
const relativeStep = 1e-6;

/** The step along a change of all parameters, which stays within the bounds of the leading one. */
function stepAlong(
  { scale: { lower, upper } }: Fitting,
  mode: Float64Array,
  change: Float64Array,
  leader: number,
): number {
  const sizeOf = (i: number): number =>
    Math.min(lower[i] > 0 ? mode[i] : Math.max(0.5, Math.abs(mode[i])), upper[i] - lower[i]);
  const step = change.reduce(
    (least, rate, i) => (rate ? Math.min(least, sizeOf(i) / Math.abs(rate)) : least),
    Infinity,
  );
  return (mode[leader] + relativeStep * step < upper[leader] ? 1 : -1) * relativeStep * step;
}

/**
 * The Hessian of ½·log det H. Each of the `leading` fixed effects costs one gradient, and the curvature among the others is
 * left out. Those that are `following` move with each leader, so that all that is lost is their curvature with the leaders
 * still. Both lists are of positions in `places`. Nothing if the fit was aborted, or the Hessian of the mode failed.
 */
export async function determinantHessian(
  fitting: Fitting,
  profiled: ProfiledHessian,
  { leading, following = [] }: { leading: number[]; following?: number[] },
): Promise<Float64Array | undefined> {
  const { marginal, mode, places, responses } = profiled;
  const size = places.length;
  const matrix = new Float64Array(size * size);
  const base = marginal.determinantSlopesAt(mode);
  const isLeading = new Set(leading);
  const directions = directionsOf(profiled, leading, following);
  for (const [count, direction] of directions.entries()) {
    if (!base || !(await fitting.monitor.proceed(() => ({ stage: 'hessian', done: count / leading.length }))))
      return undefined;
    const effects = new Float64Array(marginal.random.length);
    const change = new Float64Array(mode.length);
    direction.forEach((rate, k) => (change[places[k]] = rate) && addScaled(effects, rate, responses[k]));
    marginal.random.forEach((place, k) => (change[place] = effects[k]));
    const step = stepAlong(fitting, mode, change, places[leading[count]]);
    const moved = marginal.determinantSlopesAt(mode.map((value, i) => value + step * change[i]));
    if (!moved) return undefined;

    const column = Float64Array.from(places, (place) => (moved[place] - base[place]) / step);
    for (let k = 0; k < size; k++) {
      if (!isLeading.has(k)) matrix[k * size + leading[count]] = matrix[leading[count] * size + k] = column[k];
    }
    leading.forEach((other, k) => {
      // The followers' moves are taken out again. Each pair of leaders is the mean of its two differences.
      const half = following.reduce((rest, i) => rest - directions[k][i] * column[i], column[other]) / 2;
      matrix[leading[count] * size + other] += half;
      matrix[other * size + leading[count]] += half;
    });
  }
  return matrix;
}
