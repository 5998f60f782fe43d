import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { onFile } from './errors.js';

/** A hidden neighbour of a path that no other process or thread will choose. */
export function temporaryBeside(path: string, suffix: string): string {
  const tag = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
  return join(dirname(path), `.${basename(path)}.${tag}.${suffix}`);
}

/** Writes a file whole or not at all, and makes its folder if need be. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  onFile(path, 'written', () => {
    mkdirSync(dirname(path), { recursive: true });
    const temporary = temporaryBeside(path, 'part');
    const descriptor = openSync(temporary, 'wx');
    try {
      try {
        writeFileSync(descriptor, content);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(temporary, path);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

/** Removes a file or a folder, if it is there. */
export function removePath(path: string): void {
  onFile(path, 'written', () => rmSync(path, { recursive: true, force: true }));
}

/** Refuses a folder that could not be made or written, before any long work is done for it. */
export function refuseUnwritable(folder: string): void {
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  onFile(folder, 'written', () => accessSync(`${existing}/.`, constants.W_OK));
}
