import type { Base, Task } from '../diagnostics/task.js';
import { kindOf } from '../io/files/read.js';
import { openFolder } from '../io/folder.js';
import type { Dispatch } from './dispatch.js';
import type { JobArrays } from './job.js';
import { openStore, type Ending } from './store.js';
import { tasks } from './tasks.js';

/** What a worker does, whether it is a thread or a task on a cluster: runs a replicate, and writes how it ended. */
export type Runner = (replicate: number, onProgress?: (done: number) => void) => Promise<void>;

/** A job can wait in a cluster's queue while otolith is updated. Its spec then lacks the defaults of newer keys. */
async function fromVersionOne(input: Base): Promise<Base> {
  return { ...input, spec: (await import('../spec/parse.js')).parseSpec(input.spec) };
}

/** Sets up the batch in this folder. */
export async function openRunner(path: string, arrays?: JobArrays): Promise<Runner> {
  const store = openStore(openFolder(path));
  const job = store.readJob(arrays);
  const task = (await tasks[job.task]()) as Task<unknown, object>;
  const run = task(job.formatVersion === undefined ? await fromVersionOne(job.input as Base) : job.input);
  return async (replicate, onProgress) => {
    const ending: Ending = await run(replicate, onProgress).then(
      (output) => ({ output }),
      (error) => ({ failure: error instanceof Error ? error.message : String(error) }),
    );
    // A refit removes its run's batches. Writing now would bring a stale one back.
    if (kindOf(path) !== 'folder') throw new Error(`The batch in ${path} was removed while it ran.`);
    store.write(replicate, ending);
  };
}

/** Runs replicates one after another, on this thread. */
export async function runInTurn({ store, pending, signal, onProgress }: Dispatch): Promise<void> {
  const run = await openRunner(store.folder.path);
  for (const [place, replicate] of pending.entries()) {
    signal?.throwIfAborted();
    await run(replicate, (done) => done < 1 && onProgress(place + done));
    onProgress(place + 1);
  }
}
