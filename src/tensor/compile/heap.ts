/** Gives each array an address. Memory is lent again once its last reader has run, so that the heap stays in cache. */
import type { Call } from './kernels.js';
import { isComputed, type Slot, type Slots, type Stage } from './slots.js';

function owner(slot: Slot): Slot {
  return slot.host ? owner(slot.host) : slot;
}

export function addressOf(slot: Slot): number {
  return slot.host ? addressOf(slot.host) + slot.hostOffset : slot.address;
}

/** Arrays start on 16-byte boundaries. */
function padded(slot: Slot): number {
  return slot.node.size + (slot.node.size % 2);
}

/** The last call to touch each array whose memory can then be lent. */
function lastUses(calls: readonly Call[], slots: Slots, stages: readonly Stage[]): Map<Slot, Call> {
  const last = new Map<Slot, Call>();
  for (const call of calls) for (const { slot } of call.accesses) last.set(owner(slot), call);
  for (const slot of slots.values()) if (slot.isOutput) last.delete(owner(slot));
  for (const [slot, { stage }] of last) {
    const runsOnce = stage === slot.stage || (stage === slot.stage + 1 && stages[stage].inputs.length === 0);
    if (!runsOnce || slot.hasGaps || !isComputed(slot)) last.delete(slot);
  }
  return last;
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

export function allocate(
  calls: readonly Call[],
  slots: Slots,
  stages: readonly Stage[],
): { constants: Float64Array; heapSize: number } {
  const constants = placeConstants(slots);
  let heapSize = constants.length;
  const grow = (slot: Slot) => (heapSize += padded(slot)) - padded(slot);
  for (const slot of slots.values()) if (slot.node.kind === 'input') slot.address = grow(slot);

  const last = lastUses(calls, slots, stages);
  const vacant = new Map<number, number[]>();
  for (const call of calls) {
    for (const access of call.accesses) {
      const slot = owner(access.slot);
      if (slot.address < 0) slot.address = (slot.hasGaps ? undefined : vacant.get(padded(slot))?.pop()) ?? grow(slot);
    }
    for (const access of call.accesses) {
      const slot = owner(access.slot);
      if (last.get(slot) !== call) continue;
      last.delete(slot);
      if (!vacant.get(padded(slot))?.push(slot.address)) vacant.set(padded(slot), [slot.address]);
    }
  }
  return { constants, heapSize };
}
