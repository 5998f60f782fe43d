import { blankVector } from '../dense.js';

/** A smooth function to minimise within bounds. */
export interface BoundedProblem {
  /** Returns the value and writes the gradient. Either may be NaN or infinite away from the start. */
  evaluate(point: Float64Array, gradient: Float64Array): number;
  /** Infinite where there is no bound. */
  lower: Float64Array;
  upper: Float64Array;
  /** Runs of similar variables, such as one in each year, whose curvature is mostly their own. */
  series?: readonly (readonly number[])[];
}

/** A point with its value, which is infinite if the value or the gradient is not finite. */
export interface Iterate {
  point: Float64Array;
  value: number;
  gradient: Float64Array;
}

export function iterateAt(problem: BoundedProblem, point: Float64Array, gradient = blankVector(point.length)): Iterate {
  const value = problem.evaluate(point, gradient);
  let check = value;
  for (let i = 0; i < gradient.length; i++) check += gradient[i];
  return { point, gradient, value: Number.isFinite(check) ? value : Infinity };
}

/** Whether a change of the given sign would take a variable through a bound on which it stands. */
export function leaves({ lower, upper }: BoundedProblem, point: Float64Array, place: number, change: number): boolean {
  return change < 0 ? point[place] <= lower[place] : change > 0 && point[place] >= upper[place];
}

/** The variables that the gradient presses on a bound. */
export function pressed(problem: BoundedProblem, { point, gradient }: Iterate): number[] {
  const places: number[] = [];
  for (let i = 0; i < point.length; i++) if (leaves(problem, point, i, -gradient[i])) places.push(i);
  return places;
}

/** The largest gradient of a variable that is free to follow it. `place` is −1 if all are 0. */
export function steepest(problem: BoundedProblem, { point, gradient }: Iterate): { place: number; slope: number } {
  let place = -1;
  let slope = 0;
  for (let i = 0; i < point.length; i++) {
    if (Math.abs(gradient[i]) > slope && !leaves(problem, point, i, -gradient[i])) {
      place = i;
      slope = Math.abs(gradient[i]);
    }
  }
  return { place, slope };
}

/** Whether every free variable's gradient is below a tolerance, which tightens in proportion for values beyond 100. */
export function isLevel(problem: BoundedProblem, { point, gradient }: Iterate, tolerance: number): boolean {
  for (let i = 0; i < point.length; i++) {
    const isFlat = Math.abs(gradient[i]) * Math.max(1, Math.abs(point[i]) / 100) < tolerance;
    if (!isFlat && !leaves(problem, point, i, -gradient[i])) return false;
  }
  return true;
}

/** The furthest that each variable may move in one step. */
export function reachOf(
  { lower, upper }: Pick<BoundedProblem, 'lower' | 'upper'>,
  point: Float64Array,
  reach = blankVector(point.length),
): Float64Array {
  for (let i = 0; i < point.length; i++) {
    const width = upper[i] - lower[i];
    reach[i] = Math.min(width / 4, Math.max(1, Math.abs(point[i]) / 8, width < Infinity ? width / 20 : 0));
  }
  return reach;
}

/** Differences of the value below this may be rounding. */
export function noiseOf(value: number): number {
  return 1e-11 * (100 + Math.abs(value));
}
