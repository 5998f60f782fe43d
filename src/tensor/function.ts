import { compile } from './compile/compile.js';
import { directionalDerivative } from './derivatives/forward.js';
import { gradientOf } from './derivatives/reverse.js';
import { sizeOf, type Shape } from './graph/layout.js';
import { inputTensor, type Node, type Tensor, Trace } from './graph/node.js';
import { describePlan, profileProgram, type Inspectable } from './inspect.js';
import { asTensor } from './ops/create.js';
import { fill, load, type CompileOptions, type Program } from './program.js';

export interface CompiledFunction<Input extends string = string, Output extends string = string> extends Inspectable {
  readonly shapes: Record<Output, Shape>;
  /** New arrays, row-major. */
  run(inputs: Record<Input, ArrayLike<number>>): Record<Output, Float64Array>;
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
function compileJacobian(trace: Trace, inputs: readonly Tensor[], output: Tensor, input: Tensor) {
  const reverse = usesReverseMode(output, input);
  const unit = inputTensor(trace, (reverse ? output : input).shape);
  const line = reverse
    ? gradientOf(output, { input, seed: unit, isMasked })
    : directionalDerivative(output, { input, direction: unit, isMasked });
  return compile([
    { inputs, outputs: [] },
    { inputs: [unit], outputs: [line] },
  ]);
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

/** Records `build` once, with a vector of the given size for each input. */
export function compileFunction<Input extends string, Output extends string>(
  inputSizes: Record<Input, number>,
  build: (inputs: Record<Input, Tensor>) => Record<Output, Tensor>,
  options: CompileOptions = {},
): CompiledFunction<Input, Output> {
  const trace = new Trace();
  const inputNames = Object.keys(inputSizes) as Input[];
  const inputs = inputNames.map((name) => inputTensor(trace, [inputSizes[name]]));
  const built = build(recordOf(inputNames, (i) => inputs[i]));
  const outputNames = Object.keys(built) as Output[];
  const outputs = outputNames.map((name) => asTensor(built[name]));

  let compiled: Program | undefined;
  const program = () => (compiled ??= load(compile([{ inputs, outputs }]), options));
  const jacobians = new Map<string, Program>();
  const start = ({ stages: [first] }: Program, values: Record<Input, ArrayLike<number>>) => {
    inputNames.forEach((name, i) => fill(first.inputs[i], values[name], name));
    first.run();
    return first.outputs;
  };
  return {
    shapes: recordOf(outputNames, (i) => outputs[i].shape),
    run(values) {
      const results = start(program(), values);
      return recordOf(outputNames, (i) => results[i].slice());
    },
    jacobian(values, of, wrt) {
      const output = outputs[outputNames.indexOf(of)];
      const input = inputs[inputNames.indexOf(wrt)];
      if (!output || !input) throw new Error(`The function has no ${output ? `input "${wrt}"` : `output "${of}"`}.`);
      const key = JSON.stringify([of, wrt]);
      if (!jacobians.has(key)) jacobians.set(key, load(compileJacobian(trace, inputs, output, input), options));
      start(jacobians.get(key)!, values);
      return sweep(jacobians.get(key)!, usesReverseMode(output, input));
    },
    describe: () => describePlan(program().plan),
    heapBytes: () => program().machine.heap.byteLength,
    profile: () => profileProgram(program()),
  };
}
