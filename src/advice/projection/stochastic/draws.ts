import { searchScaleOf } from '../../../estimate/search/scale.js';
import { cholesky } from '../../../numerics/cholesky.js';
import { forEachTile, multiplyTile, tileSize } from '../../../numerics/dense.js';
import { randomStream } from '../../../numerics/random.js';
import { Assessment } from '../../advisor.js';
import type { FitDigest } from '../../fit-digest.js';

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

/** Steps from the estimates that are normal with their covariance, on the scale of the search. */
export function normalSteps(
  { covariance, slopes }: { covariance: Float64Array; slopes: Float64Array },
  { count, seed }: { count: number; seed: number },
): Float64Array[] {
  const size = slopes.length;
  const root = { values: rootOf(covariance, slopes), rows: size, columns: size };
  const noise = { values: new Float64Array(count * size), rows: count, columns: size };
  const steps = Array.from({ length: count }, (_, draw) => {
    const random = randomStream(seed, `parameters ${draw}`);
    for (let place = 0; place < size; place++) noise.values[draw * size + place] = random.normal();
    return new Float64Array(size);
  });
  const sums = new Float64Array(tileSize ** 2);
  forEachTile(count, size, (row, column) => {
    multiplyTile(noise, root, { row, column, from: 0, to: Math.min(size, column + tileSize) }, sums);
    for (let draw = row; draw < Math.min(count, row + tileSize); draw++) {
      for (let place = column; place < Math.min(size, column + tileSize); place++) {
        steps[draw][place] += sums[(draw - row) * tileSize + place - column];
      }
    }
  });
  return steps;
}

function reflected(value: number, lower: number, upper: number): number {
  if (value >= lower && value <= upper) return value;
  const width = upper - lower;
  if (width === Infinity) return 2 * (value < lower ? lower : upper) - value;
  const along = Math.abs(value - lower) % (2 * width);
  return lower + Math.min(along, 2 * width - along);
}

/** The part of a step over which the past's slope is measured. */
const smallPart = 1e-5;

/** No figure of the past is drawn further from its estimate than e to this power. */
const widestChange = 3;

/**
 * A fleet's parameter whose error is over this share of its range keeps its estimate in the future. It lies on a flat
 * tail, such as a selectivity near 0 on the logit scale, and a normal draw would reach values that the data rule out.
 */
const widestError = 0.25;

/** The past after a whole step, if its logarithms are linear in the parameters. `near` is that after a small part. */
function extrapolated(base: FitDigest, near: FitDigest): FitDigest {
  const inLogs = (value: number, estimate: number): number =>
    value > 0 && estimate > 0
      ? estimate * Math.exp(Math.max(-widestChange, Math.min(widestChange, (value / estimate - 1) / smallPart)))
      : estimate;
  near.recent.values.forEach((value, place, values) => (values[place] = inLogs(value, base.recent.values[place])));
  const { lastSurvival, lastDeviation, correlation } = near.record.places;
  near.record.values.forEach((value, place, values) => {
    const estimate = base.record.values[place];
    const linear = estimate + (value - estimate) / smallPart;
    if (place >= correlation.start && place < correlation.end)
      values[place] = value === estimate ? estimate : reflected(linear, -0.99, 0.99);
    else {
      const isLog = [lastSurvival, lastDeviation].some(({ start, end }) => place >= start && place < end);
      values[place] = isLog ? linear : inLogs(value, estimate);
    }
  });
  return near;
}

/**
 * Assessments drawn from the fit's covariance. The parameters are normal on the scale of the search, and are reflected
 * from their bounds. The past follows them to first order, as in the delta method. To step through it anew would be
 * biased: the data hold each year's F and recruits to a curved ridge, which a normal draw leaves.
 */
export function normalDraws(
  base: Assessment,
  covariance: Float64Array,
  options: { count: number; seed: number },
): (draw: number) => Assessment {
  const { advisor } = base;
  const scale = searchScaleOf(advisor.model.parameters);
  const centre = scale.toSearch(base.values);
  const slopes = scale.slopes(centre);
  const steps = normalSteps({ covariance, slopes }, options);
  const isOpen = advisor.model.parameters.map(({ name }, place) => {
    const error = Math.sqrt(covariance[place * (centre.length + 1)]) / slopes[place];
    return name.startsWith('fleets.') && error > widestError * (scale.upper[place] - scale.lower[place]);
  });
  const moved = (stepOf: (place: number) => number): Float64Array =>
    scale.toNatural(
      centre.map((value, place) => reflected(value + stepOf(place), scale.lower[place], scale.upper[place])),
    );
  return (draw) => {
    const near = advisor.at(moved((place) => smallPart * steps[draw][place]));
    const values = moved((place) => (isOpen[place] ? 0 : steps[draw][place]));
    return new Assessment(advisor, { values, digest: extrapolated(base.digest, near.digest), near: base });
  };
}
