import { kindOf } from '../../io/files/read.js';
import { loadModel, type LoadedModel, type ReadOptions } from '../../io/model/read.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import { modelFolder } from '../messages.js';
import { derived } from './files.js';
import type { Chosen } from './job.js';

/** As a fit reads it. An SS3 folder may be whole only with the file that it starts from. */
export function readOptions({ overlays, from }: Chosen): ReadOptions {
  return { overlays, parFile: from !== undefined && kindOf(from) === 'file' ? from : undefined };
}

export function load(chosen: Chosen): Promise<LoadedModel> {
  const options = readOptions(chosen);
  return withWorkbooks(() =>
    derived(modelFolder, JSON.stringify([chosen.model, options]), () => loadModel(chosen.model, options)),
  );
}
