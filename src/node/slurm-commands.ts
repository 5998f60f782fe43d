/** What is asked of `sbatch` and `squeue`, and how their answers are read. */
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '../spec/problems.js';

/** Options of `sbatch` that the batch sets itself, or that would keep it from following its job. */
const reserved = /^(--(array|job-name|chdir|output|error|wrap|wait|test-only)(=|$)|-[aJDoeW])/;

/** The variables that stand for such options, and those of `squeue`, which are filters that could hide the job. */
const reservedVariable = /^(SBATCH_(ARRAY_INX|JOB_NAME|OUTPUT|ERROR|WAIT)$|SQUEUE_)/;

/** Slurm's words for a controller that is down, overloaded, or not yet in charge. */
const absence = /Unable to contact slurm controller|standby mode|timed out|Zero Bytes|Communication \w+ failure/i;

/** In any other state a task waits, runs or is suspended, or is about to be requeued. */
const endStates = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)$/;

/** A command failed because the controller did not answer. It may have been carried out all the same. */
export class ControllerAway extends Error {}

/** What the user has asked of `sbatch`. */
export interface SbatchOptions {
  /** Those that are passed on as they are. */
  passed: string[];
  /** `%4` if at most four tasks may run at once, and else empty. */
  throttle: string;
  /** Where the job may go, with commas. Empty for the cluster that this machine belongs to. */
  clusters: string;
}

export function readSbatchOptions(given: readonly string[]): SbatchOptions {
  const throttleIn = (option: string): string | undefined => /^(?:--array=|-a)(%[1-9]\d*)$/.exec(option)?.[1];
  // The output of sbatch is never shown, and --quiet would take the job's number out of it.
  const passed = given.filter((option) => !throttleIn(option) && !['--quiet', '-Q'].includes(option));
  const refused = passed.find((option) => reserved.test(option) || !option.startsWith('-'));
  if (refused !== undefined) {
    const cause = refused.startsWith('-') ? 'the batch needs its own' : 'write each as --name=value';
    const remedy = /^(--array|-a)/.test(refused) ? ' To run at most 4 tasks at once, use --sbatch=--array=%4.' : '';
    throw new InputError(`"${refused}" cannot be passed to sbatch: ${cause}.${remedy}`);
  }
  const named = passed.map((option) => /^(?:--clusters?=|-M)(.+)/.exec(option)?.[1]).findLast(Boolean);
  const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env;
  return {
    passed,
    throttle: given.map(throttleIn).findLast(Boolean) ?? '',
    clusters: named ?? [SBATCH_CLUSTERS, SLURM_CLUSTERS].filter(Boolean).join(','),
  };
}

async function slurm(program: 'sbatch' | 'squeue', args: readonly string[], signal?: AbortSignal): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !reservedVariable.test(name)));
  try {
    return (await promisify(execFile)(program, args, { env, signal })).stdout.trim();
  } catch (error) {
    signal?.throwIfAborted();
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT') {
      throw new InputError(
        `Slurm's "${program}" is not on this machine's path. Run this on a login node, or leave out --slurm.`,
      );
    }
    const failure = `${program} failed: ${stderr?.trim() || message}`;
    throw absence.test(stderr ?? '') ? new ControllerAway(failure) : new InputError(failure);
  }
}

/** The number of the job array of this name, while any task of it has not ended. */
export async function queuedJob(name: string, clusters: string, signal?: AbortSignal): Promise<string | undefined> {
  const filters = ['--all', '--states=all', `--name=${name}`, ...(clusters ? [`--clusters=${clusters}`] : [])];
  const listed = await slurm('squeue', ['--noheader', '--format=%F %T', ...filters], signal);
  // Each cluster's name is a line too, even without a header.
  return [...listed.matchAll(/^(\d+) (\w+)/gm)].find(([, , state]) => !endStates.test(state))?.[1];
}

export interface Submission {
  job: string;
  /** Where to ask for the job, as in `SbatchOptions`. */
  clusters: string;
}

export async function submitJob(args: string[], signal?: AbortSignal): Promise<Submission> {
  const answer = await slurm('sbatch', ['--parsable', ...args], signal);
  const [job, clusters = ''] = answer.slice(answer.lastIndexOf('\n') + 1).split(';');
  return { job, clusters };
}
