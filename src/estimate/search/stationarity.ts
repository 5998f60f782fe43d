import { entriesAt } from '../../numerics/dense.js';
import { noiseOf, reachOf, steepest, type Iterate } from '../../numerics/optimiser/problem.js';
import type { Differentiable } from '../../tensor/index.js';
import { subproblemOf, type Fitting } from './subproblem.js';

/** A point of all parameters, on the search scale, and how near it is to an optimum. */
export interface Stationarity extends Iterate {
  maxGradient: number;
  /** The place of the parameter with that gradient. */
  steepest?: number;
  /** The free parameters that are on a bound. */
  atLower: ReadonlySet<number>;
  atUpper: ReadonlySet<number>;
  /** The free parameters on which the objective does not depend at all here. */
  idle: number[];
}

/** A `log` parameter never reaches its bound of 0. It counts as on it once its pull that way has faded to this. */
const fadedGradient = 1e-5;

/** The `log` parameters that have shrunk until each could be 0 at no cost. */
function vanished(
  { model, scale, objective, free }: Fitting<Differentiable>,
  { point, value, gradient }: Iterate,
): number[] {
  return free.filter((place) => {
    const { scale: kind, start } = model.parameters[place];
    const isFading =
      kind === 'log' && scale.lower[place] === -Infinity && gradient[place] > 0 && gradient[place] < fadedGradient;
    if (!isFading || point[place] > Math.log(start) - 2) return false;
    // Random effects may have no mode that can be found at so small an sd. A smaller fall must then do.
    const lowered = (fall: number): number => objective.value(point.with(place, point[place] - fall));
    return (lowered(20) || lowered(1)) <= value + noiseOf(value);
  });
}

/** A gradient below this, for a change by the parameter's own size or by 1, is rounding. */
const noGradient = 1e-9;

/** Those of the given parameters that have no gradient, here or after a small move, which an optimum would resist. */
function idleAmong(
  { objective, scale }: Fitting<Differentiable>,
  { point, gradient }: Iterate,
  places: number[],
): number[] {
  const isLevel = (slopes: Float64Array, place: number): boolean =>
    Math.abs(slopes[place]) * Math.max(1, Math.abs(point[place])) < noGradient;
  const level = places.filter((place) => isLevel(gradient, place));
  if (level.length === 0) return [];
  const reach = reachOf(scale, point);
  const moved = point.slice();
  for (const place of level) {
    const inwards = point[place] + reach[place] < scale.upper[place] ? 1 : -1;
    // Uneven, so that the moves of confounded parameters do not cancel.
    moved[place] += (inwards * reach[place] * (2 + Math.sin(place))) / 200;
  }
  const slopes = new Float64Array(point.length);
  objective.valueAndGradient(moved, slopes);
  return level.filter((place) => isLevel(slopes, place));
}

export function stationarityAt(fitting: Fitting<Differentiable>, point: Float64Array): Stationarity {
  const { objective, scale, free } = fitting;
  const gradient = new Float64Array(point.length);
  const at = { point, gradient, value: objective.valueAndGradient(point, gradient) };
  const problem = subproblemOf(fitting, { point, places: free });
  const { place, slope } = steepest(problem, { ...at, point: problem.start, gradient: entriesAt(gradient, free) });
  const zeros = vanished(fitting, at);
  const idle = idleAmong(
    fitting,
    at,
    free.filter((i) => !zeros.includes(i)),
  );
  const atLower = new Set([...free.filter((i) => point[i] <= scale.lower[i]), ...zeros]);
  const atUpper = new Set(free.filter((i) => point[i] >= scale.upper[i]));
  return { ...at, maxGradient: slope, steepest: free[place], atLower, atUpper, idle };
}
