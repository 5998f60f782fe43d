import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { HessianColumns, HessianRequest } from '../estimate/index.js';
import { workerScript } from './package.js';
import { computeBatch, hessianJob, takeBatch, type HessianJob } from './hessian-job.js';

export interface HessianThreads {
  /** The most threads to use, this one included. Default: all cores, up to 4, as each holds a copy of the model. */
  threads?: number;
  /** The milliseconds of work for which it pays to start a thread. Default: 500. */
  leastWork?: number;
}

/** Milliseconds between two reports of progress. */
const reportInterval = 100;

function startWorkers({ objective }: HessianRequest, job: HessianJob, count: number): Worker[] {
  if (count < 1) return [];
  const workerData = { serialized: objective.serialize(), job };
  // A worker that fails costs only time: this thread computes every batch that is left unfinished.
  return Array.from({ length: count }, () =>
    new Worker(workerScript('hessian.worker'), { workerData }).on('error', () => {}),
  );
}

/** Computes a Hessian's columns on this thread and, if there is enough work, on others. The result is the same. */
export function hessianOnThreads({
  threads = Math.min(4, availableParallelism()),
  leastWork = 500,
}: HessianThreads = {}): HessianColumns {
  return async (request) => {
    const { objective, point, columns, signal, onProgress } = request;
    const job = hessianJob(point, columns);
    const { finished } = job;
    let workers: Worker[] = [];
    let reported = performance.now();
    try {
      for (let count = 0; !signal?.aborted; count++) {
        const batch = takeBatch(job) ?? finished.indexOf(0);
        if (batch < 0) return job.out;
        const started = performance.now();
        computeBatch(objective, job, batch);
        // The first batch includes compiling, so the second is the one to time.
        if (count === 1) {
          const work = (performance.now() - started) * (finished.length - 2);
          workers = startWorkers(request, job, Math.min(threads, Math.floor(work / leastWork)) - 1);
        }
        if (performance.now() - reported < reportInterval) continue;
        onProgress?.(finished.reduce((sum, flag) => sum + flag) / finished.length);
        await setImmediate();
        reported = performance.now();
      }
      return undefined;
    } finally {
      await Promise.all(workers.map((worker) => worker.terminate()));
    }
  };
}
