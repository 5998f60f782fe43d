import type { Operation } from '../graph/elementwise.js';
import type { Shape, Stride } from '../graph/layout.js';

/** A value in a loop body: read through an access, computed from earlier values, or given. */
export type Value =
  | { readonly access: number }
  | { readonly operation: Operation; readonly args: readonly number[] }
  | { readonly constant: number };

/**
 * Along axes where its access has stride 0, a store reduces: by `max`, or else by summing. `add` then adds the result
 * to what is there, and the other modes replace it.
 */
export type StoreMode = 'set' | 'add' | 'max';

export interface Store {
  readonly value: number;
  readonly access: number;
  readonly mode: StoreMode;
  /** Nothing else is ever added to what it writes. */
  readonly isFinal: boolean;
}

/** One nest of loops. The stores that reduce all do so along the same axes. */
export interface Kernel {
  readonly shape: Shape;
  /** Strides along the loops. Each call gives every access its own start address. */
  readonly accesses: readonly (readonly Stride[])[];
  readonly values: readonly Value[];
  /** In order. A value is read no earlier than the first store that needs it, unless nothing here writes it. */
  readonly stores: readonly Store[];
  /** An iteration reads what the one before it wrote. */
  readonly sequential: boolean;
}

/** A run of the heap, in elements. */
export interface Region {
  readonly address: number;
  readonly size: number;
}

export interface PlanStage {
  /** Each call is the index of a kernel, then an address for each of its accesses. */
  readonly calls: Int32Array;
  readonly inputs: readonly Region[];
  readonly outputs: readonly Region[];
}

/** A compiled graph, as plain data: calls of kernels over one float64 heap, which starts with the constants. */
export interface Plan {
  readonly kernels: readonly Kernel[];
  readonly stages: readonly PlanStage[];
  readonly constants: Float64Array;
  readonly heapSize: number;
}

/** Visits a stage's calls, giving the position of each one's first address. */
export function forEachCall(plan: Plan, calls: Int32Array, visit: (kernel: number, position: number) => void): void {
  for (let at = 0; at < calls.length; at += 1 + plan.kernels[calls[at]].accesses.length) visit(calls[at], at + 1);
}
