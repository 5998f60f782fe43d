import { runBatch, type BatchOptions } from '../../batch/batch.js';
import { bestBeyond, summariseJitter, type Refit } from '../../diagnostics/jitter.js';
import type { JitterResult } from '../../diagnostics/results.js';
import { fitSpec } from '../../estimate/index.js';
import { bestJitterFolder } from '../../io/run/results.js';
import { asRun, resultsIn, sameFit, type Run } from '../../io/run/run.js';
import { saveRun } from '../../io/run/save.js';
import { writeResults } from '../../io/run/write.js';
import { InputError } from '../../spec/problems.js';
import { openModel } from '../models/open-model.js';
import { checkRanges } from './batch-options.js';

export interface JitterOptions extends BatchOptions {
  /** Default 20. */
  n?: number;
  /** Default 1. */
  seed?: number;
  /** How far the starts are scattered. Default 0.1. */
  fraction?: number;
}

/** A still better one from an earlier batch stays. */
async function saveBest(run: Run, { objective, values }: Refit): Promise<void> {
  const earlier = resultsIn(run.pathOf(bestJitterFolder));
  if (earlier?.inputHash === run.results.inputHash && earlier.objective < objective) return;
  const start = Object.fromEntries(run.fit.parameters.map(({ name }, place) => [name, values[place]]));
  const fit = await fitSpec(run.spec, { start, evaluateOnly: true });
  const settings = { ...run.results.settings, evaluate: true, hessian: false, from: undefined };
  sameFit(run.path, run.results)();
  saveRun(run.pathOf(bestJitterFolder), { model: openModel(run.path, {}), fit, settings });
}

/** Refits a run from scattered starts, and writes `jitter.json` and `jitter.csv`. */
export async function jitter(given: Run | string, options: JitterOptions = {}): Promise<JitterResult> {
  checkRanges(options);
  const run = asRun(given);
  if (run.fit.parameters.length === 0)
    throw new InputError('The model estimates nothing, so there is nothing to jitter.');
  const { n: count = 20, seed = 1, fraction = 0.1 } = options;
  const settings = { seed, fraction };
  // A search from a scattered start makes no use of the covariance.
  const input = () => ({ spec: run.spec, optimum: { parameters: run.fit.parameters }, ...settings });
  const batch = await runBatch(run, { task: 'jitter', count, settings, input }, options);
  const result = summariseJitter(run, settings, batch);

  const best = bestBeyond(run.fit, batch);
  if (best) await saveBest(run, best);
  const rows = [
    ...result.replicates.map((refit) => ({ ...refit, change: refit.objective - run.fit.objective })),
    ...result.failures.map(({ replicate, message }) => ({ replicate, converged: false, failure: message })),
  ].sort((a, b) => a.replicate - b.replicate);
  const keys = [
    'replicate',
    'objective',
    'change',
    'converged',
    'maxGradient',
    'optimum',
    'finalSpawningOutput',
    'failure',
  ];
  writeResults(run, (folder) => {
    folder.writeCsv('jitter.csv', rows, keys);
    folder.writeJson('jitter.json', result);
  });
  return result;
}
