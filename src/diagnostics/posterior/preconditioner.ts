/** The normal approximation from which every chain starts. */
import type { ParameterEstimate } from '../../estimate/index.js';
import { dispersionsOf } from '../../estimate/laplace/dispersions.js';
import { refuseLargeHessian } from '../../estimate/uncertainty/size.js';
import { buildModel, traceModel, type Model } from '../../model/model.js';
import type { Parameter } from '../../model/parameters/registry.js';
import { cholesky, solveLower } from '../../numerics/cholesky.js';
import { dot } from '../../numerics/dense.js';
import { groupBy } from '../../numerics/lists.js';
import { minimise } from '../../numerics/optimiser/minimise.js';
import { boundedSlope, toBounded, toUnbounded } from '../../numerics/sampler/unbounded.js';
import { whiteningOf, type Whitening } from '../../numerics/sampler/whitening.js';
import { InputError } from '../../spec/problems.js';
import { hasNumberStates } from '../../spec/states.js';
import { compileObjective, type CompiledObjective } from '../../tensor/index.js';
import { valuesOf } from '../outcomes.js';
import type { FittedSpec } from '../task.js';
import { coordinatesOf, potentialOf, type Coordinates, type FPrior, type Support } from './density.js';

/** The order of the coordinates, from those that are least tied to others to those that are least normal. */
const roles: Parameter['role'][] = ['fishing-rate', 'deviation', 'number'];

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
  const rank = (place: number): number => roles.indexOf(model.parameters[place].role);
  return { sampled: sampled.sort((a, b) => rank(a) - rank(b)), estimates, fPrior };
}

/** An estimate on its bound has no unbounded value. It starts where a density that falls off at its slope has its mean. */
function unboundedStart(parameter: Parameter, { value, gradient }: ParameterEstimate): number {
  const { lower, upper, scale } = parameter;
  const slope = Math.abs(gradient) / (scale === 'log' ? value : 1);
  const room = Math.min(1e-3 * (Number.isFinite(upper - lower) ? upper - lower : 1), 1 / slope || Infinity);
  const least = scale === 'log' && value > lower ? value : lower + room;
  return toUnbounded(Math.min(upper - room, Math.max(least, value)), parameter);
}

/** Moves the nominal catches until they give the fit's F. Each round settles at least one more season. */
function matchRates(
  potential: CompiledObjective,
  start: Float64Array,
  wanted: { position: number; place: number; rate: number }[],
): void {
  for (let round = 0, largest = Infinity; round < 500 && largest > 1e-4; round++) {
    const values = potential.watch(start);
    largest = 0;
    for (const { position, place, rate } of wanted) {
      const change = Math.max(-1, Math.min(0.3, Math.log(rate / values[place]))) || 0;
      start[position] += change;
      largest = Math.max(largest, Math.abs(change));
    }
  }
}

/** The coordinates of the fit, while every power of an sd is 0. */
function startOf(
  model: Model,
  { fit }: FittedSpec,
  { sampled }: Support,
  { nominal }: Coordinates,
  potential: CompiledObjective,
): Float64Array {
  const start = Float64Array.from(sampled, (place) => unboundedStart(model.parameters[place], fit.parameters[place]));
  const wanted = nominal.flatMap(({ positions, observed, max }) =>
    positions.map((position) => {
      const place = sampled[position];
      start[position] = Math.log(observed.get(model.parameters[place].year!) ?? Math.min(...observed.values()));
      return { position, place, rate: Math.max(1e-12, Math.min(0.99 * max, fit.parameters[place].value)) };
    }),
  );
  matchRates(potential, start, wanted);
  return start;
}

/**
 * For each scaled deviation, the power of its sd to which its own width is in proportion. That is 1 if only its prior
 * holds it, and 0 if the data do, or 0 and −1 if it is standardised. Its coordinate then has one width at any sd.
 */
