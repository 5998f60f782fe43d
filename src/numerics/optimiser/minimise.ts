import { dot } from '../dense.js';
import { searchLine } from './line-search.js';
import { preconditionerOf, type Block } from './preconditioner.js';
import { probeCurvature, probePlan, T, without } from './probes.js';
import {
  iterateAt,
  leaves,
  noiseOf,
  pressed,
  reachOf,
  steepest,
  type BoundedProblem,
  type Iterate,
} from './problem.js';
import { Secants, type Preconditioner } from './secants.js';

export interface MinimiseOptions {
  /** Within the bounds. */
  start: Float64Array;
  /** The search ends once the largest gradient is below this. */
  tolerance: number;
  /** It also ends once ten iterations together gain less than this. */
  leastGain?: number;
  maxIterations: number;
  /** The inverse Hessian among some variables, from an earlier search, to steer the first round. */
  guide?: Block;
  /** Asked before each step and each probe. The search ends when it says no. */
  proceed?: (best: Iterate, iterations: number) => Promise<boolean>;
}

export interface Minimum extends Iterate {
  iterations: number;
}

/** One quasi-Newton step. A variable on a bound is kept there if the gradient or the step points outwards. */
function stepFrom(
  problem: BoundedProblem,
  from: Iterate,
  secants: Secants,
  precondition: Preconditioner,
): Iterate | undefined {
  const blocked = pressed(problem, from);
  for (;;) {
    const direction = secants.direction(from.gradient, blocked, precondition);
    const count = blocked.length;
    for (let i = 0; i < direction.length; i++) if (leaves(problem, from.point, i, direction[i])) blocked.push(i);
    if (blocked.length > count) continue;
    if (!(dot(direction, from.gradient) < 0)) return undefined;
    return searchLine(problem, { from, direction, reach: reachOf(problem, from.point) });
  }
}

export async function minimise(problem: BoundedProblem, options: MinimiseOptions): Promise<Minimum> {
  const { start, tolerance, leastGain = -Infinity, maxIterations } = options;
  const size = start.length;
  const cheap = probePlan(size, problem.series);
  const secants = new Secants(T.memory);
  let best = iterateAt(problem, start);
  const values = [best.value];
  let stopped = best.value === Infinity;
  const proceed = async (): Promise<boolean> =>
    !(stopped ||=
      steepest(problem, best).slope < tolerance ||
      values.length > maxIterations ||
      (values.at(-11) ?? Infinity) - best.value < leastGain ||
      (await options.proceed?.(best, values.length - 1)) === false);

  let { guide } = options;
  let sinceFull = 0;
  let stalls = 0;
  while (stalls < 3 && (await proceed())) {
    const full: boolean = stalls > 0 || sinceFull >= T.full * size || size < 100;
    const plan = guide ? without(cheap, guide.places) : full ? probePlan(size) : cheap;
    const cost = guide ? guide.places.length / 4 : plan.singles.length + plan.groups.length;
    const curvature = await probeCurvature(problem, best, { ...plan, proceed });
    if (!curvature) break;
    const precondition = preconditionerOf({ ...curvature, ...guide });
    const before = best;
    secants.clear();
    let steps = 0;
    for (; steps < 15 + T.round * cost && (await proceed()); steps++) {
      const next = stepFrom(problem, best, secants, precondition);
      if (!next && secants.size === 0) break;
      if (next) secants.add(best, next);
      else secants.clear();
      values.push((best = next ?? best).value);
    }
    if (T.log) console.log(size, full, cost, steps, best.value, steepest(problem, best), pressed(problem, best).length);
    sinceFull = full ? 0 : sinceFull + cost + steps;
    const gained =
      before.value - best.value > 100 * noiseOf(best.value) ||
      steepest(problem, best).slope < steepest(problem, before).slope / 2;
    stalls = gained ? 0 : stalls + 1;
    guide = undefined;
  }
  return { ...best, iterations: values.length - 1 };
}
