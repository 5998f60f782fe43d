import type { Plan } from '../compile/plan.js';

/** The code of a plan's kernels. It makes a machine for any plan with those kernels. */
export type Executable = (plan: Plan) => Machine;

/** A plan made runnable. */
export interface Machine {
  readonly heap: Float64Array;
  /** Runs the calls of a stage that lie between two positions of its list. */
  run(stage: number, from: number, to: number): void;
}
