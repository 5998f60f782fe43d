import type { Model } from '../model/model.js';
import type { Spec } from '../spec/spec.js';
import type { CompiledObjective } from '../tensor/index.js';
import type { Fit, Optimum } from './fit.js';
import type { FitOptions } from './options.js';
import type { SearchScale } from './search-scale.js';

/** A model that is compiled once and fitted many times, one fit after another. */
export interface Estimator {
  readonly model: Model;
  readonly scale: SearchScale;
  /** Of all parameters, on the search scale. */
  readonly objective: CompiledObjective;
  /** A fit without its time series, components and predictions. */
  optimise(options?: FitOptions): Promise<Optimum>;
  fit(options?: FitOptions): Promise<Fit>;
  /**
   * The estimator of a spec that differs from this one's in its observation tables alone. It shares the compiled
   * objective if the same rows hold other values that can stand in for these, and is compiled afresh if not.
   */
  withData(spec: Spec): Estimator;
}

export function prepareFit(spec: Spec): Estimator {
  throw new Error(`Not yet: ${spec.formatVersion}`);
}

/** Fits a model, or evaluates it. */
export async function fitSpec(spec: Spec, options: FitOptions = {}): Promise<Fit> {
  return prepareFit(spec).fit(options);
}
