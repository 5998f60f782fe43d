/** The page's files. Threads and the browser's storage hold copies, so ending a thread loses nothing. */
import type { FileChanges } from '../messages.js';
import { update } from './state.js';

/** A content is never changed in place, so a copy is current if it came from the same array. */
export type Files = Map<string, Uint8Array>;

export const files: Files = new Map();

export const isUnder = (folder: string, path: string): boolean => path === folder || path.startsWith(`${folder}/`);

export function apply(changes: FileChanges, to: Files = files): void {
  for (const [path, content] of changes) {
    if (content) to.set(path, content);
    else for (const held of to.keys()) if (isUnder(path, held)) to.delete(held);
  }
  if (changes.length > 0) update({});
}

/** What brings a copy up to date in some folders, and empties it of files that are gone. The copy is taken to have had it. */
export function changesFor(copy: Files, folders?: string[]): FileChanges {
  const gone = [...copy.keys()].filter((path) => !files.has(path));
  const fresh = [...files].filter(
    ([path, content]) => copy.get(path) !== content && (folders?.some((folder) => isUnder(folder, path)) ?? true),
  );
  for (const path of gone) copy.delete(path);
  for (const [path, content] of fresh) copy.set(path, content);
  return [...gone.map((path): FileChanges[number] => [path, undefined]), ...fresh];
}

/** The JSON in a file, if it has any. */
export function jsonIn<Value>(path: string): Value | undefined {
  try {
    return JSON.parse(new TextDecoder().decode(files.get(path)));
  } catch {
    return undefined;
  }
}
