import { compilePair } from './compile/compile.js';
import type { Tangents } from './compile/tangent-kernel.js';
import { tangentPlan, type PlanPair } from './compile/tangent-plan.js';
import { describePlan, profileProgram, type Inspectable } from './inspect.js';
import { checkIndices } from './ops/shaping.js';
import {
  checkLength,
  fill,
  load,
  reload,
  withCode,
  type Compiled,
  type CompileOptions,
  type Program,
} from './program.js';
import { stored, storedName } from './store.js';
import { traceObjective, type Differentiable, type ObjectiveBuilder } from './traced-objective.js';

export interface CompiledObjective extends Differentiable, Inspectable {
  /** A copy of the builder's `watched` tensor at x. */
  watch(x: ArrayLike<number>): Float64Array;
  /** The Jacobian of the watched values, or of a run of them. Row-major, with a column for each parameter. */
  watchedJacobian(x: ArrayLike<number>, rows?: { start: number; length: number }): Float64Array;
  /** Writes H(x) v. Calls at the same x share all work that does not depend on v. */
  hessianTimes(x: ArrayLike<number>, v: ArrayLike<number>, out: Float64Array): void;
  /** Writes column `columns[k]` of the Hessian from `out[k * size]` on. */
  hessianColumns(x: ArrayLike<number>, columns: readonly number[], out: Float64Array): void;
  /** Writes the gradient of vᵀ H(x) w, which is of third derivatives. It costs less if v and w are one array. */
  curvatureGradient(x: ArrayLike<number>, v: ArrayLike<number>, w: ArrayLike<number>, out: Float64Array): void;
  /** Swaps the observed values. The work that depends on them alone is then done once. */
  setData(data: ArrayLike<number>): void;
  /** Plain data for `restoreObjective`, fit for `postMessage`. */
  serialize(): SerializedObjective;
}

export interface SerializedObjective {
  readonly size: number;
  readonly data: Float64Array;
  readonly constants: Float64Array;
  readonly plans: PlanPair;
  readonly code: Compiled['code'];
  /** Under which its programs are stored. */
  readonly name: string | undefined;
}

export interface ObjectiveOptions extends CompileOptions {
  readonly data?: Float64Array;
}

/** The stages of an objective: work on the data and constants alone, then the value and the watched values, then the gradient. */
const [DATA, FORWARD, BACKWARD] = [0, 1, 2];

