/** How a file system spells its paths. The functions are those of Node's `path`. */
export interface Paths {
  basename(path: string, suffix?: string): string;
  dirname(path: string): string;
  extname(path: string): string;
  isAbsolute(path: string): boolean;
  join(...parts: string[]): string;
  relative(from: string, to: string): string;
  /** The absolute path, counted from the working folder. */
  resolve(...parts: string[]): string;
}

/** What stands at a path. */
export interface FileStatus {
  /** `other` is a device or a pipe, which could be read for ever, or a link that was not followed. */
  kind: 'file' | 'folder' | 'other';
  bytes: number;
  /** When it last changed, as `Date.now()` counts. */
  modified: number;
}

/** All that otolith asks of files. A refusal is an error with a POSIX `code`, such as `ENOENT`: see errors.ts. */
export interface FileSystem {
  paths: Paths;
  /** The folder with the bundled `models/` and `data/`. */
  packageFolder: string;
  /** Links are followed unless `followLinks` is false. */
  status(path: string, options?: { followLinks: boolean }): FileStatus;
  /** The names in a folder, in any order. */
  list(folder: string): string[];
  /** The one name of an existing file, whichever links lead to it. */
  realPath(path: string): string;
  read(path: string): Uint8Array;
  /** Writes a file that is not there yet, into a folder that is. On return it would outlast a power cut. */
  create(path: string, content: string | Uint8Array): void;
  /** Makes a folder and those above it, unless they are there. */
  makeFolder(path: string): void;
  /** Moves a file or a folder in one step. It replaces a file, but never a folder that has anything in it. */
  rename(from: string, to: string): void;
  /** Removes a file, or a folder with all that is in it, if it is there. */
  remove(path: string): void;
  /** Removes a folder if it is there and empty, in one step. It never refuses. */
  removeIfEmpty(folder: string): void;
  /** Refuses an existing path unless it is a folder that can be written into. */
  checkWritable(folder: string): void;
}

let current: FileSystem | undefined;

/** Sets the file system of this thread. A front does so once, before its first command. */
export function useFileSystem(files: FileSystem): void {
  current = files;
}

export function fileSystem(): FileSystem {
  if (!current) throw new Error('There is no file system yet. Import src/node/index.ts, or call useFileSystem.');
  return current;
}
