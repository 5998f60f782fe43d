/** The files of a drop, with those inside its folders. */
import { InputError } from '../../spec/problems.js';

type Files = AsyncGenerator<[path: string, file: File]>;

/** What Chromium adds, and TypeScript's types lack. */
interface HandleSource {
  getAsFileSystemHandle?(): Promise<FolderHandle>;
}
type FolderHandle = FileSystemDirectoryHandle & { values(): AsyncIterable<FolderHandle | FileSystemFileHandle> };

async function* inHandle(folder: FolderHandle, path = folder.name): Files {
  for await (const item of folder.values()) {
    if (item.kind === 'file') yield [`${path}/${item.name}`, await item.getFile()];
    else if (item.name !== '.git') yield* inHandle(item, `${path}/${item.name}`);
  }
}

async function* inEntry(entry: FileSystemEntry): Files {
  if (entry.isFile)
    yield [entry.fullPath.slice(1), await new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends))];
  else if (entry.name !== '.git') {
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const more = (): Promise<FileSystemEntry[]> => new Promise((...ends) => reader.readEntries(...ends));
    for (let entries = await more(); entries.length > 0; entries = await more())
      for (const one of entries) yield* inEntry(one);
  }
}

async function* inItems(items: (File | FileSystemEntry | Promise<FolderHandle>)[]): Files {
  try {
    for (const item of items) {
      if (item instanceof File) yield [item.name, item];
      else yield* item instanceof Promise ? inHandle(await item) : inEntry(item);
    }
  } catch {
    throw new InputError(
      'The browser does not let the page read that folder from a drop. Use "Choose a folder", or drop a zip of it.',
    );
  }
}

/** Call it before the event ends. For a page from disk Chromium reads a folder only by its handle, which Firefox lacks. */
export function droppedFiles({ items }: DataTransfer): Files {
  return inItems(
    [...items].flatMap((item: DataTransferItem & HandleSource) => {
      const entry = item.webkitGetAsEntry();
      if (!entry?.isDirectory) return item.getAsFile() ?? [];
      return (location.protocol === 'file:' && item.getAsFileSystemHandle?.()) || entry;
    }),
  );
}
