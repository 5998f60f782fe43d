/** Decides which kernels share one function, and how much code each function deserves. */
import { forEachCall, type Kernel, type Plan } from '../../compile/plan.js';

/** Kernels that differ only in the length of their first axis, as those of fleets with more or fewer years of data do. */
export interface Family {
  /** Indices of kernels. */
  readonly members: readonly number[];
  /** The member of middle length. */
  readonly typical: Kernel;
  /**
   * What an instruction of code costs to generate and compile, in executions of one instruction in each call. Unrolling
   * is worth less in a function that is seldom called, and in a large module, which is slow to compile.
   */
  readonly codeWeight: number;
}

const KERNELS_PER_WEIGHT = 30;
const LEAST_WEIGHT = 0.5;
/** A kernel whose code weighs less than this keeps a function of its own. */
const SHARING_WEIGHT = 4;

function mayShare({ shape, accesses }: Kernel): boolean {
  return shape.length > 0 && accesses.every((strides) => typeof strides[0] === 'number');
}

export function familiesOf(plan: Plan): Family[] {
  const { kernels } = plan;
  const calls = kernels.map(() => 0);
  for (const stage of plan.stages) forEachCall(plan, stage.calls, (kernel) => calls[kernel]++);
  const weightOf = (count: number) => Math.max(LEAST_WEIGHT, kernels.length / KERNELS_PER_WEIGHT / count);

  const byKey = new Map<string | number, number[]>();
  kernels.forEach((kernel, index) => {
    const shares = mayShare(kernel) && weightOf(calls[index]) >= SHARING_WEIGHT;
    const key = shares ? JSON.stringify({ ...kernel, shape: kernel.shape.slice(1) }) : index;
    if (!byKey.get(key)?.push(index)) byKey.set(key, [index]);
  });
  return [...byKey.values()].map((members) => ({
    members: members.sort((a, b) => kernels[a].shape[0] - kernels[b].shape[0]),
    typical: kernels[members[members.length >> 1]],
    codeWeight: weightOf(members.reduce((total, member) => total + calls[member], 0)),
  }));
}
