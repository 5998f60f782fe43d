/**
 * Importing this stands in for the pool of threads, each of which would load the source anew. The real pool runs in
 * threads.test.ts and, with real tasks, in test/integration.
 */
import { processors, useProcessors } from '../../src/batch/processors.js';
import { openRunner } from '../../src/batch/runner.js';

export const threads = {
  ran: [] as number[],
  failing: new Set<number>(),
  reset() {
    this.ran = [];
    this.failing.clear();
  },
};

async function runReplicates({ store, pending, signal, onProgress }) {
  const run = await openRunner(store.folder.path);
  for (const [place, replicate] of pending.entries()) {
    signal?.throwIfAborted();
    threads.ran.push(replicate);
    if (threads.failing.has(replicate)) store.write(replicate, { failure: 'No memory.' });
    else await run(replicate);
    onProgress(place + 1);
  }
}

useProcessors({ ...processors(), runReplicates });
