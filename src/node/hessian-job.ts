import type { CompiledObjective } from '../tensor/index.js';

/** Columns of a Hessian that threads share out among themselves, a batch at a time. The arrays are in shared memory. */
export interface HessianJob {
  point: Float64Array;
  columns: readonly number[];
  out: Float64Array;
  /** Its one entry is the first batch that no thread has taken. */
  next: Int32Array;
  /** 1 for each batch that is written. */
  finished: Int32Array;
}

const batchSize = 8;

export function hessianJob(point: Float64Array, columns: readonly number[]): HessianJob {
  const counters = (count: number): Int32Array => new Int32Array(new SharedArrayBuffer(4 * count));
  const out = new Float64Array(new SharedArrayBuffer(8 * columns.length * point.length));
  return { point, columns, out, next: counters(1), finished: counters(Math.ceil(columns.length / batchSize)) };
}

/** A batch that no other thread has, while any are left. */
export function takeBatch({ next, finished }: HessianJob): number | undefined {
  const batch = Atomics.add(next, 0, 1);
  return batch < finished.length ? batch : undefined;
}

export function computeBatch(
  objective: CompiledObjective,
  { point, columns, out, finished }: HessianJob,
  batch: number,
): void {
  const first = batch * batchSize;
  objective.hessianColumns(point, columns.slice(first, first + batchSize), out.subarray(first * point.length));
  Atomics.store(finished, batch, 1);
}
