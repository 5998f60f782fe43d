import { isContiguous, sizeOf } from '../graph/layout.js';
import { densify } from '../graph/map.js';
import type { Tensor } from '../graph/node.js';
import { fuse } from './groups.js';
import { addressOf, allocate } from './heap.js';
import { collectKernels } from './kernels.js';
import type { Plan } from './plan.js';
import { assignStages, type Stage } from './slots.js';
import { lower } from './statements.js';

/** The compiler's passes, in order. */
export function compile(given: readonly Stage[]): Plan {
  const contiguous = (x: Tensor) => (isContiguous(x) || sizeOf(x.shape) === 0 ? x : densify(x));
  const stages = given.map(({ inputs, outputs }) => ({ inputs, outputs: outputs.map(contiguous) }));
  const slots = assignStages(stages);
  const { kernels, calls } = collectKernels(fuse(lower(slots)));
  const { constants, heapSize } = allocate(calls, slots, stages);

  const encoded = stages.map((): number[] => []);
  for (const { stage, kernel, accesses } of calls) {
    encoded[stage].push(kernel);
    for (const { slot, layout } of accesses) encoded[stage].push(addressOf(slot) + layout.offset);
  }
  const region = (x: Tensor) => ({ address: addressOf(slots.get(x.node)!) + x.offset, size: sizeOf(x.shape) });
  return {
    kernels,
    constants,
    heapSize,
    stages: stages.map(({ inputs, outputs }, stage) => ({
      calls: Int32Array.from(encoded[stage]),
      inputs: inputs.map(region),
      outputs: outputs.map(region),
    })),
  };
}
