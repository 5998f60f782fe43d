import { InputError } from '../../spec/problems.js';
import { compileOnTfjs } from '../../tensor/index.js';
import { descend } from './descend.js';
import { objectiveBuilder } from '../objective.js';
import type { Fitting } from './subproblem.js';

/** Single precision resolves the objective to about a thousandth, so it is left well before that. */
const early = { tolerance: 0.1, leastGain: 1, maxIterations: 100 };

/** Takes the early iterations on one of tfjs's own backends, if the options ask for one. */
export async function descendOnTfjs(fitting: Fitting, point: Float64Array): Promise<Float64Array> {
  const { model, scale, objective, options } = fitting;
  const { backend = 'float64' } = options;
  if (backend === 'float64') return point;
  const on = await compileOnTfjs(point.length, objectiveBuilder(model, scale), {
    data: model.observed,
    backend: backend === 'tfjs-cpu' ? 'cpu' : backend,
  }).catch((error: Error) => {
    throw new InputError(error.message);
  });
  try {
    const reached = await descend(fitting, point, { on, ...early });
    return objective.value(reached) < objective.value(point) ? reached : point;
  } finally {
    on.dispose();
  }
}
