import { buildModel, type Model } from '../model/model.js';
import type { Spec } from '../spec/spec.js';
import type { Tables } from '../spec/tables.js';
import { compileObjective, type CompiledObjective } from '../tensor/index.js';
import type { Fit, Optimum } from './results.js';
import { objectiveBuilder } from './objective.js';
import { optimise } from './search/converge.js';
import type { FitOptions } from './options.js';
import { resultsOf } from './describe-fit.js';
import { searchScaleOf, type SearchScale } from './search/scale.js';
import { compileSeriesJacobian, type SeriesJacobian } from './series.js';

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
   * The estimator of another spec. It shares the compiled objective if the spec differs only in observed values that can
   * stand in for these, and is compiled afresh if not. `original` is as for `buildModel`.
   */
  withData(spec: Spec, options?: { original?: Tables }): Estimator;
}

/** The model whose observations each compiled objective holds. */
const loaded = new WeakMap<CompiledObjective, Model>();

/** All that a compiled objective takes as constant. An error's size counts through its dataset's pattern. */
function structureKey({ spec, datasets }: Model): string {
  const { series, valuesAtAge, ...observations } = spec.data;
  const varying = new Set(['value', 'counts', 'sd', 'cv']);
  return [
    JSON.stringify({ ...spec, data: { series, valuesAtAge } }),
    JSON.stringify(observations, (key, value: unknown) => (varying.has(key) ? undefined : value)),
    ...datasets.map(({ pattern, observed }) => `${observed.length} ${pattern}`),
  ].join('\n');
}

function estimatorOf(model: Model, shared?: CompiledObjective): Estimator {
  const scale = searchScaleOf(model.parameters);
  const objective =
    shared ?? compileObjective(model.parameters.length, objectiveBuilder(model, scale), { data: model.observed });
  const withOwnData = (): CompiledObjective => {
    if (loaded.get(objective) !== model) objective.setData(model.observed);
    loaded.set(objective, model);
    return objective;
  };
  let jacobian: SeriesJacobian | undefined;
  const search = (options: FitOptions = {}): Promise<Optimum> =>
    optimise({ model, scale, objective: withOwnData() }, options);
  return {
    model,
    scale,
    get objective() {
      return withOwnData();
    },
    optimise: search,
    fit: async (options) =>
      resultsOf(model, await search(options), (values) => (jacobian ??= compileSeriesJacobian(model))(values)),
    withData(spec, options) {
      const other = buildModel(spec, options);
      return estimatorOf(other, structureKey(other) === structureKey(model) ? objective : undefined);
    },
  };
}

export function prepareFit(spec: Spec, options?: { original?: Tables }): Estimator {
  return estimatorOf(buildModel(spec, options));
}

/** Fits a model, or evaluates it. */
export async function fitSpec(spec: Spec, options: FitOptions = {}): Promise<Fit> {
  return prepareFit(spec).fit(options);
}
