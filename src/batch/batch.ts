/** Many replicates of one task, on threads or a cluster. See docs/batches.md. */
import type { Replicates } from '../diagnostics/task.js';
import { sha256 } from '../io/files/hash.js';
import { version } from '../io/files/package.js';
import type { Run } from '../io/run/run.js';
import { range } from '../numerics/lists.js';
import { InputError } from '../spec/problems.js';
import type { Dispatch, Losses } from './dispatch.js';
import { formatExactJson } from './exact-json.js';
import { processors } from './processors.js';
import { runInTurn } from './runner.js';
import { openStore, type Store } from './store.js';
import type { InputOf, OutputOf, TaskName } from './tasks.js';

export interface BatchProgress {
  /** Replicates, with fractions for those under way. */
  done: number;
  count: number;
  /** Unknown until some work is done. */
  secondsLeft?: number;
}

/** Where and how a batch runs. None of it changes the results. */
export interface BatchOptions {
  /** Threads, or the tasks of a Slurm job array. Default: a thread for each core, or 20 tasks. */
  workers?: number;
  /** Submits a Slurm job array, and waits for it. */
  slurm?: boolean;
  /** Further arguments for `sbatch`, such as `--time=2:00:00`. */
  sbatch?: readonly string[];
  /** Stops the batch, which then throws. Finished replicates are kept, and a Slurm job goes on. */
  signal?: AbortSignal;
  onProgress?: (progress: BatchProgress) => void;
  /** Is told when a batch resumes, starts afresh or is submitted. */
  onNote?: (note: string) => void;
}

export interface Batch<Name extends TaskName> {
  task: Name;
  /** Tells apart batches of one task whose results stand side by side. Default: the task. */
  name?: string;
  count: number;
  /** With the run, all that a replicate depends on. The count is not among them, so a batch can be extended. */
  settings: object;
  /** Called only if a replicate is still to be run. */
  input(): InputOf<Name> | Promise<InputOf<Name>>;
}

/** A covariance is left out. It follows from the model and its estimates, whose standard errors stand for it. */
function fingerprint({ spec, fit }: Run, settings: object): string {
  const identity = formatExactJson([version, settings, spec, fit.parameters], (_, key) =>
    key === 'covariance' ? key : undefined,
  );
  return sha256(identity).slice(0, 16);
}

/** The replicates without a result. Those that failed are tried again, as the cause may have passed. */
function pendingIn(store: Store, count: number): number[] {
  const ended = store.ended();
  return range(1, count).filter((replicate) => {
    if (!ended.has(replicate)) return true;
    if (store.hasOutput(replicate)) return false;
    store.forget(replicate);
    return true;
  });
}

function progressReporter(count: number, pending: number, { onProgress }: BatchOptions): Dispatch['onProgress'] {
  const start = performance.now();
  return (done) => {
    const secondsLeft = done > 0 ? ((performance.now() - start) / 1000 / done) * (pending - done) : undefined;
    onProgress?.({ done: count - pending + done, count, secondsLeft });
  };
}

function collect<Output>(store: Store, count: number, losses?: Losses): Replicates<Output> {
  const replicates: Replicates<Output> = { finished: [], failures: [] };
  for (const replicate of range(1, count)) {
    const ending = store.read(replicate) ?? { failure: losses?.get(replicate) ?? 'Its file was removed or damaged.' };
    if ('output' in ending) replicates.finished.push({ replicate, ...(ending.output as Output) });
    else replicates.failures.push({ replicate, message: ending.failure });
  }
  return replicates;
}

/** Runs whichever replicates the run's folder does not hold yet, and gives them all. */
export async function runBatch<Name extends TaskName>(
  run: Run,
  batch: Batch<Name>,
  options: BatchOptions = {},
): Promise<Replicates<OutputOf<Name>>> {
  const { task, name = task, count } = batch;
  const { workers, slurm, sbatch = [], signal, onNote = () => {} } = options;
  if (sbatch.length > 0 && !slurm) throw new InputError('--sbatch has no effect without --slurm. Add that.');
  const { runReplicates = runInTurn, runOnSlurm } = processors();
  if (slurm && !runOnSlurm) throw new InputError('Slurm cannot be reached from here. Use the command line for that.');

  // Each set of settings has a folder of its own, so a straggler from another can never be taken for one of these.
  // The others stay, since a command or a cluster may be at work on them.
  const versions = run.subfolder('batches').subfolder(name);
  const own = fingerprint(run, batch.settings);
  const store = openStore(versions.subfolder(own));
  const pending = pendingIn(store, count);
  if (pending.length < count) onNote(`Resuming: ${count - pending.length} of ${count} are already done.`);
  else if (versions.list().some((other) => other !== own))
    onNote('The options or the run differ from those of the last batch. Starting afresh.');

  let losses: Losses | undefined;
  if (pending.length > 0) {
    store.expect(count);
    if (!store.hasJob()) store.writeJob({ task, input: await batch.input() });
    signal?.throwIfAborted();
    const dispatch = { store, pending, workers, signal, onProgress: progressReporter(count, pending.length, options) };
    try {
      if (slurm) losses = await runOnSlurm?.({ ...dispatch, sbatch, onNote });
      else await runReplicates(dispatch);
    } catch (error) {
      // The job goes when another command finishes the same batch, or when the folder is removed.
      if (store.hasJob() || signal?.aborted) throw error;
    }
  }

  const replicates = collect<OutputOf<Name>>(store, count, losses);
  if (replicates.failures.length === 0) store.tidy(count);
  else if (!store.hasJob()) {
    const message = 'was removed while its replicates ran, as by a new fit. Run the command again.';
    throw new InputError({ file: versions.path, message });
  }
  return replicates;
}
