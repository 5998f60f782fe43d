import { minimise, type MinimiseOptions } from '../../numerics/optimiser/minimise.js';
import { steepest } from '../../numerics/optimiser/problem.js';
import type { Differentiable } from '../../tensor/index.js';
import { subproblemOf, type Fitting } from './subproblem.js';

export interface Descent extends Partial<Pick<MinimiseOptions, 'tolerance' | 'maxIterations' | 'guide'>> {
  /** It ends once ten steps together gain less than this. */
  leastGain?: number;
  /** That holds only at points for which this is true. */
  mayEndAt?: (point: Float64Array) => boolean;
  /** It also ends once its pace is too slow to bring the objective below this. */
  toBeat?: number;
  /** The parameters that may move. Default: all that are not held. */
  places?: readonly number[];
  /** A rougher form of the objective, on which to take the steps. */
  on?: Differentiable;
  /** The Hessian among the parameters that may move, at a point of all, in place of probes. */
  hessianAt?: MinimiseOptions['hessianAt'];
  /** The point to report, where other parameters follow those that move. */
  latest?: () => Float64Array | undefined;
}

/** A descent aims well below the gradient that counts as converged. */
const tolerance = 1e-6;
const defaultIterations = 10_000;

/** A descent is too slow if it would need this many times its last ten steps. */
const longestChase = 20;

/** The minimum that lies downhill from a point, or the best point on the way to it. */
export async function descend(
  fitting: Fitting<Differentiable>,
  point: Float64Array,
  descent: Descent = {},
): Promise<Float64Array> {
  const { monitor, options, free } = fitting;
  const { places = free, on, maxIterations = defaultIterations, leastGain = -Infinity, toBeat = Infinity } = descent;
  const problem = subproblemOf(fitting, { point, places, on });
  const minimum = await minimise(problem, {
    start: problem.start,
    tolerance: descent.tolerance ?? tolerance,
    maxIterations: Math.min(maxIterations, (options.maxIterations ?? Infinity) - monitor.effort.iterations),
    precise: on && subproblemOf(fitting, { point, places }),
    guide: descent.guide,
    hessianAt: descent.hessianAt && ((part) => descent.hessianAt!(problem.whole(part))),
    isEnough: (best, gain) =>
      (best.value > toBeat && gain * longestChase < best.value - toBeat) ||
      (gain < leastGain && (descent.mayEndAt?.(problem.whole(best.point)) ?? true)),
    proceed: (best, iterations) =>
      monitor.proceed(() => ({
        stage: 'search',
        iterations: monitor.effort.iterations + iterations,
        objective: best.value,
        maxGradient: steepest(problem, best).slope,
        values: fitting.scale.toNatural(descent.latest?.() ?? problem.whole(best.point)),
      })),
  });
  monitor.effort.iterations += minimum.iterations;
  return problem.whole(minimum.point);
}

/** Whether the fit has been aborted, or has used up its iterations. */
export function isSpent({ monitor, options }: Fitting<Differentiable>): boolean {
  return monitor.aborted || monitor.effort.iterations >= (options.maxIterations ?? Infinity);
}
