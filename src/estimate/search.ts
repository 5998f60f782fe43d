import { traceModel } from '../model/model.js';
import { minimise, type MinimiseOptions } from '../numerics/optimiser/minimise.js';
import { steepest } from '../numerics/optimiser/problem.js';
import { InputError } from '../spec/problems.js';
import { compileOnTfjs, type Differentiable, type TfjsObjective } from '../tensor/index.js';
import { subproblemOf, type Fitting } from './subproblem.js';

/** The search aims well below the gradient that counts as converged. */
export const searchTolerance = 1e-6;

/** An early phase only has to come near. */
const roughly = { tolerance: 0.1, leastGain: Number(process.env.GAIN ?? 1) };

const defaultIterations = 20_000;

type Stage = Partial<Omit<MinimiseOptions, 'start' | 'proceed'>> & { places: readonly number[]; on?: Differentiable };

/** The best point that a search over some of the parameters finds. */
export async function searchOver(
  fitting: Fitting,
  point: Float64Array,
  { places, on, ...settings }: Stage,
): Promise<Float64Array> {
  const { monitor, options } = fitting;
  const problem = subproblemOf(fitting, { point, places, on });
  const minimum = await minimise(problem, {
    start: problem.start,
    tolerance: searchTolerance,
    maxIterations: options.maxIterations ?? defaultIterations,
    ...settings,
    proceed: (best, iterations) =>
      monitor.proceed(() => ({
        stage: 'search',
        iterations: monitor.effort.iterations + iterations,
        objective: best.value,
        maxGradient: steepest(problem, best).slope,
      })),
  });
  monitor.effort.iterations += minimum.iterations;
  return problem.whole(minimum.point);
}

async function singlePrecision({
  model,
  scale,
  options: { backend = 'float64' },
}: Fitting): Promise<TfjsObjective | undefined> {
  if (backend === 'float64') return undefined;
  const build: Parameters<typeof compileOnTfjs>[1] = (point, observed) =>
    traceModel(model, scale.trace(point), observed).objective;
  const settings = { data: model.observed, backend: backend === 'tfjs-cpu' ? ('cpu' as const) : backend };
  return compileOnTfjs(model.parameters.length, build, settings).catch((error: Error) => {
    throw new InputError(error.message);
  });
}

/**
 * Brings the parameters near their optimum, phase by phase. The fishing rates go first and alone, so that each takes
 * its catch before anything else moves to make up for it, and they stay free from then on.
 */
export async function searchPhases(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const { model, free, monitor } = fitting;
  const phaseOf = (place: number): number =>
    model.parameters[place].role === 'fishing-rate' ? -Infinity : model.parameters[place].phase;
  const phases = [...new Set(free.map(phaseOf))].sort((a, b) => a - b);
  const stock = await singlePrecision(fitting);
  let point = start;
  try {
    for (const [count, phase] of phases.entries()) {
      monitor.report({ phase: count + 1, phases: phases.length, objective: fitting.objective.value(point) });
      const places = free.filter((place) => phaseOf(place) <= phase);
      if (stock || count < phases.length - 1)
        point = await searchOver(fitting, point, { places, on: stock, ...roughly });
    }
  } finally {
    stock?.dispose();
  }
  return point;
}
