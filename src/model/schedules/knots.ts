import { Matrix, solve } from 'ml-matrix';
import { tabulate } from '../../numerics/tensor-algebra.js';
import type { ModelNumber } from '../../spec/number.js';
import type { Knots } from '../../spec/schedule.js';
import {
  add,
  constant,
  contract,
  div,
  gather,
  maximum,
  mul,
  sub,
  whereGreater,
  zeros,
  type Tensor,
} from '../../tensor/index.js';
import { sideBySide } from '../parameters/numbers.js';
import type { CurveOf, Read } from './curve-types.js';

// Curves through values at knots. With fixed knots each is linear in those values: one constant matrix times them.

type FixedKnots = Record<string, ModelNumber>;

function sorted(knots: FixedKnots): { places: number[]; values: ModelNumber[] } {
  const entries = Object.entries(knots).sort(([a], [b]) => Number(a) - Number(b));
  return { places: entries.map(([place]) => Number(place)), values: entries.map(([, value]) => value) };
}

/** The knots around a point, or the nearest two, and how far the point is from the first to the second. */
function intervalOf(places: number[], point: number): { low: number; width: number; progress: number } {
  const low = Math.max(
    0,
    Math.min(
      places.length - 2,
      places.findLastIndex((place) => place <= point),
    ),
  );
  const width = (places[low + 1] ?? Infinity) - places[low];
  return { low, width, progress: (point - places[low]) / width };
}

/** Each value holds from its knot on, and the first before it too. [year, point] */
export function levelSteps(knots: FixedKnots, points: number[], read: Read): Tensor {
  const { places, values } = sorted(knots);
  return gather(
    sideBySide(values.map(read)),
    points.map((point) =>
      Math.max(
        0,
        places.findLastIndex((place) => place <= point),
      ),
    ),
    1,
  );
}

/** Straight lines between knots whose places may move: the sum of a ramp from each to the next. */
function movingLines(knots: Exclude<Knots, FixedKnots>, points: number[], read: Read): Tensor {
  const x = constant(points);
  const [places, levels] = (['at', 'level'] as const).map((key) => knots.map((knot) => read(knot[key])));
  return places.slice(1).reduce<Tensor>(
    (line, to, low) => {
      const within = div(maximum(0, sub(x, places[low])), maximum(1e-9, sub(to, places[low])));
      return add(line, mul(sub(levels[low + 1], levels[low]), whereGreater(x, to, 1, within)));
    },
    add(levels[0], zeros([1, points.length])),
  );
}

/** Straight lines between the knots, and level beyond them. [year, point] */
export function straightLines(knots: Knots, points: number[], read: Read): Tensor {
  if (Array.isArray(knots)) return movingLines(knots, points, read);
  const { places, values } = sorted(knots);
  const weights = tabulate([points.length, places.length], (point, knot) => {
    const { low, progress } = intervalOf(places, points[point]);
    const within = Math.min(1, Math.max(0, progress));
    return knot === low ? 1 - within : knot === low + 1 ? within : 0;
  });
  return contract('pk,yk->yp', weights, sideBySide(values.map(read)));
}

/**
 * The second derivative at each knot, as weights on the values and then the two end slopes, [knot, knot + 2]. The
 * slope is continuous at each inner knot. At an end it is the given one, or else the curvature there is 0.
 */
function curvatures(places: number[], clamped: [boolean, boolean]): Matrix {
  const count = places.length;
  const [left, right] = [Matrix.zeros(count, count), Matrix.zeros(count, count + 2)];
  const addTo = (matrix: Matrix, row: number, column: number, value: number): Matrix =>
    matrix.set(row, column, matrix.get(row, column) + value);
  for (let low = 0; low < count - 1; low++) {
    const width = places[low + 1] - places[low];
    for (const [own, other] of [
      [low, low + 1],
      [low + 1, low],
    ]) {
      addTo(left, own, own, width / 3);
      addTo(left, own, other, width / 6);
      addTo(right, own, own, -1 / width);
      addTo(right, own, other, 1 / width);
    }
  }
  [0, count - 1].forEach((knot, end) => {
    if (clamped[end]) return void right.set(knot, count + end, end === 0 ? -1 : 1);
    left.mulRow(knot, 0).set(knot, knot, 1);
    right.mulRow(knot, 0);
  });
  return solve(left, right);
}

/** A cubic spline, whose first piece goes on below its knots. It is level from the first point past them. [year, point] */
export function cubicSpline(
  { logValues, startSlope, endSlope }: CurveOf<'spline'>,
  points: number[],
  read: Read,
): Tensor {
  const { places, values } = sorted(logValues);
  const bends = curvatures(places, [startSlope !== undefined, endSlope !== undefined]);
  const holdFrom = points.find((point) => point > places[places.length - 1]) ?? Infinity;
  const weights = tabulate([points.length, places.length + 2], (point, term) => {
    const { low, width, progress } = intervalOf(places, Math.min(holdFrom, points[point]));
    const ofKnot = (knot: number, nearness: number): number =>
      (term === knot ? nearness : 0) + ((nearness ** 3 - nearness) * width ** 2 * bends.get(knot, term)) / 6;
    return ofKnot(low, 1 - progress) + ofKnot(low + 1, progress);
  });
  return contract('pk,yk->yp', weights, sideBySide([...values, startSlope ?? 0, endSlope ?? 0].map(read)));
}
