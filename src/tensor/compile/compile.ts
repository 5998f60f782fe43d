import { isContiguous, sizeOf } from '../graph/layout.js';
import { densify } from '../graph/map.js';
import type { Tensor } from '../graph/node.js';
import { fuse } from './groups.js';
import { addressOf, allocate } from './heap.js';
import { collectKernels } from './kernels.js';
import type { Plan } from './plan.js';
import { assignStages, type Stage } from './slots.js';
import { lower } from './statements.js';
import type { PlanPair } from './tangent-plan.js';

/** The compiler's passes, in order. The last one, which gives out addresses, is left to the function returned. */
function schedule(given: readonly Stage[]): (options: { reuse: boolean }) => Plan {
  const contiguous = (x: Tensor) => (isContiguous(x) || sizeOf(x.shape) === 0 ? x : densify(x));
  const stages = given.map(({ inputs, outputs }) => ({ inputs, outputs: outputs.map(contiguous) }));
  const slots = assignStages(stages);
  const { kernels, calls } = collectKernels(fuse(lower(slots)));

  return ({ reuse }) => {
    const { constants, heapSize } = allocate(calls, { slots, stages, reuse });
    const encoded = stages.map((): number[] => []);
    for (const { stage, kernel, accesses } of calls) {
      encoded[stage].push(kernel);
      accesses.forEach(({ slot, layout }) => encoded[stage].push(addressOf(slot) + layout.offset));
    }
    const region = (x: Tensor) => ({ address: addressOf(slots.get(x.node)!) + x.offset, size: sizeOf(x.shape) });
    const planned = stages.map(({ inputs, outputs }, stage) => ({
      calls: Int32Array.from(encoded[stage]),
      inputs: inputs.map(region),
      outputs: outputs.map(region),
    }));
    return { kernels, constants, heapSize, stages: planned };
  };
}

export function compile(stages: readonly Stage[]): Plan {
  return schedule(stages)({ reuse: true });
}

/** For a plan that may later be differentiated. */
export function compilePair(stages: readonly Stage[]): PlanPair {
  const planWith = schedule(stages);
  const compact = planWith({ reuse: true });
  return { compact, complete: { ...planWith({ reuse: false }), constants: compact.constants } };
}
