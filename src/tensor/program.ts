import type { Plan, Region } from './compile/plan.js';
import { generateJavascript } from './targets/javascript.js';
import type { Executable, Machine } from './targets/machine.js';
import { compileWasm, generateWasm, hasSimd, type WasmCode } from './targets/wasm/machine.js';

/** The code that is generated: WebAssembly with SIMD, or plain JavaScript loops. */
type CodeTarget = 'simd' | 'javascript';

export interface CompileOptions {
  /** Default: `simd`. A runtime without SIMD always takes JavaScript. */
  readonly target?: CodeTarget;
}

/** A plan with its SIMD code: plain data, which can be stored or sent to another thread. */
export interface Compiled {
  readonly plan: Plan;
  readonly code?: WasmCode;
}

export function withCode(plan: Plan): Compiled {
  return { plan, code: generateWasm(plan) };
}

/** One stage of a program. The arrays are windows on its heap. */
export interface ProgramStage {
  readonly inputs: readonly Float64Array[];
  readonly outputs: readonly Float64Array[];
  run(): void;
}

export interface Program {
  readonly plan: Plan;
  readonly executable: Executable;
  readonly machine: Machine;
  readonly stages: readonly ProgramStage[];
}

/** WebAssembly reserves gigabytes of address space for each memory, which a cluster's `ulimit -v` may refuse. */
function simdIfMemoryAllows(plan: Plan, code: WasmCode): Executable {
  const simd = compileWasm(code);
  return (addressed) => {
    try {
      return simd(addressed);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return generateJavascript(plan)(addressed);
    }
  };
}

/** Without SIMD code it runs as JavaScript. */
export function load({ plan, code }: Compiled, { target = 'simd' }: CompileOptions = {}): Program {
  const isSimd = code && target === 'simd' && hasSimd();
  return reload({ executable: isSimd ? simdIfMemoryAllows(plan, code) : generateJavascript(plan) }, plan);
}

/** Loads a plan with the code of a program that has the same kernels. */
export function reload({ executable }: Pick<Program, 'executable'>, plan: Plan): Program {
  const machine = executable(plan);
  machine.heap.set(plan.constants);
  const window = ({ address, size }: Region) => machine.heap.subarray(address, address + size);
  const stages = plan.stages.map(({ inputs, outputs, calls }, stage) => ({
    inputs: inputs.map(window),
    outputs: outputs.map(window),
    run: () => machine.run(stage, 0, calls.length),
  }));
  return { plan, executable, machine, stages };
}

export function checkLength(values: ArrayLike<number>, length: number, name: string): void {
  if (values?.length !== length) throw new Error(`Expected ${length} values for ${name}, but got ${values?.length}.`);
}

/** Fills an input, which must be given in full. */
export function fill(input: Float64Array, values: ArrayLike<number>, name: string): void {
  checkLength(values, input.length, name);
  input.set(values);
}
