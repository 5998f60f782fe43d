/** A fit from many starts, which keeps the best. See docs/estimation.md. */
import { runBatch, type BatchOptions, type BatchProgress } from '../../batch/batch.js';
import { summariseJitter } from '../../diagnostics/jitter.js';
import { outcomeOf, sameObjective, trendsOf, valuesOf } from '../../diagnostics/outcomes.js';
import type { ThoroughResult } from '../../diagnostics/results.js';
import { baseOf } from '../../diagnostics/task.js';
import type { FitOptions } from '../../estimate/index.js';
import { thoroughFile } from '../../io/run/results.js';
import type { Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';

export interface ThoroughOptions extends Pick<BatchOptions, 'workers' | 'signal'> {
  /** The budget of a thorough fit: how many scattered starts it searches from. Default 12. */
  starts?: number;
  /** Of those starts. Default 1. */
  seed?: number;
  /** Is told how many of them are done. */
  onStarts?: (progress: BatchProgress) => void;
}

/** Wider than a jitter's, so as to leave the minimum. */
const fraction = 0.25;

/** The best minima, whose selectivity curves are tried in the very best. */
const mostRivals = 12;

/** Jitters a first run, has `refit` go on from the best minimum with the others as rivals, and writes what was found. */
export async function fitThoroughly(
  first: Run,
  refit: (options: Pick<FitOptions, 'start' | 'rivals'>) => Promise<Run>,
  { starts: count = 12, seed = 1, workers, signal, onStarts }: ThoroughOptions,
): Promise<Run> {
  const settings = { seed, fraction };
  const input = () => ({ ...baseOf(first), ...settings });
  const options = { workers, signal, onProgress: onStarts };
  const batch = await runBatch(first, { task: 'jitter', count, settings, input }, options).catch((error) => {
    if (!signal?.aborted) throw error;
  });
  const own = { ...outcomeOf(first.fit), trends: trendsOf(first.fit) };
  // A search that did not converge has most often ended on a kink, from which another would not converge either.
  const [best, ...others] = [{ ...own, values: valuesOf(first.fit) }, ...(batch?.finished ?? [])]
    .sort((a, b) => Number(b.converged) - Number(a.converged) || a.objective - b.objective)
    .filter(({ objective }, place, all) => !(Math.abs(objective - all[place - 1]?.objective) < sameObjective));
  const run = await refit({
    start: Object.fromEntries(first.fit.parameters.map(({ name }, place) => [name, best.values[place]])),
    rivals: others.slice(0, mostRivals).map(({ values }) => values),
  });
  if (!batch || signal?.aborted) return run;
  const result: ThoroughResult = { ...summariseJitter(run, settings, batch, own), first: own };
  writeResults(run, (folder) => folder.writeJson(thoroughFile, result));
  return run;
}
