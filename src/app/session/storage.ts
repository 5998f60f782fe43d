/** Keeps the work in the browser's own database, where it allows that, and warns before any would be lost. */
import { apply, changesFor, files, type Files } from './files.js';
import { newWork, onChange, state, update, type Work } from './state.js';

/** Work in another form is left where it is. */
const form = 1;

/** A key that no file has. */
const workKey = '/work';

interface Stored {
  work: Work;
  /** The title of a task that was under way. */
  task?: string;
}

function ended<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Two tabs would overwrite each other's work, so only the first keeps its own. It waits for the tab that it replaces. */
function claim(name: string): Promise<boolean> {
  return new Promise((resolve) => {
    if (!navigator.locks) return resolve(true);
    navigator.locks
      .request(name, { signal: AbortSignal.timeout(1500) }, () => new Promise(() => resolve(true)))
      .catch((error: DOMException) => resolve(error.name === 'SecurityError'));
  });
}

function keepIn(database: IDBDatabase): void {
  const copy: Files = new Map(files);
  let last: Stored | undefined;
  function write(): void {
    if (state.storage !== 'kept') return;
    const changes = changesFor(copy);
    if (changes.length === 0 && last?.work === state.work && last.task === state.task?.title) return;
    last = { work: state.work, task: state.task?.title };
    try {
      const transaction = database.transaction('all', 'readwrite');
      transaction.oncomplete = () => update({ storage: 'kept' });
      transaction.onabort = () => update({ storage: 'none' });
      const store = transaction.objectStore('all');
      for (const [path, content] of changes) {
        if (content) store.put(content, path);
        else store.delete(path);
      }
      store.put(last, workKey);
      update({ storage: 'writing' });
    } catch {
      update({ storage: 'none' });
    }
  }
  update({ storage: 'kept' });
  onChange(write);
}

/** Brings back the work that was kept under a name, and keeps what follows. Gives what it found. */
export async function restore(page: string): Promise<Stored | undefined> {
  addEventListener('beforeunload', (event) => {
    if (state.task || (files.size > 0 && state.storage !== 'kept')) event.preventDefault();
  });
  const name = `otolith ${form} ${page}`;
  try {
    if (!(await claim(name))) return undefined;
    const opening = indexedDB.open(name);
    opening.onupgradeneeded = () => opening.result.createObjectStore('all');
    const database = await ended(opening);
    const store = database.transaction('all').objectStore('all');
    const [keys, values] = await Promise.all([ended(store.getAllKeys()), ended(store.getAll())]);
    const stored: Stored | undefined = values[keys.indexOf(workKey)];
    apply(keys.flatMap((key, place) => (key === workKey ? [] : [[String(key), values[place]]])));
    update({ work: { ...newWork, ...stored?.work } });
    keepIn(database);
    return stored;
  } catch {
    return undefined;
  }
}
