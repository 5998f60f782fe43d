import type { CompiledObjective } from '../tensor/index.js';
import type { Optimum } from './results.js';

export interface FitProgress {
  stage: 'search' | 'hessian' | 'standard-errors';
  /** Counted from 1, of `phases`. The count starts again when the search tries another route. */
  phase: number;
  phases: number;
  iterations: number;
  objective: number;
  maxGradient: number;
  /** The share of the Hessian that is done. */
  done?: number;
  /** Where the search stands, in the order of the model's parameters. */
  values?: Float64Array;
}

export interface HessianRequest {
  objective: CompiledObjective;
  /** On the search scale. */
  point: Float64Array;
  columns: readonly number[];
  signal?: AbortSignal;
  /** To be told the share that is done. */
  onProgress?: (done: number) => void;
}

/** Gives the columns end to end, each of the objective's whole size, or nothing if it was aborted. */
export type HessianColumns = (request: HessianRequest) => Promise<Float64Array | undefined>;

export interface FitOptions {
  /** Whether to compute the Hessian and standard errors. Default: true, unless `evaluateOnly`. */
  hessian?: boolean;
  /** Starting values by parameter name, on the natural scale. An unknown name is an error. */
  start?: Readonly<Record<string, number>>;
  /** Parameters that stay at these values. */
  hold?: Readonly<Record<string, number>>;
  /**
   * An earlier fit of this model or a similar one. Its estimates are the starting values that `start` does not give,
   * matched by name, and its covariance guides the search. If `start` moves any, the search is as from cold.
   */
  warmStart?: Pick<Optimum, 'parameters' | 'covariance'>;
  /**
   * Other minima of this model, as values in the order of its parameters. The start is then taken to be a minimum too,
   * and the search tries each of its selectivity curves in their shapes.
   */
  rivals?: readonly Float64Array[];
  /** Gives the results at the starting values, without a search. */
  evaluateOnly?: boolean;
  /** Where the early iterations run. The search always finishes in `float64`, the default. */
  backend?: 'float64' | 'tfjs-node' | 'tfjs-cpu';
  /** For the whole fit. Default: 10,000 for each descent. */
  maxIterations?: number;
  /** Ends the search, which then gives its best point. */
  signal?: AbortSignal;
  /** Called a few times a second. */
  onProgress?: (progress: FitProgress) => void;
  /** Computes the Hessian elsewhere, such as on other threads. */
  hessianColumns?: HessianColumns;
}
