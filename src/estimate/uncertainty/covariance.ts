import { entriesAt, quadraticForms } from '../../numerics/dense.js';
import type { Iterate } from '../../numerics/optimiser/problem.js';
import { semidefiniteInverse, type WeakDirection } from '../../numerics/semidefinite.js';
import type { Verdict } from '../results.js';

/** What the Hessian says at a point. Places are among all parameters, and all is on the search scale. */
export interface Uncertainty {
  state: Exclude<Verdict['hessian'], 'not-computed'>;
  /** The parameters that the Hessian is of. */
  places: readonly number[];
  /** Among `places`. */
  inverse: Float64Array;
  /** How many standard errors away a Newton step puts the minimum. */
  distance: number;
  /** Changes of all parameters that leave the objective as it is, each as long as its parameters are large. */
  flat: Float64Array[];
  /** Those along which it curves downwards. */
  falling: Float64Array[];
  /** The parameter that moves most in each of those. */
  suspects: number[];
  withoutEffect: number[];
  confounded: number[][];
}

/** A change of a parameter by its own size, or by 1, that bends the objective by less than this has no effect. */
const leastCurvature = 1e-5;

/** A parameter takes part in a direction if it moves by this share of the one that moves most. */
const leastShare = 1e-3;

/** Joins the groups that share a member. */
function merged(groups: number[][]): number[][] {
  return groups.reduce((apart: number[][], group) => {
    const meets = (other: number[]): boolean => other.some((member) => group.includes(member));
    const joined = new Set([...apart.filter(meets).flat(), ...group]);
    return [...apart.filter((other) => !meets(other)), [...joined].sort((a, b) => a - b)];
  }, []);
}

export function uncertaintyOf(
  hessian: Float64Array,
  { point, gradient }: Iterate,
  places: readonly number[],
): Uncertainty {
  const sizes = entriesAt(point, places).map((value) => Math.max(1, Math.abs(value)));
  const { inverse, flat, falling } = semidefiniteInverse(
    hessian,
    sizes.map((size) => leastCurvature / size ** 2),
  );
  function scaled({ direction }: WeakDirection): { change: Float64Array; members: number[]; leader: number } {
    const shares = direction.map((change, i) => Math.abs(change) / sizes[i] || 0);
    const largest = shares.reduce((most, share) => Math.max(most, share));
    const change = new Float64Array(point.length);
    places.forEach((place, i) => (change[place] = direction[i] / largest || 0));
    return {
      change,
      members: places.filter((_, i) => shares[i] > leastShare * largest),
      leader: places[shares.indexOf(largest)],
    };
  }
  const slopes = { values: entriesAt(gradient, places), rows: 1, columns: places.length };
  const flats = flat.map(scaled);
  const falls = falling.map(scaled);
  const groups = merged(flats.map(({ members }) => members));
  return {
    state: falling.length > 0 ? 'indefinite' : flat.length > 0 ? 'singular' : 'positive-definite',
    places,
    inverse,
    distance: Math.sqrt(Math.abs(quadraticForms(inverse, slopes)[0])),
    flat: flats.map(({ change }) => change),
    falling: falls.map(({ change }) => change),
    suspects: [...new Set(falls.map(({ leader }) => leader))],
    withoutEffect: groups.filter((group) => group.length === 1).flat(),
    confounded: groups.filter((group) => group.length > 1),
  };
}

/** The covariance of all parameters on their natural scale, given each one's slope against its search scale. */
export function covarianceOf({ places, inverse }: Uncertainty, slopes: Float64Array): Float64Array {
  const covariance = new Float64Array(slopes.length ** 2);
  places.forEach((row, i) => {
    for (let j = 0; j < places.length; j++) {
      covariance[row * slopes.length + places[j]] = inverse[i * places.length + j] * (slopes[row] * slopes[places[j]]);
    }
  });
  return covariance;
}
