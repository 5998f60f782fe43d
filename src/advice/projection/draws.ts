import { searchScaleOf } from '../../estimate/search-scale.js';
import type { Model } from '../../model/model.js';
import { cholesky } from '../../numerics/cholesky.js';
import { forEachTile, multiplyTile, tileSize } from '../../numerics/dense.js';
import { randomStream } from '../../numerics/random.js';

/** L with L·Lᵀ as a covariance that may be singular, after each row and column is divided by a slope. */
function rootOf(covariance: Float64Array, slopes: Float64Array): Float64Array {
  const size = slopes.length;
  const scaled = covariance.map(
    (entry, place) => entry && entry / slopes[Math.floor(place / size)] / slopes[place % size],
  );
  const root = cholesky(scaled, size, (pivot, place) => (pivot > 1e-12 * scaled[place * (size + 1)] ? pivot : 0));
  if (!root) throw new Error('The covariance of the parameters is not finite.');
  return root;
}

/**
 * Parameter vectors on their natural scale. They are normal on the scale of the search, so a parameter that is searched
 * in logarithms stays positive, and one that would cross a bound is reflected from it.
 */
export function normalDraws(
  model: Model,
  { values, covariance }: { values: Float64Array; covariance: Float64Array },
  { count, seed }: { count: number; seed: number },
): Float64Array[] {
  const scale = searchScaleOf(model.parameters);
  const centre = scale.toSearch(values);
  const size = centre.length;
  const root = { values: rootOf(covariance, scale.slopes(centre)), rows: size, columns: size };
  const noise = { values: new Float64Array(count * size), rows: count, columns: size };
  const points = Array.from({ length: count }, (_, draw) => {
    const random = randomStream(seed, `parameters ${draw}`);
    for (let place = 0; place < size; place++) noise.values[draw * size + place] = random.normal();
    return centre.slice();
  });
  const sums = new Float64Array(tileSize ** 2);
  forEachTile(count, size, (row, column) => {
    multiplyTile(noise, root, { row, column, from: 0, to: Math.min(size, column + tileSize) }, sums);
    for (let draw = row; draw < Math.min(count, row + tileSize); draw++) {
      for (let place = column; place < Math.min(size, column + tileSize); place++) {
        points[draw][place] += sums[(draw - row) * tileSize + place - column];
      }
    }
  });
  return points.map((point) =>
    scale.toNatural(point.map((value, place) => reflected(value, scale.lower[place], scale.upper[place]))),
  );
}

function reflected(value: number, lower: number, upper: number): number {
  if (value >= lower && value <= upper) return value;
  const width = upper - lower;
  if (width === Infinity) return 2 * (value < lower ? lower : upper) - value;
  const along = Math.abs(value - lower) % (2 * width);
  return lower + Math.min(along, 2 * width - along);
}