function powersAt(potential: CompiledObjective, start: Float64Array, { scaled, bounds }: Coordinates): Float64Array {
  const column = new Float64Array(start.length);
  const sds = new Set(scaled.map(({ sd }) => sd));
  const moved = start.map((free, position) => (sds.has(position) ? free + 0.01 : free));
  const [before, after] = [start, moved].map((point) =>
    scaled.map(({ deviation, sd }) => {
      potential.hessianColumns(point, [deviation], column);
      return { logWidth: -Math.log(column[deviation]) / 2, logSd: Math.log(toBounded(point[sd], bounds[sd])) };
    }),
  );
  return Float64Array.from(before, ({ logWidth, logSd }, place) => {
    const power = (after[place].logWidth - logWidth) / (after[place].logSd - logSd);
    return Math.max(-1, Math.min(1, power)) || 0;
  });
}

/**
 * The sds and correlations of a model with states, by their coordinates, with the widths that the fit gave them. States
 * are not scaled by their sd, so the density has no sound peak in these.
 */
function dispersionWidths(model: Model, { fit }: FittedSpec, { sampled }: Support): Map<number, number> {
  const hasStates =
    hasNumberStates(model.spec) || model.fisheries.some(({ fishing }) => fishing.method === 'random-walk');
  const names = hasStates ? dispersionsOf(model) : new Set();
  const widths = sampled.flatMap((place, position): [number, number][] => {
    const { name, value, standardError = Infinity } = fit.parameters[place];
    return names.has(name)
      ? [[position, Math.min(1, standardError / boundedSlope(value, model.parameters[place])) || 1]]
      : [];
  });
  return new Map(widths);
}

/** Changes a Hessian among some coordinates so that they have these widths, and the others follow them as before. */
function setWidths(hessian: Float64Array, size: number, widths: Map<number, number>): void {
  if (widths.size === 0) return;
  const rest = [...Array(size).keys()].filter((position) => !widths.has(position));
  const among = new Float64Array(rest.length ** 2).map(
    (_, entry) => hessian[rest[Math.floor(entry / rest.length)] * size + rest[entry % rest.length]],
  );
  const factor = cholesky(among, rest.length);
  if (!factor) return;
  const pulls = [...widths].map(([position, width]) => {
    const pull = Float64Array.from(rest, (other) => hessian[position * size + other]);
    solveLower(factor, rest.length, pull);
    return { position, width, pull };
  });
  for (const one of pulls) {
    for (const other of pulls)
      hessian[one.position * size + other.position] = dot(one.pull, other.pull) + (one === other ? one.width ** -2 : 0);
  }
}

export interface Preconditioner {
  /** For `potentialOf`. */
  powers: Float64Array;
  whitening: Whitening;
}

/**
 * The Jacobian moves the density's peak a little from the fit, and much for a parameter on a bound or without
 * curvature, to which it gives both a peak and a width. So the Hessian is taken at that peak.
 */
export async function preconditionerFor(fitted: FittedSpec, support: Support): Promise<Preconditioner> {
  const model = buildModel(fitted.spec);
  const { sampled } = support;
  const size = sampled.length;
  const coordinates = coordinatesOf(model, support);
  const { scaled, bounds } = coordinates;
  const potential = compileObjective(size, potentialOf(model, support), { data: new Float64Array(scaled.length) });
  const start = startOf(model, fitted, support, coordinates, potential);
  const powers = powersAt(potential, start, coordinates);
  potential.setData(powers);
  scaled.forEach(({ deviation, sd, origin }, place) => {
    start[deviation] = origin + (start[deviation] - origin) / toBounded(start[sd], bounds[sd]) ** powers[place];
  });

  const yearly = [...sampled.keys()].filter((position) => model.parameters[sampled[position]].year !== undefined);
  const series = groupBy(yearly, (position) => model.parameters[sampled[position]].name.replace(/(\.\d+)+$/, ''));
  const widths = dispersionWidths(model, fitted, support);
  const { point } = await minimise(
    {
      evaluate: (free, gradient) => potential.valueAndGradient(free, gradient),
      lower: start.map((free, position) => (widths.has(position) ? free : -Infinity)),
      upper: start.map((free, position) => (widths.has(position) ? free : Infinity)),
      series: [...series.values()],
    },
    { start, tolerance: 1e-2, maxIterations: 3000 },
  );
  const hessian = new Float64Array(size * size);
  potential.hessianColumns(point, [...sampled.keys()], hessian);
  setWidths(hessian, size, widths);
  const rates = sampled.filter((place) => model.parameters[place].role === 'fishing-rate').length;
  return { powers, whitening: whiteningOf(point, hessian, rates) };
}
