/** The normal approximation from which every chain starts. */
import type { ParameterEstimate } from '../../estimate/index.js';
import { refuseLargeHessian } from '../../estimate/uncertainty/size.js';
import { buildModel, traceModel, type Model } from '../../model/model.js';
import type { Parameter } from '../../model/parameters/registry.js';
import { groupBy } from '../../numerics/lists.js';
import { minimise } from '../../numerics/optimiser/minimise.js';
import { toUnbounded } from '../../numerics/sampler/unbounded.js';
import { whiteningOf, type Whitening } from '../../numerics/sampler/whitening.js';
import { InputError } from '../../spec/problems.js';
import { compileObjective } from '../../tensor/index.js';
import { valuesOf } from '../outcomes.js';
import type { FittedSpec } from '../task.js';
import { potentialOf, type FPrior, type Support } from './density.js';

/**
 * The parameters that have a posterior. One that has no effect, no prior and no end to its range has none: it would
 * wander off for ever, and stays at its estimate.
 */
export function supportOf(model: Model, { parameters }: FittedSpec['fit'], fPrior: FPrior): Support {
  refuseLargeHessian(parameters.length, 'The sampler needs one. A bootstrap does not.');
  const estimates = valuesOf({ parameters });
  let objective: ReturnType<typeof compileObjective> | undefined;

  function isEndless(place: number): boolean {
    const { lower, upper } = model.parameters[place];
    if (Number.isFinite(upper - lower) || parameters[place].gradient !== 0) return false;
    objective ??= compileObjective(estimates.length, (values) => traceModel(model, values).objective);
    const step = (upper === Infinity ? 1 : -1) * (1 + Math.abs(estimates[place]));
    return objective.value(estimates.with(place, estimates[place] + step)) === objective.value(estimates);
  }

  const sampled = [...parameters.keys()].filter((place) => parameters[place].status !== 'held' && !isEndless(place));
  if (sampled.length === 0) throw new InputError('The model estimates nothing, so it has no posterior to sample.');
  return { sampled, estimates, fPrior };
}

/** An estimate on its bound has no unbounded value. It starts where a density that falls off at its slope has its mean. */
function unboundedStart(parameter: Parameter, { value, gradient }: ParameterEstimate): number {
  const { lower, upper, scale } = parameter;
  const slope = Math.abs(gradient) / (scale === 'log' ? value : 1);
  const room = Math.min(1e-3 * (Number.isFinite(upper - lower) ? upper - lower : 1), 1 / slope || Infinity);
  const least = scale === 'log' && value > lower ? value : lower + room;
  return toUnbounded(Math.min(upper - room, Math.max(least, value)), parameter);
}

/**
 * The Jacobian moves the density's peak a little from the fit, and much for a parameter on a bound or without
 * curvature, to which it gives both a peak and a width. So the Hessian is taken at that peak.
 */
export async function whiteningFor({ spec, fit }: FittedSpec, support: Support): Promise<Whitening> {
  const model = buildModel(spec);
  const { sampled } = support;
  const size = sampled.length;
  const potential = compileObjective(size, potentialOf(model, support));
  const start = Float64Array.from(sampled, (place) => unboundedStart(model.parameters[place], fit.parameters[place]));
  const yearly = [...sampled.keys()].filter((position) => model.parameters[sampled[position]].year !== undefined);
  const series = groupBy(yearly, (position) => model.parameters[sampled[position]].name.replace(/(\.\d+)+$/, ''));
  const { point } = await minimise(
    {
      evaluate: (free, gradient) => potential.valueAndGradient(free, gradient),
      lower: new Float64Array(size).fill(-Infinity),
      upper: new Float64Array(size).fill(Infinity),
      series: [...series.values()],
    },
    { start, tolerance: 1e-2, maxIterations: 3000 },
  );
  const hessian = new Float64Array(size * size);
  potential.hessianColumns(point, [...sampled.keys()], hessian);
  return whiteningOf(point, hessian);
}
