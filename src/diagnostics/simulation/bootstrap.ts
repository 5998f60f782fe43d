/** Refits to data that are drawn about the fit or about the observations, perhaps with fixed inputs drawn anew. */
import { prepareFit } from '../../estimate/index.js';
import type { Model } from '../../model/model.js';
import { randomStream, type Random } from '../../numerics/random.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { heldIn, outcomeOf, valuesOf } from '../outcomes.js';
import { prepareDeriver } from '../quantities.js';
import type { Outcome } from '../results.js';
import type { Base, FittedSpec, Task } from '../task.js';
import type { Realisation } from '../uncertainty.js';
import { membersAt } from '../varied-parameter.js';
import type { BootstrapDesign } from './bootstrap-settings.js';
import { drawInput, holdingModel, planInputs, truthOf, type DrawnInput } from './input-plan.js';
import { checkErrors, prepareResampler } from './resample.js';
import { prepareScaling } from './scaled-data.js';
import { prepareSimulator } from './simulate.js';

/** All that a replicate depends on. */
export interface BootstrapSettings extends Pick<BootstrapDesign, 'resample' | 'errors' | 'lognormalCentre'> {
  seed: number;
  inputs: DrawnInput[];
}

export type BootstrapRefit = Outcome &
  Realisation & {
    inputs: Record<string, number>;
    /** Its observed catches, from which F may be solved. */
    catches: Float64Array;
  };

/** Throws an `InputError` if the design does not suit the run. */
export function planBootstrap(assessment: FittedSpec, design: BootstrapDesign, seed: number): BootstrapSettings {
  const { resample = 'fitted', errors, lognormalCentre } = design;
  const idle = (['errors', 'lognormalCentre'] as const).find((key) => design[key] !== undefined);
  if (idle && resample !== 'observed')
    throw new InputError({
      path: [idle],
      message: 'acts only on draws about the observations. Add "resample: observed".',
    });
  checkErrors(assessment.spec, errors);
  const inputs = planInputs(assessment, design.inputs);
  if (resample === 'none' && inputs.length === 0)
    throw new InputError('Without new data or drawn inputs every replicate is the base run. Give --inputs.');
  return { seed, inputs, ...(resample !== 'fitted' && { resample, errors, lognormalCentre }) };
}

/** A model's observed catches, in the order of its datasets. */
export function catchesOf({ datasets }: Model): Float64Array {
  return Float64Array.from(datasets.flatMap(({ table, observed }) => (table === 'catches' ? observed : [])));
}

/** A model's observations, with other catches. */
export function withCatches({ datasets, observed }: Model, catches: Float64Array): Float64Array {
  const all = observed.slice();
  let [offset, taken] = [0, 0];
  for (const {
    table,
    observed: { length },
  } of datasets) {
    if (table === 'catches') all.set(catches.subarray(taken, (taken += length)), offset);
    offset += length;
  }
  return all;
}

function prepareData(model: Model, truth: Float64Array, settings: BootstrapSettings): (random: Random) => Spec {
  if (settings.resample === 'none') return () => model.spec;
  if (settings.resample === 'observed') return prepareResampler(model, truth, settings);
  const simulator = prepareSimulator(model);
  return (random) => simulator.observe(truth, random);
}

export const bootstrapTask: Task<Base & BootstrapSettings, BootstrapRefit> = ({ spec, optimum, ...settings }) => {
  const { seed, inputs } = settings;
  const model = holdingModel(spec, inputs);
  const truth = truthOf(model, optimum);
  const drawData = prepareData(model, truth, settings);
  const scaled = prepareScaling(model, truth, inputs);
  const { derive } = prepareDeriver(model, truth, { yearlyStatus: true });
  let estimator: ReturnType<typeof prepareFit> | undefined;
  return async (replicate) => {
    const drawn = inputs.map((input) => drawInput(input, seed, replicate));
    const hold = Object.assign(heldIn(optimum), ...inputs.map(({ target }, place) => membersAt(target, drawn[place])));
    const own = { ...model.spec, data: scaled(drawData(randomStream(seed, replicate)).data, drawn) };
    const pooling = { original: spec.data };
    estimator = estimator?.withData(own, pooling) ?? prepareFit(own, pooling);
    const refit = await estimator.optimise({ warmStart: optimum, hold, hessian: false });
    const [values, catches] = [valuesOf(refit), catchesOf(estimator.model)];
    return {
      ...outcomeOf(refit),
      ...derive(values, withCatches(model, catches)),
      values,
      catches,
      inputs: Object.fromEntries(inputs.map(({ target }, place) => [target.name, drawn[place]])),
    };
  };
};
