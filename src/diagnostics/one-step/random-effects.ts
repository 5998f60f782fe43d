/** A fitted model as a function of its random effects alone. */
import type { Fit } from '../../estimate/index.js';
import { buildModel, traceModel, type Evaluation, type Model } from '../../model/model.js';
import { lastFreeYear } from '../../model/parameters/states.js';
import { range } from '../../numerics/lists.js';
import type { ProportionalSettings } from '../../spec/observation.js';
import { addN, concat, constant, div, gather, square, sum, zeros, type Tensor } from '../../tensor/index.js';
import { sequenceOf, type Sequence, type Step } from './sequence.js';

/** Of the normal prior, about 0, on each random effect that has no density. It is SAM's. */
const wideSd = 10;

export interface RandomEffects {
  /** At the fit, in order of time. */
  mode: Float64Array;
  steps: Step[];
  /** Records the model. `prior` is all of the objective that is not in the sequence. */
  trace(effects: Tensor): Sequence & { prior: Tensor; evaluation: Evaluation };
}

/** An analytic catchability would let later rows into the prediction of earlier ones, so it stays at its estimate. */
function withFixedCatchabilities({ spec, datasets }: Model, fit: Fit): Model {
  const fleets = { ...spec.fleets };
  datasets.forEach(({ kind, fleet, settings }, place) => {
    if (kind !== 'index' && kind !== 'effort') return;
    const { catchability = 'analytic', logCatchability, catchabilityFrom } = settings as ProportionalSettings;
    if ((logCatchability ?? catchabilityFrom ?? catchability) !== 'analytic') return;
    const fixed = { ...settings, catchability: fit.datasets[place].catchability![0] };
    fleets[fleet] = { ...fleets[fleet], observations: { ...fleets[fleet].observations, [kind]: fixed } };
  });
  return buildModel({ ...spec, fleets });
}

/** The places of the first states, whose prior in the fit is flat. */
function withoutDensity(model: Model): number[] {
  const { spec, registry, parameters } = model;
  const placesOf = (owner: object): number[] => {
    const { offset, start = [] } = registry.holdings.get(owner) ?? {};
    return offset === undefined ? [] : range(offset, offset + start.length - 1);
  };
  const upTo = (places: number[], year: number): number[] => places.filter((place) => parameters[place].year! <= year);
  return [
    ...registry.states.flatMap((states) => (states.grid ? [] : placesOf(states))),
    ...[...registry.grids.values()].flatMap(({ of, settings, years }) =>
      of === 'fishing' ? upTo(placesOf(settings), years[0]) : [],
    ),
    ...Object.values(spec.recruitment).flatMap((pool, place) =>
      upTo(registry.periods[place].flatMap(placesOf), lastFreeYear(model, pool)),
    ),
  ];
}

export function randomEffectsOf(
  fitted: Model,
  fit: Fit,
  { steps, seed }: { steps: Step[]; seed: number },
): RandomEffects | undefined {
  const { parameters } = fit;
  const places = [...parameters.keys()]
    .filter((place) => parameters[place].integrated && parameters[place].status !== 'held')
    .sort((one, other) => (parameters[one].year ?? 0) - (parameters[other].year ?? 0));
  if (places.length === 0) return undefined;
  const model = withFixedCatchabilities(fitted, fit);
  const sources = [...parameters.keys()];
  places.forEach((place, effect) => (sources[place] = parameters.length + effect));
  const free = withoutDensity(model).filter((place) => sources[place] !== place);
  const inSequence = new Set(steps.map(({ dataset }) => dataset));

  function trace(effects: Tensor): ReturnType<RandomEffects['trace']> {
    const values = gather(concat([constant(parameters.map(({ value }) => value)), effects], 0), sources);
    const evaluation = traceModel(model, values);
    const prior = addN([
      free.length > 0 ? div(sum(square(gather(values, free))), 2 * wideSd ** 2) : zeros([]),
      ...evaluation.components.flatMap(({ value }, place) => (inSequence.has(place) ? [] : value)),
    ]);
    return { ...sequenceOf(model, evaluation.comparisons, seed)!, prior, evaluation };
  }
  return { mode: Float64Array.from(places, (place) => parameters[place].value), steps, trace };
}
