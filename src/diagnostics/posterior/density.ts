/** The posterior of Porch's eq. 22, on the natural scale of the parameters, as a density of the sampler's coordinates. */
import { logSlopes } from '../../model/history/fishing/nominal-catch.js';
import type { History } from '../../model/history/history.js';
import { traceModel, type Model } from '../../model/model.js';
import { rateTimes } from '../../model/parameters/fisheries.js';
import { toUnbounded, traceBounded, type Bounds } from '../../numerics/sampler/unbounded.js';
import { add, addN, concat, constant, exp, gather, log, mul, neg, sub, sum, type Tensor } from '../../tensor/index.js';
import { nominalFisheries, placesOf, scaledDeviations, type ObservedFishery } from './coordinates.js';

export const fPriors = ['log-uniform', 'uniform'] as const;

/** The prior of each yearly or seasonal F, for which a model file has no key. */
export type FPrior = (typeof fPriors)[number];

/** Which parameters are sampled, and the values at which the others stay. */
export interface Support {
  /** Places among the model's parameters, in the order of the sampler's coordinates. */
  sampled: number[];
  estimates: Float64Array;
  fPrior: FPrior;
}

/** A log-uniform prior is level below this F, which keeps it proper. */
const leastRate = 1e-6;

/** How the coordinates stand for the parameters. Its numbers are positions among the coordinates. */
export interface Coordinates {
  bounds: Bounds[];
  /** The coordinates of these fisheries are the logs of nominal catches. */
  nominal: (ObservedFishery & { positions: number[] })[];
  /** Such a deviation is its coordinate times a power of its sd, about the `origin` at which it is 0. */
  scaled: { deviation: number; sd: number; origin: number }[];
}

export function coordinatesOf(model: Model, { sampled }: Support): Coordinates {
  const positionOf = new Map(sampled.map((place, position) => [place, position]));
  const nominal = nominalFisheries(model, new Set(sampled)).map((each) => ({
    ...each,
    positions: placesOf(model, model.fisheries[each.fishery]).map((place) => positionOf.get(place)!),
  }));
  const catches = new Set(nominal.flatMap(({ positions }) => positions));
  return {
    nominal,
    bounds: sampled.map((place, position) =>
      catches.has(position) ? { lower: 0, upper: Infinity } : model.parameters[place],
    ),
    scaled: scaledDeviations(model, new Set(sampled)).map(({ deviation, sd }) => ({
      deviation: positionOf.get(deviation)!,
      sd: positionOf.get(sd)!,
      origin: toUnbounded(0, model.parameters[deviation]),
    })),
  };
}

function replaced(values: Tensor, places: readonly number[], others: Tensor): Tensor {
  const [count] = values.shape;
  const sources = Array.from({ length: count }, (_, place) => place);
  places.forEach((place, other) => (sources[place] = count + other));
  return gather(concat([values, others], 0), sources);
}

/** Values, and the log of the Jacobian of the change that gave them. */
type Changed = { values: Tensor; logJacobian: Tensor };

function withScaledDeviations({ bounds, scaled }: Coordinates, position: Tensor, powers: Tensor): Changed {
  if (scaled.length === 0) return { values: position, logJacobian: constant(0) };
  const [deviations, sds] = [scaled.map(({ deviation }) => deviation), scaled.map(({ sd }) => sd)];
  const spreads = traceBounded(
    gather(position, sds),
    sds.map((sd) => bounds[sd]),
  ).values;
  const logFactors = mul(powers, log(spreads));
  const origins = constant(scaled.map(({ origin }) => origin));
  const moved = add(origins, mul(exp(logFactors), sub(gather(position, deviations), origins)));
  return { values: replaced(position, deviations, moved), logJacobian: sum(logFactors) };
}

/** The sampled values with each F in place of its nominal catch. */
function withRates({ fisheries }: Model, { nominal }: Coordinates, history: History, held: Tensor): Changed {
  if (nominal.length === 0) return { values: held, logJacobian: constant(0) };
  const positions = nominal.flatMap((each) => each.positions);
  const series = nominal.map(({ fishery }) => {
    const { seasonal, seasons, activeDuration, open } = fisheries[fishery];
    const all = concat(
      seasons.map((season) => history.rates(season, fishery)),
      0,
    );
    const times = rateTimes(fisheries[fishery]).map(
      ({ year, season = seasons[0] }) => seasons.indexOf(season) * open.length + year,
    );
    return mul(gather(all, times), seasonal ? 1 : activeDuration);
  });
  const rates = concat(series, 0);
  const limits = constant(nominal.flatMap(({ max, positions }) => positions.map(() => max)));
  return {
    values: replaced(held, positions, rates),
    logJacobian: sum(sub(logSlopes(rates, limits), log(gather(held, positions)))),
  };
}

/**
 * The negative log density of the coordinates, with all parameters on their natural scale as what is `watched`. `powers`
 * has the power of the sd for each scaled deviation. The posterior of the parameters is the same whatever they are.
 */
export function potentialOf(
  model: Model,
  support: Support,
): (position: Tensor, powers: Tensor) => { value: Tensor; watched: Tensor } {
  const { sampled, estimates, fPrior } = support;
  const coordinates = coordinatesOf(model, support);
  const rates = fPrior === 'uniform' ? [] : sampled.filter((place) => model.parameters[place].role === 'fishing-rate');
  const withUnsampled = (values: Tensor): Tensor => replaced(constant(estimates), sampled, values);

  return (position, powers) => {
    const free = withScaledDeviations(coordinates, position, powers);
    const held = traceBounded(free.values, coordinates.bounds);
    const { objective, history } = traceModel({ ...model, nominal: coordinates.nominal }, withUnsampled(held.values));
    const natural = withRates(model, coordinates, history, held.values);
    const watched = withUnsampled(natural.values);
    const prior = rates.length === 0 ? 0 : sum(log(add(gather(watched, rates), leastRate)));
    return { watched, value: addN([objective, prior, ...[free, held, natural].map((each) => neg(each.logJacobian))]) };
  };
}
