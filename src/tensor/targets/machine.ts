/** A plan made runnable. */
export interface Machine {
  readonly heap: Float64Array;
  /** Runs the calls of a stage that lie between two positions of its list. */
  run(stage: number, from: number, to: number): void;
}