function sameValues(a: Float64Array, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

/** Runs an objective's first two stages, each only when its input has changed. */
class ForwardPass {
  hasData = false;
  hasPoint = false;

  constructor(
    readonly program: Program,
    private readonly data: Float64Array,
    constants: Float64Array,
  ) {
    program.stages[DATA].inputs[1].set(constants);
  }

  /** Returns whether anything had to run. */
  moveTo(x: ArrayLike<number>): boolean {
    const { stages } = this.program;
    const point = stages[FORWARD].inputs[0];
    checkLength(x, point.length, 'the parameters');
    if (!this.hasData) {
      stages[DATA].inputs[0].set(this.data);
      stages[DATA].run();
    } else if (this.hasPoint && sameValues(point, x)) return false;
    point.set(x);
    stages[FORWARD].run();
    this.hasData = this.hasPoint = true;
    return true;
  }
}

/** Makes a serialised objective runnable, in this thread or another, without recording it again. */
export function restoreObjective(serialized: SerializedObjective, options: CompileOptions = {}): CompiledObjective {
  const { size, constants, plans, code, name } = serialized;
  const data = serialized.data.slice();
  const program = load({ plan: plans.compact, code }, options);
  const pass = new ForwardPass(program, data, constants);
  const [value, watched] = program.stages[FORWARD].outputs;
  let primal: ForwardPass | undefined;
  const tangents: Partial<Record<Tangents, Program>> = {};
  /** The programs that hold the values at the primal's point. */
  const current = new Set<Program>();

  /** The derivatives of the forward and backward stages at x. The first one's inputs are the directions. */
  function tangentsAt(x: ArrayLike<number>, kind: Tangents = 'once'): Program['stages'] {
    primal ??= new ForwardPass(reload(program, plans.complete), data, constants);
    const tangent = (tangents[kind] ??= load(
      stored(name, `tangent ${kind}`, () => withCode(tangentPlan(plans, FORWARD, kind))),
      options,
    ));
    if (primal.moveTo(x)) {
      primal.program.stages[BACKWARD].run();
      current.clear();
    }
    if (!current.has(tangent)) tangent.machine.heap.set(primal.program.machine.heap);
    current.add(tangent);
    return tangent.stages;
  }

  return {
    size,
    value(x) {
      pass.moveTo(x);
      return value[0];
    },
    valueAndGradient(x, gradient) {
      checkLength(gradient, size, 'the gradient');
      pass.moveTo(x);
      pass.hasPoint = false; // The backward stage reuses the forward stage's memory.
      program.stages[BACKWARD].run();
      gradient.set(program.stages[BACKWARD].outputs[0]);
      return value[0];
    },
    watch(x) {
      pass.moveTo(x);
      return watched.slice();
    },
    watchedJacobian(x, { start, length } = { start: 0, length: watched.length }) {
      if (length > 0) checkIndices([start, start + length - 1], watched.length);
      const [forward] = tangentsAt(x);
      const jacobian = new Float64Array(length * size);
      const slopes = forward.outputs[1];
      for (let column = 0; column < size; column++) {
        forward.inputs[0].fill(0)[column] = 1;
        forward.run();
        for (let row = 0; row < length; row++) jacobian[row * size + column] = slopes[start + row];
      }
      return jacobian;
    },
    hessianTimes(x, v, out) {
      checkLength(out, size, 'the product');
      const [forward, backward] = tangentsAt(x);
      fill(forward.inputs[0], v, 'the direction');
      forward.run();
      backward.run();
      out.set(backward.outputs[0]);
    },
    hessianColumns(x, columns, out) {
      checkIndices(columns, size);
      const [forward, backward] = tangentsAt(x);
      columns.forEach((column, k) => {
        forward.inputs[0].fill(0)[column] = 1;
        forward.run();
        backward.run();
        out.set(backward.outputs[0], k * size);
      });
    },
    curvatureGradient(x, v, w, out) {
      checkLength(out, size, 'the gradient');
      const [forward, backward] = tangentsAt(x, v === w ? 'twice' : 'mixed');
      fill(forward.inputs[0], v, 'the direction');
      if (v !== w) fill(forward.inputs[1], w, 'the direction');
      forward.run();
      backward.run();
      out.set(backward.outputs.at(-1)!);
    },
    setData(values) {
      fill(data, values, 'the data');
      pass.hasData = false;
      if (primal) primal.hasData = false;
    },
    serialize: () => ({ ...serialized, data: data.slice() }),
    describe: () => describePlan(plans.compact),
    heapBytes: () => program.machine.heap.byteLength,
    profile() {
      pass.hasPoint = false;
      return profileProgram(program);
    },
  };
}

/** Records `build` once. An evaluation then allocates nothing. Higher derivatives are compiled when first asked for. */
export function compileObjective(
  size: number,
  build: ObjectiveBuilder,
  options: ObjectiveOptions = {},
): CompiledObjective {
  const observed = options.data ?? new Float64Array(0);
  const { x, data, value, watched, outline, differentiate } = traceObjective(size, observed.length, build);
  const name = storedName(outline);
  const compiled = stored(name, 'gradient', () => {
    const plans = compilePair([
      { inputs: [data, outline.constants], outputs: [] },
      { inputs: [x], outputs: [value, watched] },
      { inputs: [], outputs: [differentiate()] },
    ]);
    return { plans, code: withCode(plans.compact).code };
  });
  return restoreObjective({ ...compiled, size, data: observed, constants: outline.values, name }, options);
}
