import { strFromU8, unzipSync } from 'fflate';
import { onFile } from '../../io/files/errors.js';
import { fileSystem } from '../../io/files/file-system.js';
import { kindOf, readBytes } from '../../io/files/read.js';

/** A word processor puts its user's name, or none, in the place of ours when it saves. */
function isAsWritten(bytes: Uint8Array): boolean {
  try {
    const [properties] = Object.values(unzipSync(bytes, { filter: ({ name }) => name === 'docProps/core.xml' }));
    return /<cp:lastModifiedBy>otolith /.test(strFromU8(properties));
  } catch {
    return false;
  }
}

/** Moves a Word report aside if someone has saved it since it was written, and says so. */
export function keepIfEdited(path: string): string[] {
  if (kindOf(path) !== 'file' || isAsWritten(readBytes(path, Infinity))) return [];
  let kept = path;
  for (let count = 1; kindOf(kept); count++) kept = path.replace(/\.docx$/, `-edited-${count}.docx`);
  onFile(path, 'written', () => fileSystem().rename(path, kept));
  return [`The earlier report had been edited, so it is kept as ${kept}.`];
}
