/** Prepares a kernel's loops and values for tiling. Sets of axes are bits. */
import type { Kernel, Value } from '../../compile/plan.js';
import { footprint, sizeOf, type Stride } from '../../graph/layout.js';

/** A kernel with its reduced axes innermost. */
export interface Nest extends Kernel {
  /** The first reduced axis, or the rank if there is none. */
  readonly firstReduced: number;
  /** The axis whose length is known only when the kernel is called, or −1. Its place in `shape` has a typical one. */
  readonly openAxis: number;
  /** The axes along which each value varies. */
  readonly varies: readonly number[];
}

export function varyingAxes(strides: readonly Stride[]): number {
  return strides.reduce<number>((bits, stride, axis) => (stride === 0 ? bits : bits | (1 << axis)), 0);
}

function variation({ values, accesses }: Kernel): number[] {
  const varies: number[] = [];
  for (const value of values) {
    if ('access' in value) varies.push(varyingAxes(accesses[value.access]));
    else varies.push('args' in value ? value.args.reduce((bits, arg) => bits | varies[arg], 0) : 0);
  }
  return varies;
}

/** Shorter loops gain too little from a reciprocal to make up for the wait. */
const LEAST_FOR_RECIPROCAL = 32;

/** Multiplies by the reciprocal of each divisor that stays the same along the innermost axis. */
function withReciprocals(kernel: Kernel): Kernel {
  if (sizeOf(kernel.shape) < LEAST_FOR_RECIPROCAL) return kernel;
  const varies = variation(kernel);
  // x · (1 / x) never rounds above 1, so shares stay within their bounds.
  const isSteady = (value: number) => varies[value] >> (kernel.shape.length - 1) === 0;
  const values: Value[] = [];
  const append = (value: Value) => values.push(value) - 1;
  const moved: number[] = [];
  for (const value of kernel.values) {
    if (!('args' in value)) {
      moved.push(append(value));
      continue;
    }
    const args = value.args.map((arg) => moved[arg]);
    if (value.operation === 'div' && isSteady(value.args[1]) && !isSteady(value.args[0])) {
      const reciprocal = append({ operation: 'div', args: [append({ constant: 1 }), args[1]] });
      moved.push(append({ operation: 'mul', args: [args[0], reciprocal] }));
    } else moved.push(append({ operation: value.operation, args }));
  }
  return { ...kernel, values, stores: kernel.stores.map((store) => ({ ...store, value: moved[store.value] })) };
}

/** In a reduction the largest operand's axes go outermost, so that a piece of it is used up while it is in cache. */
function loopOrder({ shape, accesses, stores }: Kernel): { order: number[]; firstReduced: number } {
  const reducing = stores.map(({ access }) => accesses[access]).find((strides) => strides.includes(0));
  if (!reducing) return { order: [...shape.keys()], firstReduced: shape.length };
  const largest = (axis: number) =>
    Math.max(...accesses.map((strides) => (strides[axis] === 0 ? 0 : footprint({ shape, strides, offset: 0 }))));
  const kept = [...shape.keys()].filter((axis) => reducing[axis] !== 0).sort((a, b) => largest(b) - largest(a));
  return { order: [...new Set([...kept, ...shape.keys()])], firstReduced: kept.length };
}

/** If `isOpen`, the length of the kernel's first axis is left open. */
export function nestOf(given: Kernel, isOpen: boolean): Nest {
  const { order, firstReduced } = loopOrder(given);
  const { values, stores, sequential } = withReciprocals(given);
  const shape = order.map((axis) => given.shape[axis]);
  const accesses = given.accesses.map((strides) => order.map((axis) => strides[axis]));
  const varies = variation({ shape, accesses, values, stores, sequential });
  return {
    shape,
    accesses,
    values,
    stores,
    sequential,
    firstReduced,
    openAxis: isOpen ? order.indexOf(0) : -1,
    varies,
  };
}
