/** Refits to data simulated from the base run, perhaps with fixed inputs drawn anew. */
import { prepareFit } from '../../estimate/index.js';
import { buildModel, type Model } from '../../model/model.js';
import { randomStream } from '../../numerics/random.js';
import type { Bounds } from '../../numerics/sampler/unbounded.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { drawWithin, type Distribution } from './drawn-inputs.js';
import { allConverged, baseWarnings, batchWarnings, estimatesOf, heldIn, outcomeOf, valuesOf } from '../outcomes.js';
import { prepareDeriver } from '../quantities.js';
import type { BootstrapResult, Outcome } from '../results.js';
import { prepareSimulator } from './simulate.js';
import { boundsOf, findVariedParameter, membersAt, type VariedParameter } from '../varied-parameter.js';
import type { FittedSpec, Base, Replicates, Task } from '../task.js';
import { gapWarnings, spreadOf, uncertaintyOf, type Realisation } from '../uncertainty.js';
import { withParameters } from '../vary.js';

interface DrawnInput {
  target: VariedParameter;
  distribution: Distribution;
  bounds: Bounds;
}

export interface BootstrapSettings {
  seed: number;
  inputs: DrawnInput[];
}

type Refit = Outcome & Realisation & { inputs: Record<string, number> };

const namesOf = (targets: readonly { target: VariedParameter }[]): string[] =>
  targets.flatMap(({ target }) => Object.keys(target.members));

/** The model with the drawn numbers among its parameters. */
function holdingModel(spec: Spec, inputs: readonly { target: VariedParameter }[]): Model {
  const holding = withParameters(spec, namesOf(inputs));
  if (holding) return buildModel(holding);
  const { target } = inputs.find((input) => !withParameters(spec, namesOf([input]))) ?? inputs[0];
  throw new InputError(
    `"${target.name}" is a setting, and cannot be drawn. Only a parameter that could be estimated can.`,
  );
}

/** The base run's value of each parameter of that model. */
function truthOf(model: Model, optimum: Base['optimum']): Float64Array {
  const estimates = estimatesOf(optimum);
  return Float64Array.from(model.parameters, ({ name, start }) => estimates[name] ?? start);
}

export function planInputs(assessment: FittedSpec, given: Readonly<Record<string, Distribution>>): DrawnInput[] {
  const found = Object.entries(given).map(([name, distribution]) => ({
    target: findVariedParameter(assessment, name),
    distribution,
  }));
  const twice = namesOf(found).find((name, place, names) => names.indexOf(name) < place);
  if (twice) throw new InputError(`"${twice}" is drawn under two names. Keep one.`);
  const { parameters } = holdingModel(assessment.spec, found);
  return found.map(({ target, distribution }) => {
    const bounds = boundsOf(target, parameters);
    if (drawWithin(distribution, bounds, randomStream(0)) !== undefined) return { target, distribution, bounds };
    const cause = `its distribution lies outside its own limits, or its bounds of ${bounds.lower} and ${bounds.upper}`;
    throw new InputError(`"${target.name}" cannot be drawn: ${cause}.`);
  });
}

/** A refit's catches, from which F may be solved, laid out as the base model's observations are. */
function withCatchesOf(refitted: Model, model: Model): Float64Array {
  const datasets = model.datasets.map((own, place) => (own.table === 'catches' ? refitted.datasets[place] : own));
  return Float64Array.from(datasets.flatMap(({ observed }) => observed));
}

export const bootstrapTask: Task<Base & BootstrapSettings, Refit> = ({ spec, optimum, seed, inputs }) => {
  const model = holdingModel(spec, inputs);
  const truth = truthOf(model, optimum);
  const simulator = prepareSimulator(model);
  const { derive } = prepareDeriver(model, truth);
  let estimator: ReturnType<typeof prepareFit> | undefined;
  return async (replicate) => {
    const drawn = inputs.map(({ target, distribution, bounds }) => {
      const value = drawWithin(distribution, bounds, randomStream(seed, `${replicate}/${target.name}`)) ?? NaN;
      return { target, value };
    });
    const hold = Object.assign(heldIn(optimum), ...drawn.map(({ target, value }) => membersAt(target, value)));
    const simulated = simulator.observe(truth, randomStream(seed, replicate));
    const pooling = { original: spec.data };
    estimator = estimator?.withData(simulated, pooling) ?? prepareFit(simulated, pooling);
    const refit = await estimator.optimise({ warmStart: optimum, hold, hessian: false });
    const values = valuesOf(refit);
    return {
      ...outcomeOf(refit),
      ...derive(values, withCatchesOf(estimator.model, model)),
      values,
      inputs: Object.fromEntries(drawn.map(({ target, value }) => [target.name, value])),
    };
  };
};

export function summariseBootstrap(
  { spec, fit }: FittedSpec,
  { seed, inputs }: BootstrapSettings,
  batch: Replicates<Refit>,
): BootstrapResult {
  const model = holdingModel(spec, inputs);
  const values = truthOf(model, fit);
  const deriver = prepareDeriver(model, values);
  const names = model.parameters.map(({ name }) => name);
  const converged = batch.finished.filter((refit) => refit.converged);
  const warnings = [...baseWarnings(fit), ...batchWarnings(batch, 'replicates')];
  if (!allConverged(batch)) warnings.push(`The intervals are over the ${converged.length} that converged.`);
  return {
    complete: batch.failures.length === 0 && converged.length > 0,
    seed,
    warnings: [...warnings, ...deriver.warnings, ...gapWarnings(converged)],
    failures: batch.failures,
    ...uncertaintyOf(converged, { ...deriver.derive(values), values, names, years: model.layout.years }, spreadOf),
    replicates: batch.finished.map((refit) => ({
      replicate: refit.replicate,
      ...outcomeOf(refit),
      inputs: refit.inputs,
      quantities: refit.quantities,
    })),
  };
}
