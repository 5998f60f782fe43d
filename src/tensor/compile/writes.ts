/** How a sum is written: which parts may overwrite, which must add, and whether zeros come first. */
import type { Part } from '../graph/assemble.js';
import { compose } from '../graph/compose.js';
import { footprint, isContiguous, positions, withoutRepeats, type Layout } from '../graph/layout.js';
import { isWhole, type NodeOf } from '../graph/node.js';
import { isComputedBeside, type Slot, type Slots } from './slots.js';

export interface Write extends Part {
  time: number;
  mode: 'set' | 'add';
}

/** With more parts than this, waiting for one that covers everything would keep too many others alive. */
const MOST_REORDERED = 8;

/** The parts of a sum. One that is itself a sum, used nowhere else, is replaced by its own parts. */
function flatten(parts: readonly Part[], target: Slot, slots: Slots): Write[] {
  return parts.flatMap(({ value, into }): Write | Write[] => {
    const source = slots.get(value.node)!;
    const isLocal = isComputedBeside(source, target);
    if (isLocal && value.node.kind === 'sum' && source.viewers === 1 && !source.isOutput && isWhole(value)) {
      const inner = partsOf(value.node).map((part) => ({ value: part.value, into: compose(into, part.into) }));
      if (!into.strides.includes(0) && inner.every((part): part is Part => part.into !== undefined)) {
        return flatten(inner, target, slots);
      }
    }
    return { value, into, time: isLocal ? source.time : target.time, mode: 'set' };
  });
}

function partsOf(node: NodeOf<'sum'>): Part[] {
  return node.args.map((value, index) => ({ value, into: node.into[index] }));
}

/** Marks a layout's places as written, and counts those that were not yet. */
function claim(written: Uint8Array, layout: Layout): number {
  let fresh = 0;
  if (isContiguous(layout)) {
    const end = layout.offset + footprint(layout);
    for (let at = layout.offset; at < end; at++) fresh += 1 - written[at];
    written.fill(1, layout.offset, end);
    return fresh;
  }
  const places = positions(layout);
  for (let i = 0; i < places.length; i++) {
    fresh += 1 - written[places[i]];
    written[places[i]] = 1;
  }
  return fresh;
}

/** Each part is written as soon as it is computed, except that one which covers the whole sum goes first. */
export function planWrites(node: NodeOf<'sum'>, slots: Slots): { writes: Write[]; needsZeros: boolean } {
  const target = slots.get(node)!;
  const writes = flatten(partsOf(node), target, slots).sort((a, b) => a.time - b.time);
  const cover = writes.findIndex(({ into }) => footprint(into) === node.size);
  if (cover > 0 && writes.length <= MOST_REORDERED) writes.unshift(...writes.splice(cover, 1));

  const written = new Uint8Array(node.size);
  let covered = 0;
  let needsZeros = false;
  for (const write of writes) {
    const fresh = claim(written, withoutRepeats(write.into));
    covered += fresh;
    write.time = Math.max(write.time, writes[0].time);
    if (fresh === footprint(write.into)) continue;
    write.mode = 'add';
    target.isDisjoint = false;
    needsZeros ||= fresh > 0;
  }
  target.hasGaps = covered < node.size && !needsZeros;
  return { writes, needsZeros };
}
