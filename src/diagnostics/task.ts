import type { Fit, Optimum } from '../estimate/index.js';
import type { Spec } from '../spec/spec.js';
import type { Failure } from './results.js';

/**
 * The work of a batch. It is set up once in each worker, from plain data, and then gives one replicate after another.
 * A replicate counts from 1, and must not depend on those that the worker ran before it.
 */
export type Task<Input, Output> = (
  input: Input,
) => (replicate: number, onProgress?: (done: number) => void) => Promise<Output>;

/** Every replicate of a batch, in order: each is in one of the two lists. */
export interface Replicates<Output> {
  finished: (Output & { replicate: number })[];
  failures: Failure[];
}

/** A model with its fit, as a run holds them. */
export interface FittedSpec {
  spec: Spec;
  fit: Fit;
}

/** What a worker needs of the base run to refit it. */
export interface Base {
  spec: Spec;
  optimum: Pick<Optimum, 'parameters' | 'covariance'>;
}

export function baseOf({ spec, fit: { parameters, covariance } }: FittedSpec): Base {
  return { spec, optimum: { parameters, covariance } };
}
