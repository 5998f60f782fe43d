import type { Differentiable } from '../../tensor/index.js';
import type { Followers } from '../uncertainty/covariance.js';
import { hessianAt } from '../uncertainty/hessian.js';
import { descend } from './descend.js';
import { search, searchAmong, searchWarm } from './routes.js';
import type { Fitting } from './subproblem.js';

/** What a fit minimises, and how. Points are of all parameters, on the search scale. */
export interface Course {
  fitting: Fitting<Differentiable>;
  /** The point at which the fit ends. `isWarm` says that the start is an earlier optimum. */
  search(start: Float64Array, isWarm: boolean): Promise<Float64Array>;
  descend(point: Float64Array): Promise<Float64Array>;
  /** The Hessian among some parameters, and any others that follow them. */
  hessianAt(
    point: Float64Array,
    places: readonly number[],
  ): Promise<{ matrix: Float64Array; followers?: Followers } | undefined>;
  /** What has lately stood in the way, in words. */
  obstacle?: string;
}

/** The course of a fit without random effects. */
export function courseOf(fitting: Fitting): Course {
  const { options, free } = fitting;
  return {
    fitting,
    async search(start, isWarm) {
      if (options.evaluateOnly || free.length === 0) return start;
      return (options.rivals ? searchAmong : isWarm ? searchWarm : search)(fitting, start);
    },
    descend: (point) => descend(fitting, point),
    async hessianAt(point, places) {
      const matrix = await hessianAt(fitting, point, places);
      return matrix && { matrix };
    },
  };
}
