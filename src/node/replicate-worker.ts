/** A thread of the pool. It is sent the numbers of replicates, and answers with the share done: 1 once it is written. */
import { parentPort, workerData } from 'node:worker_threads';
import { openRunner } from '../batch/runner.js';
import { useFileSystem } from '../io/files/file-system.js';
import { nodeFileSystem } from './file-system.js';

useFileSystem(nodeFileSystem);
const run = await openRunner(workerData.path, workerData.arrays);

parentPort?.on('message', async (replicate: number) => {
  await run(replicate, (done) => done < 1 && parentPort?.postMessage(done));
  parentPort?.postMessage(1);
});
