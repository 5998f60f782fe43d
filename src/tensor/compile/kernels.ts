/** Writes each group as a kernel, free of addresses, so that like groups share their code. */
import type { Operation } from '../graph/elementwise.js';
import { sameLayout, type Layout, type Shape, type Stride } from '../graph/layout.js';
import type { NodeOf, Pass } from '../graph/node.js';
import type { Group } from './groups.js';
import type { Kernel, Store, Value } from './plan.js';
import type { Slot, Term } from './slots.js';

export interface Access {
  readonly slot: Slot;
  readonly layout: Layout;
  /** How far the layout moves at each iteration, beside any move of the slot itself. */
  readonly step: Stride;
}

export interface Call {
  readonly stage: number;
  readonly pass: Pass | undefined;
  readonly kernel: number;
  readonly accesses: readonly Access[];
}

interface Body {
  readonly accesses: Access[];
  readonly values: Value[];
  readonly stores: Store[];
  /** Equal for bodies that differ only in their addresses. */
  key: string;
}

function bodyOf(group: Group): Body {
  const body: Body = { accesses: [], values: [], stores: [], key: group.shape.join() };
  const seen: { term: Term; value: number }[] = [];
  const access = (slot: Slot, layout: Layout, step: Stride = 0) => {
    body.key += `[${layout.strides.join(' ')}]`;
    return body.accesses.push({ slot, layout, step }) - 1;
  };
  const compute = (operation: Operation, args: number[]) => {
    body.key += `${operation}(${args.join()})`;
    return { operation, args };
  };
  const valueOf = (term: Term): number => {
    const { slot, layout, args } = term;
    for (const known of seen) if (known.term.slot === slot && sameLayout(known.term.layout, layout)) return known.value;
    const value = args
      ? compute((slot.node as NodeOf<'map'>).operation, args.map(valueOf))
      : { access: access(slot, layout) };
    seen.push({ term, value: body.values.length });
    return body.values.push(value) - 1;
  };
  for (const { terms, target, into, mode, isSequential, step } of group.statements) {
    const value = valueOf(terms[0]);
    if (!target.isStored) continue;
    const isFinal = target.node.kind === 'map';
    body.key += `${isFinal ? '=' : mode}${value}${isSequential ? '!' : ''}`;
    body.stores.push({ value, access: access(target, into, step), mode, isFinal });
  }
  return body;
}

/** Orders the loops by falling stride, drops those of one iteration, and merges those that every access takes as one. */
function simplifyLoops(shape: Shape, accesses: readonly (readonly Stride[])[], sequential: boolean) {
  const extent = (stride: Stride) => (typeof stride === 'number' ? stride : Math.abs(stride[1] - stride[0]));
  const weight = (axis: number) => Math.max(...accesses.map((strides) => extent(strides[axis])));
  const axes = [...shape.keys()].filter((axis) => shape[axis] > 1);
  if (!sequential) axes.sort((a, b) => weight(b) - weight(a));
  const loops = axes.map((axis) => ({ axis, size: shape[axis] }));
  const continues = (outer: number, { axis, size }: { axis: number; size: number }) =>
    accesses.every((strides) => typeof strides[axis] === 'number' && strides[outer] === strides[axis] * size);
  for (let i = 0; i < loops.length; i++) {
    const inner = loops.find((loop) => loop !== loops[i] && continues(loops[i].axis, loop));
    if (!inner) continue;
    inner.size *= loops.splice(i, 1)[0].size;
    i = -1;
  }
  return {
    shape: loops.map((loop) => loop.size),
    accesses: accesses.map((strides) => loops.map((loop) => strides[loop.axis])),
  };
}

export function collectKernels(groups: readonly Group[]): { kernels: Kernel[]; calls: Call[] } {
  const kernels: Kernel[] = [];
  const byKey = new Map<string, number>();
  const calls = groups.map((group) => {
    const { accesses, values, stores, key } = bodyOf(group);
    if (!byKey.has(key)) {
      const sequential = group.statements[0].isSequential;
      const loops = simplifyLoops(
        group.shape,
        accesses.map(({ layout }) => layout.strides),
        sequential,
      );
      byKey.set(key, kernels.push({ ...loops, values, stores, sequential }) - 1);
    }
    return { stage: group.stage, pass: group.pass, kernel: byKey.get(key)!, accesses };
  });
  return { kernels, calls };
}
