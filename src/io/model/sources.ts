import { InputError, type Problem } from '../../spec/problems.js';
import { dirname, isAbsolute, join, resolve } from '../files/paths.js';
import { examplePrefix, findPath, missingMessage, readBytes } from '../files/read.js';
import type { Place } from '../yaml/tree.js';

/** The state of one reading of a model: the files so far, and what is wrong with them. */
export class SourceReader {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  /** By absolute path. */
  readonly files = new Map<string, Uint8Array>();

  read(path: string, maxBytes?: number): Uint8Array {
    const bytes = readBytes(path, maxBytes);
    this.files.set(resolve(path), bytes);
    return bytes;
  }
}

/** Finds a path that the user typed, or that a file names at some place. There it counts from that file's folder. */
export function findNamed(given: string, place?: Place): string {
  const standsAlone = isAbsolute(given) || given.startsWith(examplePrefix);
  const path = place?.file === undefined || standsAlone ? given : join(dirname(place.file), given.trim());
  const found = findPath(path);
  if (found !== undefined) return found;
  throw new InputError(
    place ? { ...place, message: `${path}: ${missingMessage(path)}` } : { file: path, message: missingMessage(path) },
  );
}
