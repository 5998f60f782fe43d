/** The inverse of a Hessian that may be flat, or curve downwards, in some directions. */
import { cholesky, invertFactor, solveLower, solveUpper, type PivotRule } from './cholesky.js';
import { dot } from './dense.js';

/** A direction along which the quadratic form does not rise. */
export interface WeakDirection {
  /** The variable that is left out of the inverse on its account. The direction is 1 there. */
  place: number;
  direction: Float64Array;
  /** directionᵀ·matrix·direction */
  curvature: number;
}

export interface SemidefiniteInverse {
  /** Among the variables that are kept, with zeros for the others: a generalised inverse if none is `falling`. */
  inverse: Float64Array;
  flat: WeakDirection[];
  falling: WeakDirection[];
}

/** Curvature below this share of a variable's own is lost in rounding. */
const resolution = 1e-11;

/**
 * `floors` gives for each variable the curvature that counts as none, once the others have adjusted to it. `inverse` is
 * written over, and holds the factor first, so that there is no third matrix.
 */
export function semidefiniteInverse(
  matrix: Float64Array,
  floors: Float64Array,
  inverse: Float64Array = new Float64Array(matrix.length),
): SemidefiniteInverse {
  const size = floors.length;
  const limits = floors.map((floor, i) => floor + resolution * Math.abs(matrix[i * size + i]));
  const excluded = new Set<number>();
  for (;;) {
    const pivots = new Map<number, number>();
    const rule: PivotRule = (pivot, place) => {
      if (pivot > limits[place] && pivot < Infinity && !excluded.has(place)) return pivot;
      pivots.set(place, pivot);
      return 0;
    };
    const factor = cholesky(matrix, size, rule, inverse.fill(0)) as Float64Array;
    const weak = [...pivots.keys()].map((place) => weakDirection(matrix, { factor, size, place }));
    invertFactor(factor, size);

    // The pivots can miss a flat direction that hardly involves the last of its variables. The inverse shows it.
    const looseness = limits.map((limit, i) => limit * inverse[i * size + i]);
    const loosest = looseness.reduce((worst, value, i) => (value > looseness[worst] ? i : worst), 0);
    if (looseness[loosest] > 1) {
      excluded.add(loosest);
      continue;
    }
    const falls = ({ direction, curvature }: WeakDirection): boolean =>
      !(curvature >= -direction.reduce((sum, change, i) => sum + limits[i] * change ** 2, 0));
    const flat = weak.filter((each) => !falls(each));
    return { inverse, flat, falling: [...weak, ...saddlesAmong(matrix, flat)].filter(falls) };
  }
}

/** Two directions that are flat alone may curve downwards together. This pairs each with the one it is most tied to. */
function saddlesAmong(matrix: Float64Array, flat: WeakDirection[]): WeakDirection[] {
  return flat.slice(1).map((first, count) => {
    const row = matrix.subarray(first.place * first.direction.length);
    const ties = flat.slice(0, count + 1).map((second) => ({ second, tie: dot(second.direction, row) }));
    const { second, tie } = ties.reduce((most, each) => (Math.abs(each.tie) > Math.abs(most.tie) ? each : most));
    const direction = first.direction.map((change, i) => change - Math.sign(tie) * second.direction[i]);
    return {
      place: first.place,
      direction,
      curvature: first.curvature + Math.abs(Math.sign(tie)) * second.curvature - 2 * Math.abs(tie),
    };
  });
}

/** Moves a variable that was left out by 1, and those that were kept to their best. */
function weakDirection(
  matrix: Float64Array,
  { factor, size, place }: { factor: Float64Array; size: number; place: number },
): WeakDirection {
  const direction = matrix.slice(place * size, (place + 1) * size).map((value) => -value);
  solveLower(factor, size, direction);
  const curvature = matrix[place * size + place] - dot(direction, direction);
  solveUpper(factor, size, direction);
  direction[place] = 1;
  return { place, direction, curvature };
}
