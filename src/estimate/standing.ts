import { entriesAt } from '../numerics/dense.js';
import { reachOf, steepest, type Iterate } from '../numerics/optimiser/problem.js';
import { subproblemOf, type Fitting } from './subproblem.js';

/** A point of all parameters, on the search scale, and how near it is to an optimum. */
export interface Standing extends Iterate {
  maxGradient: number;
  /** The place of the parameter with that gradient. */
  steepest?: number;
  /** The free parameters that are not on a bound. */
  inside: number[];
  /** The free parameters on which the objective does not depend at all here. */
  idle: number[];
}

export function standingAt(fitting: Fitting, point: Float64Array): Standing {
  const { objective, free } = fitting;
  const gradient = new Float64Array(point.length);
  const value = objective.valueAndGradient(point, gradient);
  const problem = subproblemOf(fitting, { point, places: free });
  const { start, lower, upper } = problem;
  const { place, slope } = steepest(problem, { point: start, value, gradient: entriesAt(gradient, free) });

  // A gradient of exactly 0 may also be that of an exact optimum, which a small move tells apart.
  const reach = reachOf(problem, start);
  const level = [...free.keys()].filter((i) => gradient[free[i]] === 0);
  const moved = start.slice();
  for (const i of level) moved[i] += (start[i] + reach[i] < upper[i] ? 0.01 : -0.01) * reach[i] * (1 + Math.sin(i) / 2);
  const slopes = new Float64Array(free.length);
  if (level.length > 0) problem.evaluate(moved, slopes);
  return {
    point,
    value,
    gradient,
    maxGradient: slope,
    steepest: free[place],
    inside: free.filter((_, i) => start[i] > lower[i] && start[i] < upper[i]),
    idle: level.filter((i) => slopes[i] === 0).map((i) => free[i]),
  };
}
