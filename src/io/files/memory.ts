import { basename, dirname, extname, isAbsolute, join, relative, resolve } from 'pathe';
import type { FileSystem, Paths } from './file-system.js';

type MemoryFile = { kind: 'file'; content: Uint8Array; modified: number };
type MemoryFolder = { kind: 'folder'; entries: Map<string, MemoryFile | MemoryFolder>; modified: number };

/** The working folder is the root. A backslash counts as a slash. */
const paths: Paths = {
  ...{ basename, dirname, extname, isAbsolute, join },
  relative: (from, to) => relative(resolve('/', from), resolve('/', to)),
  resolve: (...parts) => resolve('/', ...parts),
};

const namesAlong = (path: string): string[] => paths.resolve(path).split('/').filter(Boolean);
const newFolder = (): MemoryFolder => ({ kind: 'folder', entries: new Map(), modified: Date.now() });

function newFile(content: string | Uint8Array): MemoryFile {
  const copy = typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content);
  return { kind: 'file', content: copy, modified: Date.now() };
}

function refuse(code: string, path: string): never {
  throw Object.assign(new Error(`${code}: ${path}`), { code, syscall: 'memory' });
}

/** A file system in memory, which starts with these files by their paths. The bundled examples go under `/otolith`. */
export function memoryFileSystem(files: Record<string, string | Uint8Array> = {}): FileSystem {
  const root = newFolder();

  function find(path: string): MemoryFile | MemoryFolder | undefined {
    if (path === '') return undefined;
    let entry: MemoryFile | MemoryFolder | undefined = root;
    for (const name of namesAlong(path)) {
      entry = entry?.kind === 'file' ? refuse('ENOTDIR', path) : entry?.entries.get(name);
    }
    return entry;
  }

  const entryAt = (path: string): MemoryFile | MemoryFolder => find(path) ?? refuse('ENOENT', path);

  function folderAt(path: string): MemoryFolder {
    const entry = entryAt(path);
    return entry.kind === 'folder' ? entry : refuse('ENOTDIR', path);
  }

  function contentAt(path: string): Uint8Array {
    const entry = entryAt(path);
    return entry.kind === 'file' ? entry.content : refuse('EISDIR', path);
  }

  /** Puts an entry at a path, or with none takes away what is there. */
  function place(path: string, entry: MemoryFile | MemoryFolder | undefined): void {
    const name = namesAlong(path).at(-1) ?? refuse('EPERM', path);
    const folder = folderAt(dirname(paths.resolve(path)));
    if (entry) folder.entries.set(name, entry);
    else folder.entries.delete(name);
    folder.modified = Date.now();
  }

  const system: FileSystem = {
    paths,
    packageFolder: '/otolith',
    status(path) {
      const entry = entryAt(path);
      return { kind: entry.kind, bytes: entry.kind === 'file' ? entry.content.length : 0, modified: entry.modified };
    },
    list: (folder) => [...folderAt(folder).entries.keys()],
    realPath: (path) => (find(path) ? paths.resolve(path) : refuse('ENOENT', path)),
    read: (path) => contentAt(path).slice(),
    create: (path, content) => (find(path) ? refuse('EEXIST', path) : place(path, newFile(content))),
    makeFolder(path) {
      const entry = find(paths.resolve(path));
      if (entry) return entry.kind === 'folder' ? undefined : refuse('EEXIST', path);
      system.makeFolder(dirname(paths.resolve(path)));
      place(path, newFolder());
    },
    rename(from, to) {
      const [moved, replaced] = [entryAt(from), find(to)];
      if (moved === replaced) return;
      if (paths.resolve(to).startsWith(`${paths.resolve(from)}/`)) refuse('EINVAL', to);
      if (replaced && replaced.kind !== moved.kind) refuse(replaced.kind === 'folder' ? 'EISDIR' : 'ENOTDIR', to);
      if (replaced?.kind === 'folder' && replaced.entries.size > 0) refuse('ENOTEMPTY', to);
      place(to, moved);
      place(from, undefined);
    },
    remove: (path) => find(path) && place(path, undefined),
    removeIfEmpty(folder) {
      const entry = find(folder);
      if (entry?.kind === 'folder' && entry.entries.size === 0) place(folder, undefined);
    },
    checkWritable: (folder) => void folderAt(folder),
  };
  for (const [path, content] of Object.entries(files)) {
    system.makeFolder(dirname(path));
    system.create(path, content);
  }
  return system;
}
