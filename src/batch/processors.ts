import type { HessianColumns } from '../estimate/index.js';
import type { Dispatch, Losses, SlurmDispatch } from './dispatch.js';

/** The ways to spread work that a front has. None of them changes a result. */
export interface Processors {
  /** Default: one after another, on this thread. */
  runReplicates?(dispatch: Dispatch): Promise<void>;
  /** Without it, a batch for Slurm is refused. */
  runOnSlurm?(dispatch: SlurmDispatch): Promise<Losses>;
  /** Default: on this thread. */
  hessianColumns?: HessianColumns;
}

let current: Processors = {};

/** A front calls this once, before its first command. */
export function useProcessors(given: Processors): void {
  current = given;
}

export function processors(): Processors {
  return current;
}
