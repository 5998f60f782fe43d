/** A model's selectivity curves, and the shapes from which each may be fitted again. */
import { groupBy } from '../../numerics/lists.js';
import type { Fitting } from './subproblem.js';

/** The free parameters of one curve in one time block. */
export interface Curve {
  fleet: string;
  places: number[];
  /** What each is called within the curve, such as `peak`. */
  keys: string[];
}

/** Values for a curve's parameters, on the search scale. */
export type Shape = number[];

export function curvesOf({ model, free }: Fitting): Curve[] {
  const members = free.flatMap((place) => {
    const [own, block = ''] = model.parameters[place].name.split('.blocks.');
    const [, curve, fleet, key] = /^(fleets\.([^.]+)\.selectivity\..+)\.([^.]+)$/.exec(own) ?? [];
    return curve && model.parameters[place].role === 'number' ? { place, fleet, key, id: `${curve} ${block}` } : [];
  });
  return [...groupBy(members, ({ id }) => id).values()].map((own) => ({
    fleet: own[0].fleet,
    places: own.map(({ place }) => place),
    keys: own.map(({ key }) => key),
  }));
}

export function shapeAt({ places }: Curve, point: Float64Array): Shape {
  return places.map((place) => point[place]);
}

export function withShape({ places }: Curve, point: Float64Array, shape: Shape): Float64Array {
  const changed = point.slice();
  places.forEach((place, k) => (changed[place] = shape[k]));
  return changed;
}

/** The middle of each parameter's range, or its present value if the range has no end. */
export function middleShape({ scale }: Fitting, { places }: Curve, point: Float64Array): Shape {
  return places.map((place) => {
    const middle = (scale.lower[place] + scale.upper[place]) / 2;
    return Number.isFinite(middle) ? middle : point[place];
  });
}

/**
 * A double normal about the same peak, with a narrow top and limbs that span several bins, so that the data pull on
 * every parameter. The middle of the ranges seldom gives that, as bounds of logits are often far apart.
 */
export function openDome({ scale }: Fitting, { places, keys }: Curve, point: Float64Array): Shape {
  const peak = point[places[keys.indexOf('peak')]];
  const width = 2 * Math.log(Math.max(1, peak / 3));
  const open: Record<string, number> = {
    topLogit: -3,
    logRise: width,
    logFall: width + 1,
    startLogit: -3,
    endLogit: -2,
  };
  return places.map((place, k) => {
    const [lower, upper, value] = [scale.lower[place], scale.upper[place], open[keys[k]]];
    const margin = Math.min(0.5, (upper - lower) / 10);
    return Number.isFinite(value) ? Math.min(upper - margin, Math.max(lower + margin, value)) : point[place];
  });
}
