import { parseResultsCsv } from './csv/results.js';
import { encodeCsv, keysOf } from './csv/write.js';
import { isWithin, join, relative } from './files/paths.js';
import { kindOf, namesIn, readBytes } from './files/read.js';
import type { Changes } from './files/replace.js';
import { removePath, writeAtomically } from './files/write.js';
import { formatJson, parseJson } from './json.js';

/** A folder of results. Every file is written whole or not at all, and each `write` returns the file's path. */
export interface Folder {
  path: string;
  pathOf(name: string): string;
  has(name: string): boolean;
  /** The names of its files and folders, but for hidden ones. */
  list(): string[];
  /** It is made when something is first written into it. */
  subfolder(name: string): Folder;
  readBytes(name: string): Uint8Array;
  readText(name: string): string;
  readJson<Value = unknown>(name: string): Value;
  /** Rows by camel-case key. Every cell is text, and a missing value is empty. */
  readCsv(name: string): Record<string, string>[];
  writeBytes(name: string, bytes: Uint8Array): string;
  writeText(name: string, text: string): string;
  /** NaN and the infinities become null. */
  writeJson(name: string, value: unknown): string;
  /** Camel-case keys become snake-case columns. `keys` chooses and orders them. */
  writeCsv(name: string, rows: readonly object[], keys?: readonly string[]): string;
  writeCsv(name: string, rows: Iterable<object>, keys: readonly string[]): string;
  remove(name: string): void;
}

/** What becomes of a file that is written, or with no content removed. Its name has forward slashes. */
type Change = (name: string, content: string | Uint8Array | undefined) => void;

export function changeFile(path: string, content: string | Uint8Array | undefined): void {
  if (content === undefined) removePath(path);
  else writeAtomically(path, content);
}

export function openFolder(
  path: string,
  change: Change = (name, content) => changeFile(join(path, name), content),
): Folder {
  function pathOf(name: string): string {
    const file = join(path, name);
    if (!isWithin(path, file) || isWithin(file, path)) throw new Error(`"${name}" is not inside ${path}.`);
    return file;
  }

  function write(name: string, content: string | Uint8Array | undefined): string {
    const file = pathOf(name);
    change(relative(path, file).replaceAll('\\', '/'), content);
    return file;
  }

  const bytesOf = (name: string): Uint8Array => readBytes(pathOf(name), 2 ** 31 - 1);
  const textOf = (name: string): string => new TextDecoder().decode(bytesOf(name));
  return {
    path,
    pathOf,
    has: (name) => kindOf(pathOf(name)) !== undefined,
    list: () => namesIn(path).filter((name) => !name.startsWith('.')),
    subfolder: (name) => openFolder(pathOf(name), (below, content) => write(`${name}/${below}`, content)),
    readBytes: bytesOf,
    readText: textOf,
    readJson: (name) => parseJson(textOf(name), pathOf(name)),
    readCsv: (name) => parseResultsCsv(textOf(name), pathOf(name)),
    writeBytes: write,
    writeText: write,
    writeJson: (name, value) => write(name, formatJson(value)),
    writeCsv: (name: string, rows: Iterable<object>, keys: readonly string[] = keysOf(rows)) =>
      write(name, encodeCsv(rows, keys)),
    remove: (name) => void write(name, undefined),
  };
}

/** What `write` would change in a folder. Nothing is written yet. */
export function changesBy<Written>(
  path: string,
  write: (folder: Folder) => Written,
): { changes: Changes; written: Written } {
  const changes: Changes = new Map();
  return { changes, written: write(openFolder(path, (name, content) => changes.set(name, content))) };
}
