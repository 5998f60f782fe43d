/** A mixture of normal distributions in a few dimensions, fitted to points by expectation and maximisation. */
import { CholeskyDecomposition } from 'ml-matrix';
import { solveLower } from '../cholesky.js';
import { addScaled, blankVector, dot } from '../dense.js';
import { total } from '../lists.js';
import type { Random } from '../random.js';

export interface Component {
  weight: number;
  mean: Float64Array;
  /** The lower Cholesky factor of its covariance, row-major. */
  factor: Float64Array;
  /** The log of that factor's determinant. */
  logVolume: number;
}

const rounds = 15;

/** The point in a component's standard normal coordinates. */
export function standardised({ mean, factor }: Component, point: Float64Array, out: Float64Array): Float64Array {
  for (let axis = 0; axis < out.length; axis++) out[axis] = point[axis] - mean[axis];
  solveLower(factor, out.length, out);
  return out;
}

export function unstandardised({ mean, factor }: Component, white: Float64Array): Float64Array {
  return mean.map((centre, row) => centre + dot(factor, white, row * mean.length, row + 1));
}

/** The log of the mixture's density at a point, up to a constant. Writes each component's share of it. */
export function logDensity(mixture: readonly Component[], point: Float64Array, shares: Float64Array): number {
  const white = blankVector(point.length);
  let [highest, sum] = [-Infinity, 0];
  for (let place = 0; place < mixture.length; place++) {
    standardised(mixture[place], point, white);
    shares[place] = -mixture[place].logVolume - dot(white, white) / 2;
    highest = Math.max(highest, shares[place]);
  }
  for (let place = 0; place < mixture.length; place++) {
    sum += shares[place] = mixture[place].weight * Math.exp(shares[place] - highest);
  }
  for (let place = 0; place < mixture.length; place++) shares[place] /= sum;
  return highest + Math.log(sum);
}

/** The normal distribution of weighted points. `floors` are added to its variances, as if from one more point. */
function componentOf(
  points: readonly Float64Array[],
  weightOf: (point: number) => number,
  floors: Float64Array,
): Component {
  const size = floors.length;
  const weights = points.map((_, place) => weightOf(place));
  const weight = total(weights) + 1e-9;
  const mean = new Float64Array(size);
  points.forEach((point, place) => addScaled(mean, weights[place] / weight, point));
  const covariance = Array.from(floors, (floor, row) =>
    Array.from(floors, (_, column) => (row === column ? floor / (weight + 1) : 0)),
  );
  points.forEach((point, place) => {
    if (weights[place] < 1e-6) return;
    for (let i = 0; i < size; i++) {
      const offset = (weights[place] / weight) * (point[i] - mean[i]);
      for (let j = 0; j <= i; j++) covariance[i][j] += offset * (point[j] - mean[j]);
    }
  });
  const lower = new CholeskyDecomposition(
    covariance.map((row, i) => row.map((entry, j) => (j > i ? covariance[j][i] : entry))),
  ).lowerTriangularMatrix;
  const logVolume = total(lower.diag().map(Math.log));
  return { weight, mean, factor: Float64Array.from(lower.to1DArray()), logVolume };
}

/** Its weights are numbers of points. Components that end with too few to have a shape are dropped. */
export function fitMixture(points: readonly Float64Array[], count: number, random: Random): Component[] {
  const size = points[0].length;
  const whole = componentOf(points, () => 1, new Float64Array(size).fill(1e-20));
  const floors = whole.mean.map(
    (_, row) => 0.02 * total(whole.factor.subarray(row * size, (row + 1) * size).map((entry) => entry ** 2)),
  );
  let mixture = Array.from({ length: count }, () => ({
    ...whole,
    mean: points[Math.floor(random.uniform(0, points.length))],
  }));
  const shares = points.map(() => blankVector(count));
  for (let round = 0; round < rounds; round++) {
    points.forEach((point, place) => logDensity(mixture, point, shares[place]));
    mixture = mixture
      .map((_, component) => componentOf(points, (place) => shares[place][component], floors))
      .filter(({ weight }) => weight > 2 * size);
  }
  return mixture.length > 0 ? mixture : [whole];
}
