/** The peak memory of a fit and of batches at 10,001 parameters, each in one process with its threads. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { manyParameters, peakOf } from './many-parameters.js';

export default async function benchmark(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'otolith-memory-'));
  const [model, run] = [join(folder, 'model.json'), join(folder, 'run')];
  try {
    writeFileSync(model, JSON.stringify(manyParameters(100, 100)));
    for (const [command, path, options] of [
      ['fit', model, { out: run }],
      ['jitter', run, { n: 2, workers: 2 }],
      ['retro', run, { peels: 2, workers: 2 }],
    ] as const) {
      const { isDone, bytes, seconds } = peakOf(command, path, options);
      console.log(`${command}: ${(bytes / 1e9).toFixed(2)} GB, ${seconds.toFixed(0)} s${isDone ? '' : ', NOT DONE'}`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
