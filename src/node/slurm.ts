import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LostContact, type Losses, type SlurmDispatch } from '../batch/dispatch.js';
import { sha256 } from '../io/files/hash.js';
import type { Folder } from '../io/folder.js';
import { groupBy } from '../numerics/lists.js';
import { InputError } from '../spec/problems.js';
import {
  ControllerAway,
  queuedJob,
  readSbatchOptions,
  submitJob,
  type SbatchOptions,
  type Submission,
} from './slurm-commands.js';
import { jobScript, logName, logPattern } from './slurm-script.js';

const defaultTasks = 20;

/** Slurm's default `MaxArraySize` allows one more. */
const mostTasks = 1000;

/** In milliseconds. Slurm's manual asks that `squeue` is not called in a tight loop. */
const pause = { first: 500, longest: 30_000, forSharedDisk: 500 };

/** In seconds. By default NFS keeps a folder's listing for up to 60, and a backup controller takes over after 120. */
const defaultWaits = { OTOLITH_DISK_WAIT: 90, OTOLITH_CONTROLLER_WAIT: 600 };

/** Names the cluster that took the job, for a later command in a shell with other settings. */
const clusterFile = 'cluster.txt';

function secondsOf(variable: keyof typeof defaultWaits): number {
  const given = process.env[variable]?.trim();
  const seconds = given ? Number(given) : defaultWaits[variable];
  if (!(seconds >= 0)) throw new InputError(`${variable} is "${given}", and must be a number of seconds.`);
  return seconds;
}

const isAway = (error: unknown): boolean => error instanceof ControllerAway;

/** The job array of one batch. */
class JobArray {
  private readonly folder: Folder;
  /** The same for a batch whenever it is run, so that a later command finds the job of an earlier one. */
  private readonly name: string;
  private readonly options: SbatchOptions;
  private readonly waits = { disk: secondsOf('OTOLITH_DISK_WAIT'), controller: secondsOf('OTOLITH_CONTROLLER_WAIT') };
  private silentSince?: number;

  constructor(private readonly dispatch: SlurmDispatch) {
    this.folder = dispatch.store.folder;
    this.name = `otolith-${sha256(resolve(this.folder.path)).slice(0, 12)}`;
    this.options = readSbatchOptions(dispatch.sbatch);
  }

  /** The pending replicates that have no file. */
  private missing(): number[] {
    const { store, pending, onProgress } = this.dispatch;
    const ended = store.ended();
    const left = pending.filter((replicate) => !ended.has(replicate));
    onProgress(pending.length - left.length);
    return left;
  }

  private queued(clusters: string): Promise<string | undefined> {
    return queuedJob(this.name, clusters, this.dispatch.signal);
  }

  /** Bears with a controller that has not answered, until it has been silent for too long. */
  private bearWith({ message }: Error): void {
    const { controller } = this.waits;
    if (this.silentSince === undefined) {
      this.silentSince = performance.now();
      this.dispatch.onNote(`Slurm does not answer. Trying again for up to ${controller} s. ${message}`);
    }
    if (performance.now() - this.silentSince < 1000 * controller) return;
    throw new LostContact(`Slurm has not answered for ${controller} s. ${message}`);
  }

  /** Repeats `step`, at growing intervals, until it gives an answer. */
  private async until<Answer>(step: () => Promise<Answer | false>, mayPass = isAway): Promise<Answer> {
    const { signal } = this.dispatch;
    for (let wait = pause.first; ; wait = Math.min(pause.longest, wait * 1.25)) {
      try {
        const answer = await step();
        this.silentSince = undefined;
        if (answer !== false) return answer;
      } catch (error) {
        if (!mayPass(error)) throw error;
        this.bearWith(error as Error);
      }
      await sleep(wait, undefined, { signal });
    }
  }

