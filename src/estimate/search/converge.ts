/** The course of a fit: the search, the Hessian, and what follows from it. */
import { noiseOf } from '../../numerics/optimiser/problem.js';
import { InputError } from '../../spec/problems.js';
import { isSpent } from './descend.js';
import type { Optimum } from '../results.js';
import { Monitor } from './monitor.js';
import { explainNotFinite } from '../not-finite.js';
import { optimumOf, type Ending } from '../describe-optimum.js';
import type { FitOptions } from '../options.js';
import { courseOf, type Course } from './course.js';
import { IntegratedCourse, randomEffectsOf } from '../laplace/course.js';
import { stationarityAt, type Stationarity } from './stationarity.js';
import { startOf } from '../starting-values.js';
import type { Fitting } from './subproblem.js';
import { refuseLargeErrors } from '../uncertainty/size.js';
import { uncertaintyOf } from '../uncertainty/covariance.js';

/** How often the search starts again from a saddle point. */
const maxEscapes = 3;

const wantsHessian = ({ hessian, evaluateOnly }: FitOptions): boolean => hessian ?? !evaluateOnly;

/** A lower point along one of the directions in which the objective curves downwards. */
function belowSaddle(
  { objective, scale }: Course['fitting'],
  { point, value }: Stationarity,
  directions: Float64Array[],
): Float64Array | undefined {
  for (const direction of directions) {
    for (const length of [0.3, -0.3, 0.03, -0.03, 0.003, -0.003]) {
      const trial = point.map((x, i) => Math.min(scale.upper[i], Math.max(scale.lower[i], x + length * direction[i])));
      if (objective.value(trial) < value - noiseOf(value)) return trial;
    }
  }
  return undefined;
}

async function examine(course: Course, point: Float64Array, escapes = 0): Promise<Omit<Ending, 'start'>> {
  const { fitting } = course;
  const { options, monitor, free } = fitting;
  const stationarity = stationarityAt(fitting, point);
  monitor.report({
    iterations: monitor.effort.iterations,
    objective: stationarity.value,
    maxGradient: stationarity.maxGradient,
  });
  if (!wantsHessian(options) || monitor.aborted) return { stationarity };
  const { atLower, atUpper, idle } = stationarity;
  const inside = free.filter((place) => idle.includes(place) || !(atLower.has(place) || atUpper.has(place)));
  const hessian = await course.hessianAt(point, inside);
  if (!hessian) return { stationarity };
  monitor.report({ stage: 'standard-errors' });
  const uncertainty = uncertaintyOf(hessian.matrix, stationarity, {
    places: inside,
    followers: hessian.followers,
    slopes: fitting.scale.slopes(point),
  });
  const mayMove = !options.evaluateOnly && escapes < maxEscapes && !isSpent(fitting);
  const lower = mayMove && belowSaddle(fitting, stationarity, uncertainty.falling);
  return lower ? examine(course, await course.descend(lower), escapes + 1) : { stationarity, uncertainty };
}

export async function optimise(
  compiled: Pick<Fitting, 'model' | 'scale' | 'objective'>,
  options: FitOptions,
): Promise<Optimum> {
  const { model, scale } = compiled;
  if (wantsHessian(options)) refuseLargeErrors(model);
  const { values, free, isWarm } = startOf(model.parameters, options);
  const fitting: Fitting = { ...compiled, options, free, monitor: new Monitor(options) };
  const point = scale.toSearch(values);
  const first = stationarityAt(fitting, point);
  const unsloped = free.filter((place) => !Number.isFinite(first.gradient[place]));
  if (!Number.isFinite(first.value) || unsloped.length > 0)
    throw new InputError(explainNotFinite(model, values, unsloped));

  fitting.monitor.report({ objective: first.value, maxGradient: first.maxGradient });
  const course = randomEffectsOf(fitting).length > 0 ? new IntegratedCourse(fitting, point) : courseOf(fitting);
  const ending = await examine(course, await course.search(point, isWarm));
  return optimumOf(fitting, { start: values, ...ending, obstacle: course.obstacle });
}
