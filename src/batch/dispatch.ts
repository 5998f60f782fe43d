import type { Store } from './store.js';

/** What a way of running replicates is asked to do. When it returns, each of them has its file, or is lost. */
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

/** Why each of some replicates has no file. None is written for it, as that could replace a result that is only late. */
export type Losses = ReadonlyMap<number, string>;

/** The wait for a batch has ended, though its input is sound and its job may still be running. */
export class LostContact extends Error {}
