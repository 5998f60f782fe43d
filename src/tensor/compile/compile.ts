import { isContiguous, sizeOf, stepAt, type Stride } from '../graph/layout.js';
import { densify } from '../graph/map.js';
import type { Tensor } from '../graph/node.js';
import { fuse } from './groups.js';
import { addressOf, allocate, stepOf, stretchesOf, type Stretch } from './heap.js';
import { collectKernels } from './kernels.js';
import type { Plan } from './plan.js';
import { assignStages, type Stage } from './slots.js';
import { lower } from './statements.js';
import type { PlanPair } from './tangent-plan.js';

/** A stretch as a list of calls. A loop is its body's list over again, with each iteration's addresses. */
function encode({ calls, pass }: Stretch): Int32Array {
  const starts: number[] = [];
  const steps: Stride[] = [];
  for (const { kernel, accesses } of calls) {
    starts.push(kernel);
    steps.push(0);
    for (const { slot, layout, step } of accesses) {
      // Before its pass, a state is written where the first iteration reads it.
      const row = !pass && slot.node.pass?.isReversed ? slot.node.pass.loop.count - 1 : 0;
      starts.push(addressOf(slot) + layout.offset + row * slot.node.size);
      steps.push(step === 0 ? stepOf(slot) : step);
    }
  }
  if (!pass) return Int32Array.from(starts);
  const { count } = pass.loop;
  const list = new Int32Array(count * starts.length);
  for (let turn = 0, at = 0; turn < count; turn++) {
    const iteration = pass.isReversed ? count - 1 - turn : turn;
    for (let i = 0; i < starts.length; i++) list[at++] = starts[i] + stepAt(steps[i], iteration);
  }
  return list;
}

function joined(lists: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(lists.reduce((total, { length }) => total + length, 0));
  let end = 0;
  for (const list of lists) all.set(list, (end += list.length) - list.length);
  return all;
}

/** The compiler's passes, in order. The last one, which gives out addresses, is left to the function returned. */
function schedule(given: readonly Stage[]): (options: { reuse: boolean }) => Plan {
  const contiguous = (x: Tensor) => (isContiguous(x) || sizeOf(x.shape) === 0 ? x : densify(x));
  const stages = given.map(({ inputs, outputs }) => ({ inputs, outputs: outputs.map(contiguous) }));
  const slots = assignStages(stages);
  const { kernels, calls } = collectKernels(fuse(lower(slots)));
  const stretches = stretchesOf(calls);

  return ({ reuse }) => {
    const { constants, heapSize } = allocate(stretches, { slots, stages, reuse });
    const region = (x: Tensor) => ({ address: addressOf(slots.get(x.node)!) + x.offset, size: sizeOf(x.shape) });
    const planned = stages.map(({ inputs, outputs }, stage) => ({
      calls: joined(stretches.filter((stretch) => stretch.stage === stage).map(encode)),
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
