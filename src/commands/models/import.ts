import { version } from '../../io/files/package.js';
import { fileNameOf, join } from '../../io/files/paths.js';
import { findPath } from '../../io/files/read.js';
import { findNamed } from '../../io/model/sources.js';
import { modelFiles } from '../../io/model/write.js';
import { writeNewFiles, type WrittenFiles } from '../../io/new-files.js';
import { InputError } from '../../spec/problems.js';
import { openModel, type ModelOptions } from './open-model.js';

export interface ImportOptions extends ModelOptions {
  /** The folder for the new files. Default: `models/` and the model's file name. */
  out?: string;
  /** An SS3 par file, whose values become the starting and fixed values. */
  parFile?: string;
}

/**
 * Writes an SS3 model as a model file and CSV tables, which fit to the same objective. Any other model is written out
 * whole, with what it extends. No existing file is overwritten.
 */
export function importModel(folder: string, options: ImportOptions = {}): WrittenFiles {
  const source = findPath(join(findNamed(folder), 'starter.ss')) ?? folder;
  const { input, name, stem, origin } = openModel(source, options);
  if (options.parFile !== undefined && !origin.fromSs3) {
    throw new InputError({
      file: options.parFile,
      message: `can only be imported with its SS3 model, and ${folder} is not one.`,
    });
  }
  const heading = [
    origin.fromSs3 ? `Imported from a Stock Synthesis model by otolith ${version}.` : `Written by otolith ${version}.`,
    'A parameter given as a bare value is fixed. One with a phase, a bound or a prior is estimated. Every key is in docs/model-file.md.',
  ].join('\n');
  return writeNewFiles(options.out ?? join('models', fileNameOf(stem)), modelFiles({ ...input, name }, heading));
}
