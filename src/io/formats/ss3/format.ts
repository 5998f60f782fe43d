import { concatBytes } from '@noble/hashes/utils.js';
import { Gunzip } from 'fflate';
import { InputError, type Problem } from '../../../spec/problems.js';
import { decodeText } from '../../decode.js';
import { dirname, isAbsolute, join } from '../../files/paths.js';
import { findPath, kindOf } from '../../files/read.js';
import { draftOf, stemOf } from '../../model/layers.js';
import type { Format, FormatContext } from '../format.js';
import { readSs3, type Ss3Model } from './index.js';

/** Reports are large, and are often kept compressed. */
function unzipped(bytes: Uint8Array, file: string): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    // As a stream, since the length at the end of a damaged file may be any number.
    const parts: Uint8Array[] = [];
    new Gunzip((part) => parts.push(part)).push(bytes, true);
    return concatBytes(...parts);
  } catch {
    throw new InputError({ file, message: 'cannot be unpacked. It is damaged, or has been cut short.' });
  }
}

/** Reads an SS3 folder. Its problems and places name files by their paths. */
function readSs3Folder(folder: string, { reader, parFile }: FormatContext): Ss3Model {
  const paths = new Map<string | undefined, string>();
  const textOf = (path: string): string => decodeText(unzipped(reader.read(path), path), path);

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

/** A folder with a `starter.ss`, or that file. */
export const ss3Format: Format = {
  foreign: { program: 'SS3', folder: 'an SS3 folder', mainFile: 'starter.ss' },
  detect(path) {
    if (kindOf(path) === 'folder') return findPath(join(path, 'starter.ss')) === undefined ? undefined : path;
    if (/(^|[\\/])starter\.ss$/i.test(path)) return dirname(path);
    if (!/\.(ss|ss_new|ctl|dat|par)$/i.test(path)) return undefined;
    throw new InputError({
      file: path,
      message: 'is one file of an SS3 model. Name the folder that has its starter.ss.',
    });
  },
  read(folder, context) {
    const { spec, warnings, locate } = readSs3Folder(folder, context);
    context.reader.warnings.push(...warnings);
    return { ...draftOf(spec, locate, stemOf(folder)), program: 'SS3', tookParFile: context.parFile !== undefined };
  },
};
