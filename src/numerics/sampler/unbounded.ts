/** Bounded values as functions of unbounded ones: by a logistic between two bounds, and an exponential from one. */
import {
  add,
  addN,
  concat,
  constant,
  exp,
  gather,
  mul,
  neg,
  sigmoid,
  softplus,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { groupBy } from '../lists.js';

/** Infinite where there is no bound. */
export interface Bounds {
  lower: number;
  upper: number;
}

interface Transformation {
  toUnbounded(value: number, bounds: Bounds): number;
  toBounded(free: number, bounds: Bounds): number;
  /** The slope of the bounded value against the unbounded one. */
  slope(value: number, bounds: Bounds): number;
  /** The bounded values, and the log of their slopes up to a constant. */
  trace(free: Tensor, bounds: readonly Bounds[]): [Tensor, Operand];
}

const lowers = (bounds: readonly Bounds[]): Tensor => constant(bounds.map(({ lower }) => lower));
const uppers = (bounds: readonly Bounds[]): Tensor => constant(bounds.map(({ upper }) => upper));

const between: Transformation = {
  toUnbounded: (value, { lower, upper }) => Math.log((value - lower) / (upper - value)),
  toBounded: (free, { lower, upper }) => Math.min(upper, lower + (upper - lower) / (1 + Math.exp(-free))),
  slope: (value, { lower, upper }) => ((value - lower) * (upper - value)) / (upper - lower),
  trace: (free, bounds) => [
    add(lowers(bounds), mul(sub(uppers(bounds), lowers(bounds)), sigmoid(free))),
    neg(sum(add(softplus(free), softplus(neg(free))))),
  ],
};

const above: Transformation = {
  toUnbounded: (value, { lower }) => Math.log(value - lower),
  toBounded: (free, { lower }) => lower + Math.exp(free),
  slope: (value, { lower }) => value - lower,
  trace: (free, bounds) => [add(lowers(bounds), exp(free)), sum(free)],
};

const below: Transformation = {
  toUnbounded: (value, { upper }) => -Math.log(upper - value),
  toBounded: (free, { upper }) => upper - Math.exp(-free),
  slope: (value, { upper }) => upper - value,
  trace: (free, bounds) => [sub(uppers(bounds), exp(neg(free))), neg(sum(free))],
};

const anywhere: Transformation = {
  toUnbounded: (value) => value,
  toBounded: (free) => free,
  slope: () => 1,
  trace: (free) => [free, 0],
};

function transformationOf({ lower, upper }: Bounds): Transformation {
  if (Number.isFinite(lower)) return Number.isFinite(upper) ? between : above;
  return Number.isFinite(upper) ? below : anywhere;
}

/** Infinite for a value on its bound. */
export function toUnbounded(value: number, bounds: Bounds): number {
  return transformationOf(bounds).toUnbounded(value, bounds);
}

export function toBounded(free: number, bounds: Bounds): number {
  return transformationOf(bounds).toBounded(free, bounds);
}

/** The slope of `toBounded` where it gives this value. */
export function boundedSlope(value: number, bounds: Bounds): number {
  return transformationOf(bounds).slope(value, bounds);
}

/** The bounded values, and the log of the Jacobian, which the negative log density of the unbounded ones loses. */
export function traceBounded(free: Tensor, bounds: readonly Bounds[]): { values: Tensor; logJacobian: Tensor } {
  const groups = [...groupBy(bounds.keys(), (place) => transformationOf(bounds[place]))];
  const order = groups.flatMap(([, places]) => places);
  const traced = groups.map(([transformation, places]) =>
    transformation.trace(
      gather(free, places),
      places.map((place) => bounds[place]),
    ),
  );
  const grouped = concat(
    traced.map(([values]) => values),
    0,
  );
  return {
    values: gather(
      grouped,
      bounds.map((_, place) => order.indexOf(place)),
    ),
    logJacobian: addN(traced.map(([, logSlopes]) => logSlopes)),
  };
}
