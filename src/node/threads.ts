import { on } from 'node:events';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { workerScript } from './package.js';
import { isJobArray, type JobArrays } from '../batch/job.js';
import { onFile } from '../io/files/errors.js';
import type { Folder } from '../io/folder.js';
import { total } from '../numerics/lists.js';
import type { Dispatch } from '../batch/dispatch.js';

const bytesPerWorker = 2 ** 30;

/** One for each core, as far as memory allows. */
function defaultWorkers(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(1, Math.min(availableParallelism(), Math.floor(memory / bytesPerWorker)));
}

function readShared(path: string): Float64Array {
  const descriptor = openSync(path, 'r');
  try {
    const bytes = new Uint8Array(new SharedArrayBuffer(fstatSync(descriptor).size));
    for (let done = 0, count = 1; count > 0 && done < bytes.length; done += count) {
      count = readSync(descriptor, bytes.subarray(done));
    }
    return new Float64Array(bytes.buffer);
  } finally {
    closeSync(descriptor);
  }
}

/** One copy of the job's large arrays, for all threads to read. */
function sharedArrays({ list, pathOf }: Folder): JobArrays {
  const read = (path: string): Float64Array => onFile(path, 'read', () => readShared(path));
  return new Map(
    list()
      .filter(isJobArray)
      .map((name) => [name, read(pathOf(name))]),
  );
}

function startWorker(script: URL, workerData: { path: string; arrays: JobArrays }): Worker {
  const worker = new Worker(script, { workerData });
  // An exit is an error to whoever waits for a replicate, and nothing to anyone else.
  worker.on('error', () => {});
  return worker.once('exit', (status) => worker.emit('error', new Error(`It exited with status ${status}.`)));
}

/** Runs replicates on a pool of threads. One that takes its thread down has failed, and a new thread goes on. */
export async function runOnThreads(dispatch: Dispatch, script = workerScript('replicate-worker')): Promise<void> {
  const { store, pending, workers = defaultWorkers(), signal, onProgress } = dispatch;
  const workerData = { path: store.folder.path, arrays: sharedArrays(store.folder) };
  const waiting = pending.toReversed();
  const underWay = new Map<number, number>();
  let ended = 0;

  async function runOn(worker: Worker, replicate: number): Promise<void> {
    worker.postMessage(replicate);
    for await (const [done] of on(worker, 'message', { signal })) {
      if (done === 1) return;
      onProgress(ended + total(underWay.set(replicate, done).values()));
    }
  }

  async function work(): Promise<void> {
    let worker: Worker | undefined;
    try {
      for (let replicate; (replicate = waiting.pop()) !== undefined;) {
        worker ??= startWorker(script, workerData);
        await runOn(worker, replicate).catch((error: Error) => {
          signal?.throwIfAborted();
          worker = undefined;
          store.write(replicate, { failure: `Its worker stopped. ${error.message}` });
        });
        underWay.delete(replicate);
        onProgress(++ended + total(underWay.values()));
      }
    } finally {
      waiting.length = 0;
      await worker?.terminate();
    }
  }

  const threads = await Promise.allSettled(Array.from({ length: Math.min(workers, pending.length) }, work));
  for (const thread of threads) if (thread.status === 'rejected') throw thread.reason;
}
