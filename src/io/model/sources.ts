import { InputError, type Problem } from '../../spec/problems.js';
import { dirname, isAbsolute, join, resolve } from '../files/paths.js';
import { examplePrefix, findPath, kindOf, missingMessage, namesIn, readBytes } from '../files/read.js';
import { resultsIn } from '../run/run.js';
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

/** What holds a model. The path is that of a file for `yaml`, and else of a folder. */
export interface ModelSource {
  kind: 'yaml' | 'ss3' | 'run';
  path: string;
}

function sourceInFolder(path: string, warnings: Problem[]): ModelSource {
  const file = findPath(join(path, 'model.yaml')) ?? findPath(join(path, 'model.yml'));
  const isSs3 = findPath(join(path, 'starter.ss')) !== undefined;
  if (file !== undefined && isSs3) {
    warnings.push({ file, message: 'is read, and not the SS3 model beside it. For that one, name its starter.ss.' });
  }
  if (file !== undefined) return { kind: 'yaml', path: file };
  if (isSs3) return { kind: 'ss3', path };
  if (resultsIn(path)) return { kind: 'run', path };
  const others = namesIn(path).filter((name) => /\.ya?ml(\.txt)?$/i.test(name));
  const hint = others.length > 0 ? ` Name one of its files: ${others.slice(0, 12).join(', ')}.` : '';
  throw new InputError({ file: path, message: `has no model.yaml, and no starter.ss as an SS3 folder has.${hint}` });
}

/** Tells a model file, a folder with one, an SS3 folder and a run apart. The path exists. */
export function sourceAt(path: string, warnings: Problem[]): ModelSource {
  if (kindOf(path) === 'folder') return sourceInFolder(path, warnings);
  if (/(^|[\\/])starter\.ss$/i.test(path)) return { kind: 'ss3', path: dirname(path) };
  if (/\.(ss|ss_new|ctl|dat|par)$/i.test(path)) {
    throw new InputError({
      file: path,
      message: 'is one file of an SS3 model. Name the folder that has its starter.ss.',
    });
  }
  if (/\.(csv|tsv)$/i.test(path)) {
    throw new InputError({
      file: path,
      message: 'is a table. Name the model.yaml that lists it; "otolith init" writes one to start from.',
    });
  }
  return { kind: 'yaml', path };
}
