import { execFile } from 'node:child_process';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { sha256 } from '../io/files/hash.js';
import { groupBy } from '../numerics/lists.js';
import { InputError } from '../spec/problems.js';
import type { Dispatch, SlurmDispatch } from '../batch/dispatch.js';
import { jobScript, logName, logPattern } from './slurm-script.js';
import type { Store } from '../batch/store.js';

const defaultTasks = 20;

/** Slurm's default `MaxArraySize` allows one more. */
const mostTasks = 1000;

/** In milliseconds. Slurm's manual asks that `squeue` is not called in a tight loop. */
const pause = { first: 500, longest: 30_000, forSharedDisk: 3000 };

/** A controller that is restarting answers again after a while. */
const mostSilences = 5;

/** Options of `sbatch` that the batch sets itself, or that would keep it from following its job. */
const reserved = /^(--(array|job-name|chdir|output|error|wrap|wait|clusters?|test-only)(=|$)|-[aJDoeWM])/;

async function slurm(program: 'sbatch' | 'squeue', args: readonly string[]): Promise<string> {
  // The user's SQUEUE_ settings are filters, which could hide the job.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  try {
    return (await promisify(execFile)(program, args, { env })).stdout.trim();
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    throw new InputError(
      code === 'ENOENT'
        ? `Slurm's "${program}" is not on this machine's path. Run this on a login node, or leave out --slurm.`
        : `${program} failed: ${stderr?.trim() || message}`,
    );
  }
}

/** The same for a batch whenever it is run, so that a later command finds the job of an earlier one. */
function jobName({ folder }: Store): string {
  return `otolith-${sha256(resolve(folder.path)).slice(0, 12)}`;
}

/** The number of the batch's job array, while any task of it waits or runs. */
async function queuedJob(store: Store): Promise<string | undefined> {
  const listed = await slurm('squeue', ['--noheader', '--all', '--format=%F', `--name=${jobName(store)}`]);
  return listed.split('\n')[0] || undefined;
}

async function submit(store: Store, shares: number[][], sbatch: readonly string[]): Promise<string> {
  const path = resolve(store.folder.path);
  const script = resolve(store.folder.writeText('job.sh', jobScript(path, shares)));
  const own = [`--array=0-${shares.length - 1}`, `--job-name=${jobName(store)}`, `--chdir=${path}`];
  const answer = await slurm('sbatch', ['--parsable', ...own, `--output=${logPattern(path)}`, ...sbatch, script]);
  return answer.slice(answer.lastIndexOf('\n') + 1).split(';')[0];
}

/** Waits until every replicate has its file, or the job has left the queue. Gives those that have none. */
async function follow({ store, pending, signal, onProgress }: Dispatch): Promise<number[]> {
  function missing(): number[] {
    const ended = store.ended();
    const left = pending.filter((replicate) => !ended.has(replicate));
    onProgress(pending.length - left.length);
    return left;
  }

  let silences = 0;
  for (let wait = pause.first; missing().length > 0; wait = Math.min(pause.longest, wait * 1.25)) {
    await sleep(wait, undefined, { signal });
    try {
      if (await queuedJob(store)) silences = 0;
      else break;
    } catch (error) {
      if (++silences === mostSilences) throw error;
    }
  }
  if (missing().length > 0) await sleep(pause.forSharedDisk, undefined, { signal });
  return missing();
}

/** Counts the replicates that a task never wrote as failed, with the end of its log. */
function recordLosses(store: Store, shares: number[][], lost: Set<number>): void {
  shares.forEach((replicates, task) => {
    const log = store.folder.has(logName(task)) ? store.folder.readText(logName(task)).trim() : '';
    const cause = log ? `Its log ends: ${log.split('\n').slice(-3).join(' ')}` : 'It left no log.';
    for (const replicate of replicates.filter((each) => lost.has(each))) {
      store.write(replicate, { failure: `Its Slurm task ended without a result. ${cause}` });
    }
  });
}

/** Runs replicates as a Slurm job array. Each task takes several, so that it compiles the model once. */
export async function runOnSlurm(dispatch: SlurmDispatch): Promise<void> {
  const { store, workers = defaultTasks, sbatch, onNote } = dispatch;
  const refused = sbatch.find((option) => reserved.test(option) || !option.startsWith('-'));
  if (refused !== undefined) {
    const cause = refused.startsWith('-') ? 'the batch needs its own' : 'write each as --name=value';
    throw new InputError(`"${refused}" cannot be passed to sbatch: ${cause}.`);
  }

  let { pending } = dispatch;
  const earlier = await queuedJob(store);
  if (earlier) {
    onNote(`Slurm job ${earlier} is already running this batch. Waiting for it.`);
    pending = await follow(dispatch);
  }
  if (pending.length === 0) return;

  const places = groupBy(pending.keys(), (place) => place % Math.min(workers, mostTasks));
  const shares = [...places.values()].map((share) => share.map((place) => pending[place]));
  const job = await submit(store, shares, sbatch);
  onNote(`Submitted Slurm job ${job}. It goes on if you stop this command, and the same command collects it later.`);
  recordLosses(store, shares, new Set(await follow(dispatch)));
}
