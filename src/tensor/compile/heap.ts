/** Gives each array an address. Memory is lent again once its last reader has run, so that the heap stays in cache. */
import type { Access, Call } from './kernels.js';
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

/** Constants come first. Then come each stage's inputs and, unless they can `reuse` older memory, its results. */
export function allocate(
  calls: readonly Call[],
  { slots, stages, reuse }: { slots: Slots; stages: readonly Stage[]; reuse: boolean },
): { constants: Float64Array; heapSize: number } {
  slots.forEach((slot) => (slot.address = -1));
  const constants = placeConstants(slots);
  let heapSize = constants.length;
  const grow = (slot: Slot) => (heapSize += padded(slot)) - padded(slot);
  const last = reuse ? lastUses(calls, slots, stages) : new Map<Slot, Call>();
  const vacant = new Map<number, number[]>();

  const occupy = ({ slot: guest }: Access) => {
    const slot = owner(guest);
    if (slot.address < 0) slot.address = (slot.hasGaps ? undefined : vacant.get(padded(slot))?.pop()) ?? grow(slot);
  };
  const vacate = (slot: Slot) => {
    last.delete(slot);
    if (!vacant.get(padded(slot))?.push(slot.address)) vacant.set(padded(slot), [slot.address]);
  };
  stages.forEach(({ inputs }, stage) => {
    for (const slot of inputs.map(({ node }) => slots.get(node)!)) slot.address = grow(slot);
    for (const call of calls.filter((call) => call.stage === stage)) {
      call.accesses.forEach(occupy);
      if (reuse) call.accesses.forEach(({ slot }) => last.get(owner(slot)) === call && vacate(owner(slot)));
    }
  });
  return { constants, heapSize };
}
