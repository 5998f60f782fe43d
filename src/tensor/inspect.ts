import { forEachCall, type Kernel, type Plan } from './compile/plan.js';
import { sizeOf } from './graph/layout.js';
import type { Program } from './program.js';

/** What one kernel costs in one stage. */
export interface KernelProfile {
  readonly stage: number;
  /** Its loops and statements, as text. */
  readonly kernel: string;
  readonly calls: number;
  /** Iterations of its loop body, over all calls. */
  readonly iterations: number;
  readonly microseconds: number;
}

export interface Inspectable {
  /** The compiled graph as text: each kernel, then the calls of each stage. */
  describe(): string;
  /** Times every kernel at the inputs last given, slowest first. */
  profile(): KernelProfile[];
  /** The memory that an evaluation works in. */
  heapBytes(): number;
}

/** For instance `for 40×12: set @2[12,1] mul(@0[1,0], @1[0,1])`: accesses with their strides, `*` for a table. */
function describeKernel({ shape, accesses, values, stores }: Kernel): string {
  const place = (access: number) => {
    const strides = accesses[access].map((stride) => (typeof stride === 'number' ? stride : '*'));
    return strides.length > 0 ? `@${access}[${strides.join()}]` : `@${access}`;
  };
  const uses = [...stores.map(({ value }) => value), ...values.flatMap((value) => ('args' in value ? value.args : []))];
  const named = new Set<number>();
  const expression = (index: number): string => {
    const value = values[index];
    if ('access' in value) return place(value.access);
    if ('constant' in value) return String(value.constant);
    if (named.has(index)) return `v${index}`;
    named.add(index);
    const name = uses.indexOf(index) === uses.lastIndexOf(index) ? '' : `v${index}=`;
    return `${name}${value.operation}(${value.args.map(expression).join(', ')})`;
  };
  const statements = stores.map(({ mode, access, value }) => `${mode} ${place(access)} ${expression(value)}`);
  return `${shape.length > 0 ? `for ${shape.join('×')}` : 'once'}: ${statements.join('; ')}`;
}

export function describePlan(plan: Plan): string {
  const lines = [`heap: ${plan.heapSize} values, of which ${plan.constants.length} constant`];
  plan.kernels.forEach((kernel, index) => lines.push(`k${index} ${describeKernel(kernel)}`));
  plan.stages.forEach(({ calls }, stage) => {
    lines.push(`stage ${stage}`);
    forEachCall(plan, calls, (kernel, at) => {
      lines.push(`  k${kernel}(${calls.subarray(at, at + plan.kernels[kernel].accesses.length).join(', ')})`);
    });
  });
  return lines.join('\n');
}

const PROFILE_RUNS = 25;

/** The least time of each call of a stage over several runs, in milliseconds. Call 0 is empty, and times the clock. */
function timeCalls({ machine, stages }: Program, stage: number, bounds: readonly number[]): Float64Array {
  const least = new Float64Array(bounds.length).fill(Infinity);
  for (let run = 0; run < PROFILE_RUNS; run++) {
    for (const earlier of stages.slice(0, stage)) earlier.run();
    for (let call = 0; call < bounds.length; call++) {
      const start = performance.now();
      machine.run(stage, call === 0 ? 0 : bounds[call - 1], bounds[call]);
      least[call] = Math.min(least[call], performance.now() - start);
    }
  }
  return least;
}

export function profileProgram(program: Program): KernelProfile[] {
  const { plan } = program;
  const rows = plan.stages.flatMap(({ calls }, stage) => {
    const bounds = [0];
    forEachCall(plan, calls, (kernel, at) => bounds.push(at + plan.kernels[kernel].accesses.length));
    const times = timeCalls(program, stage, bounds);
    const byKernel = new Map<Kernel, { calls: number; microseconds: number }>();
    for (let call = 1; call < bounds.length; call++) {
      const kernel = plan.kernels[calls[bounds[call - 1]]];
      const total = byKernel.get(kernel) ?? { calls: 0, microseconds: 0 };
      const microseconds = total.microseconds + 1000 * Math.max(0, times[call] - times[0]);
      byKernel.set(kernel, { calls: total.calls + 1, microseconds });
    }
    return [...byKernel].map(([kernel, total]) => ({
      stage,
      kernel: describeKernel(kernel),
      iterations: total.calls * sizeOf(kernel.shape),
      ...total,
    }));
  });
  return rows.sort((a, b) => b.microseconds - a.microseconds);
}
