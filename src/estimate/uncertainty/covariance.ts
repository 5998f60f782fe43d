import { entriesAt, quadraticForms } from '../../numerics/dense.js';
import type { Iterate } from '../../numerics/optimiser/problem.js';
import { semidefiniteInverse, type WeakDirection } from '../../numerics/semidefinite.js';
import type { Verdict } from '../results.js';

/** What the Hessian says at a point. Places are among all parameters, and all but the covariance is on the search scale. */
export interface Uncertainty {
  state: Exclude<Verdict['hessian'], 'not-computed'>;
  /** Of all parameters on their natural scale, with zeros for those that the Hessian is not of. */
  covariance: Float64Array;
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

/** Parameters that are not in the Hessian, and go to their best as those that are in it move. */
export interface Followers {
  places: readonly number[];
  /** Fills in their part of a change of all parameters. */
  follow(change: Float64Array): void;
  /** Fills in their rows and columns. */
  complete(covariance: Float64Array): void;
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

/** Turns the inverse among `places`, at the start of `matrix`, into the covariance. Rows only move on, so the last goes first. */
function spreadOut(matrix: Float64Array, places: readonly number[], slopes: Float64Array): void {
  const size = slopes.length;
  const entries = new Float64Array(size);
  for (let row = size - 1, i = places.length - 1; row >= 0; row--) {
    entries.fill(0);
    if (places[i] === row) {
      for (let j = 0; j < places.length; j++) {
        entries[places[j]] = matrix[i * places.length + j] * (slopes[row] * slopes[places[j]]);
      }
      i--;
    }
    matrix.set(entries, row * size);
  }
}

/** The Hessian is among `places`, which are in order. `slopes` are those of all parameters against their search scale. */
export function uncertaintyOf(
  hessian: Float64Array,
  { point, gradient }: Iterate,
  { places, slopes, followers }: { places: readonly number[]; slopes: Float64Array; followers?: Followers },
): Uncertainty {
  const covariance = new Float64Array(point.length ** 2);
  const sizes = entriesAt(point, places).map((value) => Math.max(1, Math.abs(value)));
  const { inverse, flat, falling } = semidefiniteInverse(
    hessian,
    sizes.map((size) => leastCurvature / size ** 2),
    covariance.subarray(0, hessian.length),
  );
  const pull = { values: entriesAt(gradient, places), rows: 1, columns: places.length };
  const distance = Math.sqrt(Math.abs(quadraticForms(inverse, pull)[0]));
  spreadOut(covariance, places, slopes);
  followers?.complete(covariance);

  function scaled({ direction }: WeakDirection): { change: Float64Array; members: number[]; leader: number } {
    const shares = direction.map((change, i) => Math.abs(change) / sizes[i] || 0);
    const largest = shares.reduce((most, share) => Math.max(most, share));
    const change = new Float64Array(point.length);
    places.forEach((place, i) => (change[place] = direction[i] / largest || 0));
    followers?.follow(change);
    const takesPart = (place: number): boolean =>
      Math.abs(change[place]) > leastShare * Math.max(1, Math.abs(point[place]));
    return {
      change,
      members: [...places, ...(followers?.places ?? [])].filter(takesPart),
      leader: places[shares.indexOf(largest)],
    };
  }
  const flats = flat.map(scaled);
  const falls = falling.map(scaled);
  const groups = merged(flats.map(({ members }) => members));
  return {
    state: falling.length > 0 ? 'indefinite' : flat.length > 0 ? 'singular' : 'positive-definite',
    covariance,
    distance,
    flat: flats.map(({ change }) => change),
    falling: falls.map(({ change }) => change),
    suspects: [...new Set(falls.map(({ leader }) => leader))],
    withoutEffect: groups.filter((group) => group.length === 1).flat(),
    confounded: groups.filter((group) => group.length > 1),
  };
}
