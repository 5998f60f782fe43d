import type { Store } from './store.js';

/** What a way of running replicates is asked to do. When it returns, each of them has its file. */
export interface Dispatch {
  store: Store;
  pending: readonly number[];
  workers?: number;
  /** Ends the wait, by throwing the signal's reason. */
  signal?: AbortSignal;
  /** Is told how many of the pending replicates are done, with fractions for those under way. */
  onProgress(done: number): void;
}

export interface SlurmDispatch extends Dispatch {
  /** Further arguments for `sbatch`. */
  sbatch: readonly string[];
  onNote(note: string): void;
}
