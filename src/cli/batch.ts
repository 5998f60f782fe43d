/** What the commands that run a batch share: flags, progress, and the report of failures. */
import type { BatchOptions, BatchProgress } from '../batch/batch.js';
import { LostContact } from '../batch/dispatch.js';
import { ranges } from '../commands/diagnostics/batch-options.js';
import type { BatchResult, Uncertainty } from '../diagnostics/results.js';
import type { Outcome } from './command.js';
import { integer, repeated, text, toggle } from './options.js';
import { formatTable } from './table.js';
import type { Terminal } from './terminal.js';

export const runArgument = 'The folder that "otolith fit" wrote.';

export const seedFlag = integer('seed', 'The same seed gives the same results. Default 1.');

export const batchFlags = {
  workers: integer('count', 'Threads, or Slurm tasks. Default: a thread for each core, or 20 tasks.', ranges.workers),
  slurm: toggle('Run as a Slurm job array, and wait for it.'),
  sbatch: repeated(text('option', 'An option for sbatch, as in --sbatch=--time=2:00:00. May be repeated.')),
};

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function progressLine(nouns: string, { done, count, secondsLeft }: BatchProgress): string {
  const left = secondsLeft === undefined ? '' : `, about ${duration(secondsLeft)} left`;
  return `${Math.floor((100 * done) / count)}% of ${count} ${nouns} done${left}`;
}

interface BatchCommand<Result> {
  /** What its replicates are: "peels". */
  nouns: string;
  start(options: BatchOptions): Promise<Result>;
  /** Paragraphs. Empty ones are left out. */
  describe(result: Result): string[];
}

const failuresShown = 10;

/** Runs a batch on a terminal. Ctrl-C keeps what is finished. */
export async function runBatchCommand<Result extends BatchResult>(
  terminal: Terminal,
  { nouns, start, describe }: BatchCommand<Result>,
): Promise<Outcome> {
  const signal = terminal.interruption();
  const onProgress = (progress: BatchProgress): void => terminal.progress(progressLine(nouns, progress));
  const result = await start({ signal, onProgress, onNote: terminal.note }).catch((error) => {
    if (error instanceof LostContact) terminal.warn(`${error.message}\nA job that it has taken goes on.`);
    else if (!signal.aborted) throw error;
  });
  if (!result) {
    const text = `Interrupted. The finished ${nouns} are kept: the same command goes on from here.`;
    return { json: { complete: false, interrupted: true }, text, converged: false };
  }
  result.warnings.forEach((warning) => terminal.warn(warning));
  const failed = result.failures.slice(0, failuresShown).map(({ replicate, message }) => `  ${replicate}: ${message}`);
  const failures = failed.length > 0 ? [`Failed ${nouns} (${result.failures.length}):`, ...failed].join('\n') : '';
  return {
    json: result,
    text: [...describe(result), failures].filter(Boolean).join('\n\n'),
    converged: result.complete,
  };
}

/** The spreads of the quantities, with further columns, and the probabilities of each status. */
export function uncertaintyText(
  { quantities, probabilities }: Uncertainty,
  further: Record<string, string> = {},
): string[] {
  const headings = {
    label: '',
    estimate: 'fit',
    mean: 'mean',
    lower: '2.5%',
    median: 'median',
    upper: '97.5%',
    ...further,
  };
  const chances = Object.entries(probabilities).flatMap(([status, share]) =>
    share === undefined
      ? []
      : `Probability of ${status === 'overfished' ? 'being ' : ''}${status}: ${share.toFixed(3)}`,
  );
  return quantities.length > 0 ? [formatTable(quantities, { headings }), chances.join('\n')] : [];
}
