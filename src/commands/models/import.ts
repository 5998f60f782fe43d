import { version } from '../../io/files/package.js';
import { fileNameOf, join } from '../../io/files/paths.js';
import { findPath } from '../../io/files/read.js';
import { rdatsIn, useBamReader } from '../../io/formats/bam/format.js';
import { readBam } from '../../io/formats/bam/index.js';
import { findNamed } from '../../io/model/sources.js';
import { modelFiles } from '../../io/model/write.js';
import { writeNewFiles, type WrittenFiles } from '../../io/new-files.js';
import { InputError } from '../../spec/problems.js';
import { openModel, type ModelOptions } from './open-model.js';

export interface ImportOptions extends ModelOptions {
  /** The folder for the new files. Default: `models/` and the model's file name. */
  out?: string;
  /** An SS3 par file, or a BAM folder's own `.rdat`, whose estimates become the starting and fixed values. */
  parFile?: string;
  /** Writes a BAM assessment that could not be reproduced, with what is wrong listed under `unproven`. */
  unfinished?: boolean;
}

// An import cannot wait for the reader. Nor can the library's `readModel`, which is always loaded with this file.
useBamReader(readBam);

const sources = { SS3: 'a Stock Synthesis model', BAM: 'a BAM assessment' };

/**
 * Writes an SS3 or BAM model as a model file and CSV tables, which fit to the same objective. Any other model is written out
 * whole, with what it extends. No existing file is overwritten.
 */
export function importModel(folder: string, options: ImportOptions = {}): WrittenFiles {
  const found = findNamed(folder);
  // The other program's model is read even where an earlier import lies beside it.
  const [rdat, another] = findPath(join(found, 'model.yaml')) ? rdatsIn(found) : [];
  const source = findPath(join(found, 'starter.ss')) ?? (rdat && !another ? rdat : folder);
  const { input, name, stem, origin } = openModel(source, options);
  if (options.unfinished && origin.program !== 'BAM')
    throw new InputError({ file: folder, message: 'is not a BAM assessment, so --unfinished has no effect. Drop it.' });
  if (options.parFile !== undefined && !origin.tookParFile) {
    throw new InputError({
      file: options.parFile,
      message: `can only be imported with its own SS3 or BAM model, and ${folder} is not that.`,
    });
  }
  const heading = [
    origin.program
      ? `Imported from ${sources[origin.program]} by otolith ${version}.`
      : `Written by otolith ${version}.`,
    ...(input.unproven
      ? ['UNFINISHED: this is not yet the model that BAM fitted. Mend what `unproven` lists, and then delete that key.']
      : []),
    'A parameter given as a bare value is fixed. One with a phase, a bound or a prior is estimated. Every key is in docs/model-file.md.',
  ].join('\n');
  return writeNewFiles(options.out ?? join('models', fileNameOf(stem)), modelFiles({ ...input, name }, heading));
}
