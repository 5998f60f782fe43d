import { lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, suggest } from '../../spec/problems.js';
import { decodeText } from '../decode.js';
import { limits } from '../limits.js';
import { onFile } from './errors.js';
import { packagePath } from './package.js';

/** What stands at a path. `other` is a device or a pipe, which could be read for ever. */
export function kindOf(path: string): 'file' | 'folder' | 'other' | undefined {
  try {
    const entry = statSync(path);
    return entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';
  } catch {
    return undefined;
  }
}

/** The names in a folder, sorted. None if there is no such folder. */
export function namesIn(folder: string): string[] {
  return kindOf(folder) === 'folder' ? onFile(folder, 'read', () => readdirSync(folder).sort()) : [];
}

/** The files in a folder and below it, by their paths from it. Links are not followed. */
export function filesUnder(folder: string): string[] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    const entry = lstatSync(path);
    return entry.isDirectory() ? filesUnder(path).map((below) => `${name}/${below}`) : entry.isFile() ? [name] : [];
  });
}

/** The one name of an existing file, whichever links lead to it. */
export function realPath(path: string): string {
  return onFile(path, 'read', () => realpathSync.native(path));
}

const plainName = (name: string): string => name.normalize('NFC').trim().toLowerCase();

/** Starts the name of a bundled example, wherever a path is asked for: `example:porch-2004/model-1`. */
export const examplePrefix = 'example:';

function findExample(name: string): string | undefined {
  const path = packagePath('models', name);
  return findPath(`${path}.yaml`) ?? findPath(path);
}

/** The path as it is on disk, forgiving letter case, stray spaces and Windows's backslashes. */
export function findPath(path: string): string | undefined {
  if (kindOf(path)) return path;
  if (path.startsWith(examplePrefix)) return findExample(path.slice(examplePrefix.length));
  const slashed = path.replaceAll('\\', '/');
  if (path.trim() === '' || dirname(slashed) === slashed || slashed.length > 4096) return undefined;
  const folder = findPath(dirname(slashed));
  if (folder === undefined) return undefined;
  const name = basename(slashed);
  if (kindOf(join(folder, name))) return join(folder, name);
  const matches = namesIn(folder).filter((candidate) => plainName(candidate) === plainName(name));
  if (matches.length > 1) {
    throw new InputError({ file: path, message: `could be ${matches.join(' or ')}. Spell it as on disk.` });
  }
  return matches.length === 1 ? join(folder, matches[0]) : undefined;
}

/** Says that a path is missing, with the nearest name beside it. */
export function missingMessage(path: string): string {
  if (path.trim() === '') return 'the path is empty.';
  if (path.startsWith(examplePrefix)) return 'there is no such example. "otolith examples" lists them.';
  const hint = suggest(basename(path), namesIn(findPath(dirname(path)) ?? ''));
  return `there is no such file or folder.${hint.includes('Did you mean') ? hint : ''}`;
}

/** The bytes of a file. One above `maxBytes` is refused unread. */
export function readBytes(path: string, maxBytes: number = limits.fileBytes): Uint8Array {
  const file = findPath(path);
  if (file === undefined) throw new InputError({ file: path, message: missingMessage(path) });
  const entry = onFile(file, 'read', () => statSync(file));
  if (!entry.isFile()) {
    throw new InputError({ file, message: `is ${entry.isDirectory() ? 'a folder' : 'a device'}, not a file.` });
  }
  if (entry.size > maxBytes) {
    const [size, limit] = [entry.size, maxBytes].map((bytes) => Math.ceil(bytes / 2 ** 20));
    throw new InputError({ file, message: `is ${size} MB, and the limit for such a file is ${limit} MB.` });
  }
  return onFile(file, 'read', () => readFileSync(file));
}

/** The text of a file, however it was encoded. */
export function readText(path: string, maxBytes?: number): string {
  return decodeText(readBytes(path, maxBytes), path);
}
