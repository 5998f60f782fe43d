/** A thread's copy of the page's files. It notes what the commands write, and keeps what was worked out from a folder. */
import { useFileSystem } from '../../io/files/file-system.js';
import { memoryFileSystem } from '../../io/files/memory.js';
import { dirname, relative, topOf } from '../../io/files/paths.js';
import { filesUnder, kindOf } from '../../io/files/read.js';
import { remember } from '../../numerics/lists.js';
import type { FileChanges } from '../messages.js';

/** The text of each bundled example's files, which the build supplies. */
declare const EXAMPLES: Record<string, string>;

const memory = memoryFileSystem(
  Object.fromEntries(Object.entries(EXAMPLES).map(([path, text]) => [`/otolith/${path}`, text])),
);
const written = new Set<string>();
const known = new Map<string, Map<string, unknown>>();

function touch(given: string): void {
  const path = relative('/', given);
  written.add(path);
  known.delete(topOf(path));
}

useFileSystem({
  ...memory,
  create(path, content) {
    memory.create(path, content);
    touch(path);
  },
  rename(from, to) {
    memory.rename(from, to);
    [from, to].forEach(touch);
  },
  remove(path) {
    memory.remove(path);
    touch(path);
  },
});

export function applyChanges(changes: FileChanges): void {
  for (const [path, content] of changes) {
    known.delete(topOf(path));
    if (kindOf(path)) memory.remove(path);
    if (content) {
      memory.makeFolder(dirname(path));
      memory.create(path, content);
    } else
      for (let above = dirname(path); above !== '.'; above = dirname(above))
        if (kindOf(above)) memory.removeIfEmpty(above);
  }
}

/** All that stands at a path, as changes. */
export function contentsOf(path: string): FileChanges {
  const files = kindOf(path) === 'file' ? [path] : filesUnder(path).map((below) => `${path}/${below}`);
  return files.map((file) => [file, memory.read(file)]);
}

/** What was written since the last call. */
export function takeChanges(): FileChanges {
  const paths = [...written];
  const outermost = paths.filter(
    (path) => !path.split('/').some((_, depth, names) => written.has(names.slice(0, depth).join('/'))),
  );
  written.clear();
  return outermost.flatMap((path): FileChanges => [[path, undefined], ...contentsOf(path)]);
}

/** Each holds a model, with its compiled programs. */
const mostFolders = 8;

/** What follows from a folder at the root, until any of its files changes. */
export function derived<Value>(folder: string, purpose: string, make: () => Value): Value {
  const own = known.get(folder) ?? new Map<string, unknown>();
  known.delete(folder);
  known.set(folder, own);
  if (known.size > mostFolders) known.delete([...known.keys()][0]);
  return remember(own, purpose, make) as Value;
}
