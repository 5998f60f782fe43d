import { runBatch, type Batch, type BatchOptions } from '../../batch/batch.js';
import { chainInput, warmUpCount, type ChainInput } from '../../diagnostics/posterior/chains.js';
import { fPriors, type FPrior } from '../../diagnostics/posterior/density.js';
import { preconditionerFor, supportOf } from '../../diagnostics/posterior/preconditioner.js';
import { summarisePosterior } from '../../diagnostics/posterior/summary.js';
import type { PosteriorResult } from '../../diagnostics/results.js';
import { asRun, type Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { buildModel } from '../../model/model.js';
import type { WarmUp } from '../../numerics/sampler/warm-up.js';
import { InputError, suggest } from '../../spec/problems.js';
import { checkRanges } from './batch-options.js';
import { posteriorDrawsFile, spreadKeys, spreadRows, writeDraws } from './diagnostics-files.js';

export interface SampleOptions extends BatchOptions {
  /** Default 4. */
  chains?: number;
  /** The iterations that each chain spends on tuning, and discards. Default 400. */
  warmup?: number;
  /** Those that it keeps. Default 2,000, or down to 1,000 if so many could not be stored. */
  draws?: number;
  /** Default 1. */
  seed?: number;
  /** The prior of each F that is a parameter. Default `log-uniform`, under which the fit is the mode in log F. */
  fPrior?: FPrior;
  /** Higher gives smaller steps and fewer divergences. Default 0.8. */
  targetAcceptance?: number;
  /** A trajectory has fewer than 2 to this power steps. Default 8. */
  maxDepth?: number;
}

/** Of all draws together. More would not fit into one text. */
const mostValues = 2.5e7;

/** A batch of their own, which is kept, so that further chains or longer ones need not warm up again. */
async function warmUps(
  run: Run,
  batch: Pick<Batch<'warm-up'>, 'settings' | 'input'>,
  options: BatchOptions,
): Promise<WarmUp[]> {
  options.onNote?.('Warming up.');
  const { finished, failures } = await runBatch(run, { ...batch, task: 'warm-up', count: warmUpCount }, options);
  if (failures.length > 0) {
    const [{ replicate, message }] = failures;
    throw new InputError(
      `Warm-up ${replicate} failed, so no chain can start. The same command tries it again. ${message}`,
    );
  }
  options.onNote?.('Drawing.');
  return finished;
}

/** Draws from a run's posterior, and writes `posterior.json`, `posterior-summary.csv` and `posterior-draws.csv`. */
export async function sample(given: Run | string, options: SampleOptions = {}): Promise<PosteriorResult> {
  checkRanges(options);
  const run = asRun(given);
  const { chains = 4, warmup = 400, seed = 1, targetAcceptance = 0.8, maxDepth = 8 } = options;
  const mostDraws = Math.floor(mostValues / (run.fit.parameters.length + 4 * run.fit.totals.length));
  const { draws = Math.max(1000, Math.min(2000, Math.floor(mostDraws / chains))) } = options;
  if (chains * draws > mostDraws) {
    throw new InputError(
      `${chains} chains of ${draws} draws are too many to keep: this model allows ${mostDraws} in all.`,
    );
  }
  const { fPrior = 'log-uniform' } = options;
  if (!fPriors.includes(fPrior)) throw new InputError(`"${fPrior}" is no prior for F.${suggest(fPrior, fPriors)}`);
  const tuning = { seed, fPrior, warmup, warmUpCount, targetAcceptance, maxDepth };
  const settings = { ...tuning, draws };
  const model = buildModel(run.spec);
  const support = supportOf(model, run.fit, fPrior);
  const input = async (): Promise<ChainInput> => {
    const prepared = { ...settings, spec: run.spec, support, ...(await preconditionerFor(run, support)) };
    return chainInput(prepared, await warmUps(run, { settings: tuning, input: () => prepared }, options));
  };
  const batch = await runBatch(run, { task: 'sample', count: chains, settings, input }, options);
  const result = summarisePosterior(model, { ...settings, support }, batch);

  const rows = batch.finished.flatMap(({ replicate: chain, draws }) =>
    draws.map(({ values, divergent, treeDepth, quantities }, place) => ({
      values,
      columns: { chain, draw: place + 1, divergent: Number(divergent), treeDepth, ...quantities },
    })),
  );
  const keys = ['chain', 'draw', 'divergent', 'treeDepth', ...result.quantities.map(({ name }) => name)];
  writeResults(run, (folder) => {
    writeDraws(folder, rows, { file: posteriorDrawsFile, keys, names: model.parameters.map(({ name }) => name) });
    folder.writeCsv('posterior-summary.csv', spreadRows(result), [
      ...spreadKeys,
      'rHat',
      'effectiveSize',
      'tailEffectiveSize',
    ]);
    folder.writeJson('posterior.json', result);
  });
  return result;
}
