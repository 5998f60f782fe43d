/** Importing this gives the commands Node's files, its threads, Slurm and a painter. The last three are loaded when first used. */
import { createHash } from 'node:crypto';
import { useProcessors } from '../batch/processors.js';
import { useFileSystem } from '../io/files/file-system.js';
import { useHash } from '../io/files/hash.js';
import { usePainter } from '../report/word/painter.js';
import { useProgramStore } from '../tensor/store.js';
import { diskCache } from './cache.js';
import { nodeFileSystem } from './file-system.js';

/** A digest of the engine's source, which the build supplies. Run from the source, nothing is cached. */
declare const ENGINE_VERSION: string | undefined;

if (typeof ENGINE_VERSION === 'string') useProgramStore(diskCache(ENGINE_VERSION));
useFileSystem(nodeFileSystem);
useHash((content) => createHash('sha256').update(content).digest('hex'));
useProcessors({
  runReplicates: async (dispatch) => (await import('./threads.js')).runOnThreads(dispatch),
  runOnSlurm: async (dispatch) => (await import('./slurm.js')).runOnSlurm(dispatch),
  hessianColumns: async (request) => (await import('./hessian.js')).hessianOnThreads()(request),
});
usePainter(async (svg, scale) => (await import('./painter.js')).paint(svg, scale));
