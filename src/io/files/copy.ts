import { join } from './paths.js';
import { filesUnder, readBytes } from './read.js';
import { writeAtomically } from './write.js';

/** Copies the files of a folder, or those whose paths in it are chosen. */
export function copyFolder(from: string, to: string, isChosen: (file: string) => boolean = () => true): void {
  for (const file of filesUnder(from).filter(isChosen))
    writeAtomically(join(to, file), readBytes(join(from, file), Infinity));
}
