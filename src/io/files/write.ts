import { isBusy, onFile } from './errors.js';
import { fileSystem } from './file-system.js';
import { basename, dirname, join, resolve } from './paths.js';
import { kindOf } from './read.js';

/** A hidden neighbour of a path that no other process or thread will choose. */
export function temporaryBeside(path: string, suffix: string): string {
  const tag = Math.random().toString(36).slice(2);
  return join(dirname(path), `.${basename(path)}.${tag}.${suffix}`);
}

/** The milliseconds between tries. A virus scanner or a synced folder holds a new file for a moment. */
const pauses = [10, 20, 40, 80, 160, 320, 640];

export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Renames, and tries again for about a second while another program holds the file. */
export function renamePatiently(from: string, to: string): void {
  for (const milliseconds of pauses) {
    try {
      return fileSystem().rename(from, to);
    } catch (error) {
      if (!isBusy(error)) throw error;
      pause(milliseconds);
    }
  }
  fileSystem().rename(from, to);
}

/** Writes a file whole or not at all, and makes its folder if need be. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const files = fileSystem();
  onFile(path, 'written', () => {
    files.makeFolder(dirname(path));
    const temporary = temporaryBeside(path, 'part');
    try {
      files.create(temporary, content);
      renamePatiently(temporary, path);
    } finally {
      files.remove(temporary);
    }
  });
}

/** Removes a file or a folder, if it is there. */
export function removePath(path: string): void {
  onFile(path, 'written', () => fileSystem().remove(path));
}

/** Refuses a folder that could not be made or written, before any long work is done for it. */
export function refuseUnwritable(folder: string): void {
  let existing = resolve(folder);
  while (!kindOf(existing) && dirname(existing) !== existing) existing = dirname(existing);
  onFile(folder, 'written', () => fileSystem().checkWritable(existing));
}
