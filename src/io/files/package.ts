import { version as stated } from '../../../package.json';
import { fileSystem } from './file-system.js';
import { join } from './paths.js';

/** A file or folder that ships with the package, such as `models/porch-2004`. */
export function packagePath(...parts: string[]): string {
  return join(fileSystem().packageFolder, ...parts);
}

/** The package's version. */
export const version: string = stated;
