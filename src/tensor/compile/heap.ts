/** Gives each array an address. Memory is lent again once its last reader has run, so that the heap stays in cache. */
import type { Pass } from '../graph/node.js';
import type { Stride } from '../graph/layout.js';
import type { Call } from './kernels.js';
import type { Slot, Slots, Stage } from './slots.js';

/** Calls that run once, or the body of one pass. */
export interface Stretch {
  readonly stage: number;
  readonly pass: Pass | undefined;
  readonly calls: Call[];
}

export function stretchesOf(calls: readonly Call[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const call of calls) {
    const last = stretches.at(-1);
    if (last?.stage === call.stage && last.pass === call.pass) last.calls.push(call);
    else stretches.push({ stage: call.stage, pass: call.pass, calls: [call] });
  }
  return stretches;
}

function owner(slot: Slot): Slot {
  return slot.host ? owner(slot.host) : slot;
}

/** In iteration 0, if it is in a loop. */
export function addressOf(slot: Slot): number {
  return slot.host ? addressOf(slot.host) + slot.hostOffset : slot.address;
}

/** How far that address moves at each iteration. */
export function stepOf(slot: Slot): Stride {
  return slot.host && slot.node.pass && slot.node.kind !== 'item' ? stepOf(slot.host) : slot.step;
}

/** An array in a loop keeps a row for each iteration if it is read later. Any other serves them all in turn. */
function assignRows(calls: readonly Call[], slots: Slots, reuse: boolean): void {
  const keep = (slot: Slot) => (slot.step = slot.node.size);
  for (const slot of slots.values()) {
    owner(slot).hasGaps ||= slot.hasGaps;
    if (!slot.node.pass || slot.host) continue;
    slot.step = 0;
    if (slot.isPinned || !reuse) keep(slot);
  }
  for (const { pass, accesses } of calls) {
    for (const { slot } of accesses) if (owner(slot).node.pass && owner(slot).node.pass !== pass) keep(owner(slot));
  }
}

/** Arrays start on 16-byte boundaries. A state has one row more than its loop has iterations. */
function padded({ node, step }: Slot): number {
  const size = node.size * (step === 0 ? 1 : node.pass!.loop.count + Number(node.kind === 'state'));
  return size + (size % 2);
}

/** Whether an array must stay in place for the whole of a pass that touches it. */
function outlastsIteration(slot: Slot, pass: Pass | undefined): boolean {
  return pass !== undefined && (slot.node.pass !== pass || slot.step !== 0);
}

/** The arrays whose memory can be lent after each call. */
function lastUses(stretches: readonly Stretch[], slots: Slots, stages: readonly Stage[]): Map<Call, Slot[]> {
  const last = new Map<Slot, Call>();
  for (const { calls, pass } of stretches) {
    for (const call of calls) {
      for (const { slot } of call.accesses)
        last.set(owner(slot), outlastsIteration(owner(slot), pass) ? calls[calls.length - 1] : call);
    }
  }
  for (const slot of slots.values()) if (slot.isOutput) last.delete(owner(slot));
  const freed = new Map<Call, Slot[]>();
  for (const [slot, call] of last) {
    const { stage } = call;
    const runsOnce = stage === slot.stage || (stage === slot.stage + 1 && stages[stage].inputs.length === 0);
    if (!runsOnce || slot.hasGaps || slot.node.kind === 'constant' || slot.node.kind === 'input') continue;
    if (!freed.get(call)?.push(slot)) freed.set(call, [slot]);
  }
  return freed;
}

function placeConstants(slots: Slots): Float64Array {
  const scalars = new Map<number, number>();
  const placed: [Float64Array, number][] = [];
  let size = 0;
  for (const slot of slots.values()) {
    const { node } = slot;
    if (node.kind !== 'constant' || !(slot.isStored || slot.isOutput)) continue;
    const isShared = node.size === 1 && !Object.is(node.values[0], -0);
    slot.address = (isShared ? scalars.get(node.values[0]) : undefined) ?? size;
    if (slot.address < size) continue;
    if (isShared) scalars.set(node.values[0], size);
    placed.push([node.values, size]);
    size += padded(slot);
  }
  const constants = new Float64Array(size);
  for (const [values, address] of placed) constants.set(values, address);
  return constants;
}

/** Constants come first. Then come each stage's inputs and, unless they can `reuse` older memory, its results. */
export function allocate(
  stretches: readonly Stretch[],
  { slots, stages, reuse }: { slots: Slots; stages: readonly Stage[]; reuse: boolean },
): { constants: Float64Array; heapSize: number } {
  slots.forEach((slot) => (slot.address = -1));
  assignRows(
    stretches.flatMap(({ calls }) => calls),
    slots,
    reuse,
  );
  const constants = placeConstants(slots);
  let heapSize = constants.length;
  const grow = (slot: Slot) => (heapSize += padded(slot)) - padded(slot);
  const freed = reuse ? lastUses(stretches, slots, stages) : undefined;
  const vacant = new Map<number, number[]>();
  // The states of a reversed pass start from their last row, and the first is for the final ones.
  const firstRow = ({ node }: Slot) => (node.kind === 'state' && node.pass!.isReversed ? node.size : 0);

  const occupy = (slot: Slot) => {
    if (slot.address >= 0) return;
    slot.address = ((slot.hasGaps ? undefined : vacant.get(padded(slot))?.pop()) ?? grow(slot)) + firstRow(slot);
  };
  const vacate = (slot: Slot) => {
    const address = slot.address - firstRow(slot);
    if (!vacant.get(padded(slot))?.push(address)) vacant.set(padded(slot), [address]);
  };
  stages.forEach(({ inputs }, stage) => {
    for (const slot of inputs.map(({ node }) => slots.get(node)!)) slot.address = grow(slot);
    for (const { calls, pass } of stretches.filter((stretch) => stretch.stage === stage)) {
      for (const { accesses } of pass ? calls : [])
        for (const { slot } of accesses) if (outlastsIteration(owner(slot), pass)) occupy(owner(slot));
      for (const call of calls) {
        for (const { slot } of call.accesses) occupy(owner(slot));
        freed?.get(call)?.forEach(vacate);
      }
    }
  });
  return { constants, heapSize };
}