  private async submit(shares: number[][]): Promise<Submission> {
    const { folder, name, options, dispatch } = this;
    const path = resolve(folder.path);
    const script = resolve(folder.writeText('job.sh', jobScript(path, shares)));
    const own = [`--array=0-${shares.length - 1}${options.throttle}`, `--job-name=${name}`, `--chdir=${path}`];
    // The last of two options wins, and one of the user's could be a reserved one cut short.
    return submitJob([...options.passed, ...own, `--output=${logPattern(path)}`, script], dispatch.signal);
  }

  /** Waits until every replicate has its file, or the job has left the queue. */
  private async follow(clusters: string): Promise<void> {
    await this.until(
      async () => this.missing().length === 0 || !(await this.queued(clusters)),
      // Slurm has taken the job, so whatever it now objects to is no fault of the input.
      (error) => isAway(error) || error instanceof InputError,
    );
  }

  /** Waits for the job of an earlier command, if there is one. Gives the replicates that are then missing. */
  async followEarlier(): Promise<number[]> {
    const clusters = this.folder.has(clusterFile) ? this.folder.readText(clusterFile) : this.options.clusters;
    const earlier = await this.until(() => this.queued(clusters));
    if (earlier) {
      this.dispatch.onNote(`Slurm job ${earlier} is already running this batch. Waiting for it.`);
      await this.follow(clusters);
    }
    return this.missing();
  }

  /** Submits a task for each share of the replicates, and waits for them. */
  async run(shares: number[][]): Promise<void> {
    for (const stale of [clusterFile, ...shares.map((_, task) => logName(task))]) this.folder.remove(stale);
    const { job, clusters } = await this.until(async () => {
      // The controller may have taken a job for which its answer was lost.
      const taken = this.silentSince !== undefined && (await this.queued(this.options.clusters));
      return taken ? { job: taken, clusters: this.options.clusters } : this.submit(shares);
    });
    this.folder.writeText(clusterFile, clusters);
    this.dispatch.onNote(
      `Submitted Slurm job ${job}${clusters && ` to ${clusters}`}. It goes on if you stop this command, and the same command collects it later.`,
    );
    await this.follow(clusters);
  }

  /** The replicates whose files have still not come, once a shared disk has had its time to show them. */
  async lost(): Promise<Set<number>> {
    const { signal, onNote } = this.dispatch;
    const end = performance.now() + 1000 * this.waits.disk;
    let left = this.missing();
    if (left.length > 0) {
      onNote(`The job has ended with ${left.length} missing. Waiting up to ${this.waits.disk} s for the shared disk.`);
    }
    for (; left.length > 0 && performance.now() < end; left = this.missing()) {
      await sleep(pause.forSharedDisk, undefined, { signal });
    }
    return new Set(left);
  }
}

function causeOfLoss(folder: Folder, task: number): string {
  const log = folder.has(logName(task)) ? folder.readText(logName(task)).trim() : '';
  const ending = log ? `Its log ends: ${log.split('\n').slice(-3).join(' ')}` : 'It left no log.';
  return `Its Slurm task ended without a result. ${ending}`;
}

/** Runs replicates as a Slurm job array. Each task takes several, so that it compiles the model once. */
export async function runOnSlurm(dispatch: SlurmDispatch): Promise<Losses> {
  const { store, workers = defaultTasks } = dispatch;
  const array = new JobArray(dispatch);
  const pending = await array.followEarlier();
  if (pending.length === 0) return new Map();

  const places = groupBy(pending.keys(), (place) => place % Math.min(workers, mostTasks));
  const shares = [...places.values()].map((share) => share.map((place) => pending[place]));
  await array.run(shares);
  const lost = await array.lost();
  if (lost.size === 0) return new Map();
  return new Map(
    shares.flatMap((share, task) => {
      const cause = causeOfLoss(store.folder, task);
      return share.filter((replicate) => lost.has(replicate)).map((replicate) => [replicate, cause] as const);
    }),
  );
}
