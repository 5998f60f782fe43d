import { entriesAt } from '../../numerics/dense.js';
import type { Fitting } from '../search/subproblem.js';

/** The columns between two looks at the clock. */
const batchSize = 8;

async function columnsHere({ objective, monitor }: Fitting, point: Float64Array, places: readonly number[]) {
  const columns = new Float64Array(places.length * point.length);
  for (let first = 0; first < places.length; first += batchSize) {
    if (!(await monitor.proceed(() => ({ stage: 'hessian', done: first / places.length })))) return undefined;
    objective.hessianColumns(point, places.slice(first, first + batchSize), columns.subarray(first * point.length));
  }
  return columns;
}

/** Columns of the exact Hessian, end to end, on the search scale. Nothing if the fit was aborted. */
export async function hessianColumnsAt(
  fitting: Fitting,
  point: Float64Array,
  places: readonly number[],
): Promise<Float64Array | undefined> {
  const { objective, monitor, options } = fitting;
  const onProgress = (done: number): void => monitor.report({ stage: 'hessian', done });
  onProgress(0);
  const columns = await (options.hessianColumns && places.length > 0
    ? options.hessianColumns({ objective, point, columns: places, signal: options.signal, onProgress })
    : columnsHere(fitting, point, places));
  if (columns) monitor.effort.hessianProducts += places.length;
  return columns;
}

/** The same among those parameters alone. */
export async function hessianAt(
  fitting: Fitting,
  point: Float64Array,
  places: readonly number[],
): Promise<Float64Array | undefined> {
  const columns = await hessianColumnsAt(fitting, point, places);
  if (!columns) return undefined;
  // Each row is packed in front of those that are still to be read.
  places.forEach((_, row) => columns.set(entriesAt(columns.subarray(row * point.length), places), row * places.length));
  return columns.subarray(0, places.length ** 2);
}
