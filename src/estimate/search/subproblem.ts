import type { Model } from '../../model/model.js';
import { entriesAt } from '../../numerics/dense.js';
import { groupBy } from '../../numerics/lists.js';
import type { BoundedProblem } from '../../numerics/optimiser/problem.js';
import type { CompiledObjective, Differentiable } from '../../tensor/index.js';
import type { Monitor } from './monitor.js';
import type { FitOptions } from '../options.js';
import type { SearchScale } from './scale.js';

/** What the steps of one fit share. */
export interface Fitting<Objective extends Differentiable = CompiledObjective> {
  model: Model;
  scale: SearchScale;
  objective: Objective;
  options: FitOptions;
  monitor: Monitor;
  /** The places of the parameters that are not held. */
  free: number[];
}

/** The objective as a function of some parameters, while the others stay still. */
export interface Subproblem extends BoundedProblem {
  start: Float64Array;
  /** A point of all parameters, from one of these. */
  whole(part: Float64Array): Float64Array;
}

export function subproblemOf(
  { model, scale, monitor, objective }: Fitting<Differentiable>,
  { point, places, on = objective }: { point: Float64Array; places: readonly number[]; on?: Differentiable },
): Subproblem {
  const all = point.slice();
  const slopes = new Float64Array(point.length);
  const fill = (part: Float64Array): Float64Array => {
    for (let i = 0; i < places.length; i++) all[places[i]] = part[i];
    return all;
  };
  const yearly = [...places.keys()].filter((i) => model.parameters[places[i]].year !== undefined);
  const series = groupBy(yearly, (i) => {
    const { name, year } = model.parameters[places[i]];
    return name.slice(0, name.lastIndexOf(`.${year}`));
  });
  return {
    start: entriesAt(point, places),
    lower: entriesAt(scale.lower, places),
    upper: entriesAt(scale.upper, places),
    series: [...series.values()],
    whole: (part) => fill(part).slice(),
    evaluate(part, gradient) {
      monitor.effort.evaluations++;
      const value = on.valueAndGradient(fill(part), slopes);
      for (let i = 0; i < places.length; i++) gradient[i] = slopes[places[i]];
      return value;
    },
  };
}
