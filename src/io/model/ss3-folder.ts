import { InputError, type Problem } from '../../spec/problems.js';
import { decodeText } from '../decode.js';
import { isAbsolute, join } from '../files/paths.js';
import { findPath } from '../files/read.js';
import { readSs3, type Ss3Model } from '../formats/ss3/index.js';
import type { SourceReader } from './sources.js';

/** Reads an SS3 folder. Its problems and places name files by their paths. */
export function readSs3Folder(
  folder: string,
  { reader, parFile }: { reader: SourceReader; parFile?: string },
): Ss3Model {
  const paths = new Map<string | undefined, string>();
  const textOf = (path: string): string => decodeText(reader.read(path), path);

  function read(name: string): string | undefined {
    const path = findPath(isAbsolute(name) ? name : join(folder, name));
    if (path !== undefined) paths.set(name, path);
    return path === undefined ? undefined : textOf(path);
  }

  function inFolder<Located extends Pick<Problem, 'file'>>(located: Located): Located {
    const { file } = located;
    return { ...located, file: paths.get(file) ?? (file === 'the par file' ? parFile : (file ?? folder)) };
  }

  try {
    const { spec, warnings, locate } = readSs3(
      { read },
      { parFile: parFile === undefined ? undefined : textOf(parFile) },
    );
    return { spec, warnings: warnings.map(inFolder), locate: (path) => inFolder(locate(path)) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(inFolder)) : error;
  }
}
