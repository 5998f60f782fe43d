import { InputError } from '../spec/problems.js';
import { join } from './files/paths.js';
import { findPath } from './files/read.js';
import { removePath, writeAtomically } from './files/write.js';

/** The files that a command wrote. */
export interface WrittenFiles {
  folder: string;
  /** By their names in `folder`. */
  files: string[];
}

/** Writes all of some files into a folder, or none. If one is there already, it is left alone and none is written. */
export function writeNewFiles(folder: string, files: ReadonlyMap<string, string | Uint8Array>): WrittenFiles {
  const names = [...files.keys()];
  const taken = names.filter((name) => findPath(join(folder, name)) !== undefined);
  if (taken.length > 0) {
    const listed = `${taken.slice(0, 6).join(', ')}${taken.length > 6 ? ', …' : ''}`;
    throw new InputError({
      file: folder,
      message: `already has ${listed}, so nothing was written. Choose another folder.`,
    });
  }
  const written: string[] = [];
  try {
    for (const [name, content] of files) {
      writeAtomically(join(folder, name), content);
      written.push(join(folder, name));
    }
  } catch (error) {
    written.forEach(removePath);
    throw error;
  }
  return { folder, files: names };
}
