import { InputError, suggest } from '../../spec/problems.js';
import { decodeText } from '../decode.js';
import { limits } from '../limits.js';
import { onFile } from './errors.js';
import { fileSystem, type FileStatus } from './file-system.js';
import { packagePath } from './package.js';
import { basename, dirname, join } from './paths.js';

/** What stands at a path, if anything does. */
export function statusOf(path: string): FileStatus | undefined {
  const files = fileSystem();
  try {
    return files.status(path);
  } catch {
    return undefined;
  }
}

export function kindOf(path: string): FileStatus['kind'] | undefined {
  return statusOf(path)?.kind;
}

/** The names in a folder, sorted. None if there is no such folder. */
export function namesIn(folder: string): string[] {
  return kindOf(folder) === 'folder' ? onFile(folder, 'read', () => fileSystem().list(folder).sort()) : [];
}

/** The files in a folder and below it, by their paths from it. Links are not followed. */
export function filesUnder(folder: string): string[] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    const { kind } = onFile(path, 'read', () => fileSystem().status(path, { followLinks: false }));
    return kind === 'folder' ? filesUnder(path).map((below) => `${name}/${below}`) : kind === 'file' ? [name] : [];
  });
}

/** The one name of an existing file, whichever links lead to it. */
export function realPath(path: string): string {
  return onFile(path, 'read', () => fileSystem().realPath(path));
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
  const entry = onFile(file, 'read', () => fileSystem().status(file));
  if (entry.kind !== 'file') {
    throw new InputError({ file, message: `is ${entry.kind === 'folder' ? 'a folder' : 'a device'}, not a file.` });
  }
  if (entry.bytes > maxBytes) {
    const [size, limit] = [entry.bytes, maxBytes].map((bytes) => Math.ceil(bytes / 2 ** 20));
    throw new InputError({ file, message: `is ${size} MB, and the limit for such a file is ${limit} MB.` });
  }
  return onFile(file, 'read', () => fileSystem().read(file));
}

/** The text of a file, however it was encoded. */
export function readText(path: string, maxBytes?: number): string {
  return decodeText(readBytes(path, maxBytes), path);
}
