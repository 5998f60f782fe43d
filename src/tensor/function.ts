import { compile } from './compile/compile.js';
import type { Stage } from './compile/slots.js';
import { tangentsOf } from './derivatives/forward.js';
import { gradientOf } from './derivatives/reverse.js';
import { sizeOf, type Shape } from './graph/layout.js';
import { inputTensor, type Node, type Tensor, Trace } from './graph/node.js';
import { outlineOf } from './graph/outline.js';
import { describePlan, profileProgram, type Inspectable } from './inspect.js';
import { asTensor } from './ops/create.js';
import { fill, load, withCode, type CompileOptions, type Program, type ProgramStage } from './program.js';
import { stored, storedName } from './store.js';

export interface CompiledFunction<Input extends string = string, Output extends string = string> extends Inspectable {
  readonly shapes: Record<Output, Shape>;
  /** Row-major. The arrays are new, unless some are given to write `into`. */
  run(inputs: Record<Input, ArrayLike<number>>, into?: Record<Output, Float64Array>): Record<Output, Float64Array>;
  /** Row-major: a row for each element of `of`, a column for each of `wrt`. Compiled when first asked for. */
  jacobian(inputs: Record<Input, ArrayLike<number>>, of: Output, wrt: Input): Float64Array;
}

/**
 * An infinite slope in one row or column of a Jacobian must not spoil the others through 0 × ∞. Plain products are left
 * unmasked, as they hold the contractions, and are finite wherever their factors are.
 */
function isMasked(node: Node): boolean {
  return node.kind === 'map' && node.operation !== 'mul';
}

/** A Jacobian takes a pass for each column in forward mode, and for each row in reverse mode. */
function usesReverseMode(output: Tensor, input: Tensor): boolean {
  return sizeOf(output.shape) < sizeOf(input.shape);
}

/** The second stage takes a unit vector, and gives one row or column. */
function jacobianStages(trace: Trace, inputs: readonly Tensor[], output: Tensor, input: Tensor): Stage[] {
  const reverse = usesReverseMode(output, input);
  const unit = inputTensor(trace, (reverse ? output : input).shape);
  const line = reverse
    ? gradientOf(output, { input, seed: unit, isMasked })
    : tangentsOf([output], { directions: new Map([[input.node, unit]]), isMasked })[0];
  return [
    { inputs, outputs: [] },
    { inputs: [unit], outputs: [line] },
  ];
}

function sweep({ stages: [, pass] }: Program, reverse: boolean): Float64Array {
  const [unit] = pass.inputs;
  const [line] = pass.outputs;
  const matrix = new Float64Array(unit.length * line.length);
  for (let i = 0; i < unit.length; i++) {
    unit.fill(0)[i] = 1;
    pass.run();
    if (reverse) matrix.set(line, i * line.length);
    else for (let row = 0; row < line.length; row++) matrix[row * unit.length + i] = line[row];
  }
  return matrix;
}

function recordOf<Key extends string, Value>(keys: readonly Key[], valueAt: (index: number) => Value) {
  return Object.fromEntries(keys.map((key, index) => [key, valueAt(index)])) as Record<Key, Value>;
}

export interface FunctionOptions<Input extends string> extends CompileOptions {
  /** Inputs that seldom change. What follows from them alone is redone only when `run` gets another array for one. */
  readonly steady?: readonly Input[];
}

/** Records `build` once, with a vector of the given size for each input. */
export function compileFunction<Input extends string, Output extends string>(
  inputSizes: Record<Input, number>,
  build: (inputs: Record<Input, Tensor>) => Record<Output, Tensor>,
  options: FunctionOptions<NoInfer<Input>> = {},
): CompiledFunction<Input, Output> {
  const trace = new Trace();
  const inputNames = Object.keys(inputSizes) as Input[];
  const inputs = inputNames.map((name) => inputTensor(trace, [inputSizes[name]]));
  const built = build(recordOf(inputNames, (i) => inputs[i]));
  const outputNames = Object.keys(built) as Output[];
  const outline = outlineOf(
    trace,
    inputs,
    outputNames.map((name) => asTensor(built[name])),
  );
  const { outputs, constants } = outline;
  const storedAs = storedName(outline);
  /** The constants are the last input of the first stage. */
  function programOf(purpose: unknown[], stagesOf: () => Stage[]): Program {
    const make = () => {
      const [first, ...later] = stagesOf();
      return withCode(compile([{ ...first, inputs: [...first.inputs, constants] }, ...later]));
    };
    const program = load(stored(storedAs, JSON.stringify(purpose), make), options);
    program.stages[0].inputs.at(-1)!.set(outline.values);
    return program;
  }

  const { steady = [] } = options;
  const changing = inputNames.filter((name) => !steady.includes(name));
  const stageOf = (names: readonly Input[]) => names.map((name) => inputs[inputNames.indexOf(name)]);
  const stages = [
    ...(steady.length > 0 ? [{ inputs: stageOf(steady), outputs: [] }] : []),
    { inputs: stageOf(changing), outputs },
  ];
  let compiled: Program | undefined;
  let loaded: ArrayLike<number>[] = [];
  const program = () => (compiled ??= programOf(['run', steady.map((own) => inputNames.indexOf(own))], () => stages));
  const jacobians = new Map<string, Program>();
  const start = (stage: ProgramStage, names: readonly Input[], values: Record<Input, ArrayLike<number>>) => {
    for (let i = 0; i < names.length; i++) fill(stage.inputs[i], values[names[i]], names[i]);
    stage.run();
    return stage.outputs;
  };
  return {
    shapes: recordOf(outputNames, (i) => outputs[i].shape),
    run(values, into) {
      const ready = program().stages;
      if (steady.some((name, i) => values[name] !== loaded[i])) {
        start(ready[0], steady, values);
        loaded = steady.map((name) => values[name]);
      }
      const results = start(ready[ready.length - 1], changing, values);
      if (!into) return recordOf(outputNames, (i) => results[i].slice());
      for (let i = 0; i < results.length; i++) into[outputNames[i]].set(results[i]);
      return into;
    },
    jacobian(values, of, wrt) {
      const output = outputs[outputNames.indexOf(of)];
      const input = inputs[inputNames.indexOf(wrt)];
      if (!output || !input) throw new Error(`The function has no ${output ? `input "${wrt}"` : `output "${of}"`}.`);
      const purpose = ['jacobian', outputNames.indexOf(of), inputNames.indexOf(wrt)];
      const key = purpose.join();
      if (!jacobians.has(key))
        jacobians.set(
          key,
          programOf(purpose, () => jacobianStages(trace, inputs, output, input)),
        );
      start(jacobians.get(key)!.stages[0], inputNames, values);
      return sweep(jacobians.get(key)!, usesReverseMode(output, input));
    },
    describe: () => describePlan(program().plan),
    heapBytes: () => program().machine.heap.byteLength,
    profile: () => profileProgram(program()),
  };
}
