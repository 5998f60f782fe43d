/** Importing this gives the commands Node's files, its threads and Slurm. The last two are loaded when first used. */
import { useProcessors } from '../batch/processors.js';
import { useFileSystem } from '../io/files/file-system.js';
import { nodeFileSystem } from './file-system.js';

useFileSystem(nodeFileSystem);
useProcessors({
  runReplicates: async (dispatch) => (await import('./threads.js')).runOnThreads(dispatch),
  runOnSlurm: async (dispatch) => (await import('./slurm.js')).runOnSlurm(dispatch),
  hessianColumns: async (request) => (await import('./hessian.js')).hessianOnThreads()(request),
});
