/** Refits from scattered starts, to see whether the base run is the best optimum. */
import { prepareFit, totalsOf, type Estimator } from '../estimate/index.js';
import type { Parameter } from '../model/parameters/registry.js';
import { randomStream } from '../numerics/random.js';
import { toBounded, toUnbounded } from '../numerics/sampler/unbounded.js';
import {
  baseWarnings,
  batchWarnings,
  finalSpawn,
  heldIn,
  outcomeOf,
  sameObjective,
  trendsOf,
  valuesOf,
} from './outcomes.js';
import type { JitterResult, Optimum, Outcome, Trends } from './results.js';
import { rivalWarnings } from './rival-optima.js';
import type { FittedSpec, Base, Replicates, Task } from './task.js';

export interface JitterSettings {
  seed: number;
  fraction: number;
}

export type Refit = Outcome & { trends: Trends; values: Float64Array };

/** A number that lies nearer to a bound than this share of its range is scattered from there, or it would never leave. */
const margin = 0.01;

/**
 * An estimate, moved by `shift`. A deviation moves by that much, a number with bounds by that much in its logit or
 * logarithm, and one without by half that share of its size.
 */
function shifted(parameter: Parameter, value: number, shift: number): number {
  const { role, scale, lower, upper } = parameter;
  if (role === 'deviation') return Math.min(upper, Math.max(lower, value + shift));
  if (lower === -Infinity && upper === Infinity) return value + (shift / 2) * Math.max(1, Math.abs(value));
  const room = margin * (Number.isFinite(upper - lower) ? upper - lower : 1);
  const least = scale === 'log' ? Math.max(lower * (1 + margin), Number.MIN_VALUE) : lower + room;
  return toBounded(toUnbounded(Math.min(upper - room, Math.max(least, value)), parameter) + shift, parameter);
}

/** A start at which the objective is not finite is drawn nearer to the estimates until it is. */
function scatteredStart({ model, scale, objective }: Estimator, estimates: number[], shifts: number[]): number[] {
  for (let share = 1; share > 1e-3; share /= 2) {
    const start = model.parameters.map((each, place) => shifted(each, estimates[place], share * shifts[place]));
    if (Number.isFinite(objective.value(scale.toSearch(start)))) return start;
  }
  throw new Error('The objective is not finite at any start near the estimates.');
}

export const jitterTask: Task<Base & JitterSettings, Refit> = ({ spec, optimum, seed, fraction }) => {
  const estimator = prepareFit(spec);
  const estimates = [...valuesOf(optimum)];
  const hold = heldIn(optimum);
  return async (replicate) => {
    const random = randomStream(seed, replicate);
    const shifts = estimates.map(() => random.normal(0, 2 * fraction));
    const values = scatteredStart(estimator, estimates, shifts);
    const start = Object.fromEntries(optimum.parameters.map(({ name }, place) => [name, values[place]]));
    const fit = await estimator.optimise({ warmStart: optimum, start, hold, hessian: false });
    return { ...outcomeOf(fit), trends: trendsOf(totalsOf(estimator.model, fit)), values: valuesOf(fit) };
  };
};

/** The distinct objectives of the refits that converged, the best first. */
function optimaOf(refits: Replicates<Refit>['finished'], base: Outcome): Optimum[] {
  const optima: Optimum[] = [];
  for (const { replicate, objective, trends } of refits.toSorted((a, b) => a.objective - b.objective)) {
    const last = optima.at(-1);
    const change = objective - base.objective;
    if (last && objective - last.objective < sameObjective) last.replicates.push(replicate);
    else optima.push({ objective, change, isBase: Math.abs(change) < sameObjective, replicates: [replicate], trends });
  }
  for (const { replicates } of optima) replicates.sort((a, b) => a - b);
  return optima;
}

/** The refit with the lowest objective, if that beats the base run, whether or not its search had finished. */
export function bestBeyond(base: Outcome, { finished }: Replicates<Refit>): (typeof finished)[number] | undefined {
  return finished
    .filter(({ objective }) => objective <= base.objective - sameObjective)
    .sort((a, b) => a.objective - b.objective)[0];
}

/** `others` are fits of the same model that are no jitters, but count among its optima for advice. */
export function summariseJitter(
  { fit }: FittedSpec,
  settings: JitterSettings,
  batch: Replicates<Refit>,
  ...others: JitterResult['base'][]
): JitterResult {
  const converged = batch.finished.filter((refit) => refit.converged);
  const optima = optimaOf(converged, fit);
  const better = bestBeyond(fit, batch);
  const base = { ...outcomeOf(fit), trends: trendsOf(fit) };
  const rivals = rivalWarnings([base, ...others, ...converged].filter((each) => each.converged));
  const warnings = [...rivals, ...baseWarnings(fit), ...batchWarnings(batch, 'jitters')];
  if (better) {
    const gain = (fit.objective - better.objective).toPrecision(4);
    warnings.unshift(`THE BASE RUN IS NOT THE BEST FIT: jitter ${better.replicate} has an objective lower by ${gain}.`);
  } else if (converged.length > 0 && !optima[0].isBase) {
    warnings.push('No jitter came back to the base run. Its optimum is the best found, but is hard to find.');
  }
  return {
    complete: batch.failures.length === 0 && converged.length > 0,
    beatsBase: better !== undefined,
    ...settings,
    warnings,
    failures: batch.failures,
    base,
    optima,
    replicates: batch.finished.map((refit) => ({
      replicate: refit.replicate,
      ...outcomeOf(refit),
      optimum: optima.findIndex(({ replicates }) => replicates.includes(refit.replicate)) + 1 || undefined,
      finalSpawningOutput: finalSpawn(refit.trends),
    })),
  };
}
