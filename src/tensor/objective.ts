import { compile } from './compile/compile.js';
import type { Plan } from './compile/plan.js';
import { directionalDerivative } from './derivatives/forward.js';
import { gradientOf } from './derivatives/reverse.js';
import { sizeOf } from './graph/layout.js';
import { describeShape } from './graph/map.js';
import { filled, inputTensor, type Tensor, Trace } from './graph/node.js';
import { describePlan, profileProgram, type Inspectable } from './inspect.js';
import { checkIndices } from './ops/shaping.js';
import { checkLength, fill, load, type CompileOptions, type Program } from './program.js';

/** A function of a vector, with its gradient. */
export interface Differentiable {
  readonly size: number;
  value(x: ArrayLike<number>): number;
  /** Returns the value, and writes the gradient. */
  valueAndGradient(x: ArrayLike<number>, gradient: Float64Array): number;
}

export interface CompiledObjective extends Differentiable, Inspectable {
  /** A copy of the builder's `watched` tensor at x. */
  watch(x: ArrayLike<number>): Float64Array;
  /** Writes H(x) v. Calls at the same x share all work that does not depend on v. */
  hessianTimes(x: ArrayLike<number>, v: ArrayLike<number>, out: Float64Array): void;
  /** Writes column `columns[k]` of the Hessian from `out[k * size]` on. */
  hessianColumns(x: ArrayLike<number>, columns: readonly number[], out: Float64Array): void;
  /** Swaps the observed values, and redoes the work that depends on them alone. */
  setData(data: ArrayLike<number>): void;
  /** Plain data for `restoreObjective`, fit for `postMessage`. Leaving out the Hessian saves compiling it. */
  serialize(options?: { hessian?: boolean }): SerializedObjective;
}

export interface SerializedObjective {
  readonly size: number;
  readonly data: Float64Array;
  /** Stages: from the data; the value from x; the gradient. */
  readonly gradient: Plan;
  /** Stages: from the data; from x; the product with a direction. */
  readonly hessian?: Plan;
}

/** Builds a tensor of one element from two vectors, the parameters and the observed values. It may name one to watch. */
export type ObjectiveBuilder = (x: Tensor, data: Tensor) => Tensor | { value: Tensor; watched: Tensor };

export interface ObjectiveOptions extends CompileOptions {
  readonly data?: Float64Array;
}

export interface TracedObjective {
  readonly x: Tensor;
  readonly data: Tensor;
  readonly value: Tensor;
  readonly watched: Tensor;
  readonly gradient: Tensor;
}

export function traceObjective(size: number, dataSize: number, build: ObjectiveBuilder): TracedObjective {
  const trace = new Trace();
  const x = inputTensor(trace, [size]);
  const data = inputTensor(trace, [dataSize]);
  const built = build(x, data);
  const { value, watched } = 'watched' in built ? built : { value: built, watched: filled(0, [0]) };
  if (sizeOf(value.shape) !== 1) throw new Error(`An objective is one number, not ${describeShape(value.shape)}.`);
  return { x, data, value, watched, gradient: gradientOf(value, { input: x, seed: filled(1, value.shape) }) };
}

/** A program whose first two stages, from the data and from x, run again only when their input has changed. */
class StagedProgram {
  private hasData = false;
  private hasPoint = false;

  constructor(
    readonly program: Program,
    private readonly data: Float64Array,
  ) {}

  forgetData(): void {
    this.hasData = this.hasPoint = false;
  }

  forgetPoint(): void {
    this.hasPoint = false;
  }

  moveTo(x: ArrayLike<number>): void {
    const { stages } = this.program;
    if (!this.hasData) {
      stages[0].inputs[0].set(this.data);
      stages[0].run();
      this.hasData = true;
    }
    const point = stages[1].inputs[0];
    checkLength(x, point.length, 'the parameters');
    if (this.hasPoint && sameValues(point, x)) return;
    point.set(x);
    stages[1].run();
    this.hasPoint = true;
  }
}

function sameValues(a: Float64Array, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

function runObjective(
  source: SerializedObjective,
  compileHessian: () => Plan,
  options: CompileOptions,
): CompiledObjective {
  const { size } = source;
  const data = source.data.slice();
  const first = new StagedProgram(load(source.gradient, options), data);
  const [, forward, backward] = first.program.stages;
  let hessian = source.hessian;
  let second: StagedProgram | undefined;
  const productAt = (x: ArrayLike<number>) => {
    second ??= new StagedProgram(load((hessian ??= compileHessian()), options), data);
    second.moveTo(x);
    return second.program.stages[2];
  };
  return {
    size,
    value(x) {
      first.moveTo(x);
      return forward.outputs[0][0];
    },
    watch(x) {
      first.moveTo(x);
      return forward.outputs[1].slice();
    },
    valueAndGradient(x, gradient) {
      checkLength(gradient, size, 'the gradient');
      first.moveTo(x);
      first.forgetPoint(); // The backward stage reuses the forward stage's memory.
      backward.run();
      gradient.set(backward.outputs[0]);
      return forward.outputs[0][0];
    },
    hessianTimes(x, v, out) {
      checkLength(out, size, 'the product');
      const product = productAt(x);
      fill(product.inputs[0], v, 'the direction');
      product.run();
      out.set(product.outputs[0]);
    },
    hessianColumns(x, columns, out) {
      checkIndices(columns, size);
      const product = productAt(x);
      columns.forEach((column, k) => {
        product.inputs[0].fill(0)[column] = 1;
        product.run();
        out.set(product.outputs[0], k * size);
      });
    },
    setData(values) {
      fill(data, values, 'the data');
      first.forgetData();
      second?.forgetData();
    },
    serialize: (wanted = {}) => ({
      size,
      data: data.slice(),
      gradient: source.gradient,
      hessian: wanted.hessian === false ? undefined : (hessian ??= compileHessian()),
    }),
    describe: () => describePlan(source.gradient),
    heapBytes: () => first.program.machine.heap.byteLength,
    profile() {
      first.forgetPoint();
      return profileProgram(first.program);
    },
  };
}

/** Records `build` once. An evaluation then allocates nothing. Second derivatives are compiled when first asked for. */
export function compileObjective(
  size: number,
  build: ObjectiveBuilder,
  options: ObjectiveOptions = {},
): CompiledObjective {
  const observed = options.data ?? new Float64Array(0);
  const { x, data, value, watched, gradient } = traceObjective(size, observed.length, build);
  const fromData = { inputs: [data], outputs: [] };
  const plan = compile([fromData, { inputs: [x], outputs: [value, watched] }, { inputs: [], outputs: [gradient] }]);
  const compileHessian = () => {
    const direction = inputTensor(x.node.trace!, [size]);
    const product = directionalDerivative(gradient, { input: x, direction });
    return compile([fromData, { inputs: [x], outputs: [] }, { inputs: [direction], outputs: [product] }]);
  };
  return runObjective({ size, data: observed, gradient: plan }, compileHessian, options);
}

/** Makes a serialised objective runnable, in this thread or another, without recording it again. */
export function restoreObjective(serialized: SerializedObjective, options: CompileOptions = {}): CompiledObjective {
  const missing = () => {
    throw new Error('This objective was serialised without its Hessian.');
  };
  return runObjective(serialized, missing, options);
}
