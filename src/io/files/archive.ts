/** Zip archives, and the limits on what is unpacked from them. */
import { gzipSync, unzipSync, zipSync } from 'fflate';
import { InputError } from '../../spec/problems.js';
import { limits } from '../limits.js';
import { join } from './paths.js';
import { filesUnder, readBytes } from './read.js';

/** A folder as a zip that unpacks to one folder of this name. */
export function zipFolder(folder: string, name: string, isKept: (file: string) => boolean = () => true): Uint8Array {
  const files = filesUnder(folder).filter(isKept);
  const entries = files.map((file) => {
    // Doubles do not shrink.
    const level = file.endsWith('.bin') ? 0 : 6;
    return [`${name}/${file}`, [readBytes(join(folder, file), Infinity), { level }]];
  });
  return zipSync(Object.fromEntries(entries));
}

/** Counts files as they are opened, and refuses the one that passes a limit. */
export function sizeCounter(
  remedy = 'Open only the files of the model or the run.',
): (bytes: number, file: string) => void {
  let [size, count] = [0, 0];
  return (bytes, file) => {
    if ((size += bytes) <= limits.openedBytes && ++count <= limits.openedFiles) return;
    const limit = `${limits.openedBytes / 2 ** 20} MB or ${limits.openedFiles.toLocaleString('en')} files`;
    const message = `passes the limit of ${limit} that the page opens at once. ${remedy}`;
    throw new InputError({ file, message });
  };
}

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** fflate gives a CRC-32 only as the end of a gzip stream. */
function checksumOf(bytes: Uint8Array): number {
  const stream = gzipSync(bytes, { level: 0 });
  return viewOf(stream).getUint32(stream.length - 8, true);
}

/** The CRC-32 of each entry in the directory, which fflate does not check. None if only Zip64 says where that is. */
function statedChecksums(zip: Uint8Array): number[] {
  const view = viewOf(zip);
  let end = zip.length - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  const checksums: number[] = [];
  for (let at = view.getUint32(end + 16, true); at < end && view.getUint32(at, true) === 0x02014b50;) {
    checksums.push(view.getUint32(at + 16, true));
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return checksums;
}

/** The files of a zip, by their paths in it. `count` hears of each before it is unpacked. */
export function unzip(zip: Uint8Array, file: string, count = sizeCounter()): Map<string, Uint8Array> {
  const refusal = (message: string): InputError => new InputError({ file, message });
  const damaged = refusal(
    'cannot be unpacked. It is damaged, has a password, or is not a zip. Open its files instead.',
  );
  const names: string[] = [];
  const files = new Map<string, Uint8Array>();
  try {
    const unpacked = unzipSync(zip, {
      filter({ name, size, originalSize }) {
        if (/^([\\/]|[a-z]:)|(^|[\\/])\.\.([\\/]|$)/i.test(name))
          throw refusal(`has a path that leaves it, "${name}", so nothing was taken from it.`);
        count(Math.max(size, originalSize), file);
        names.push(name);
        return !/[\\/]$/.test(name);
      },
    });
    const checksums = statedChecksums(zip);
    names.forEach((name, place) => {
      if (!Object.hasOwn(unpacked, name)) return;
      const path = name
        .split(/[\\/]+/)
        .filter((part) => part !== '.')
        .join('/');
      if (files.has(path)) throw refusal(`has "${path}" twice. Zip the folder again.`);
      if (checksums.length > 0 && checksums[place] !== checksumOf(unpacked[name])) throw damaged;
      files.set(path, unpacked[name]);
    });
  } catch (error) {
    throw error instanceof InputError ? error : damaged;
  }
  return files;
}
