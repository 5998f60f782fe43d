/** The standard error and the interval that a profile implies. */
import type { ProfileResult } from '../results.js';

interface Height {
  value: number;
  objective: number;
}

/** Half the 95% point of χ² with one degree of freedom. */
const intervalRise = 1.920729;

/** The parabola through three points, if it opens upwards. */
function parabolaThrough([left, middle, right]: Height[]): { vertex: Height; curvature: number } | undefined {
  const slope = (a: Height, b: Height): number => (b.objective - a.objective) / (b.value - a.value);
  const curvature = (2 * (slope(middle, right) - slope(left, middle))) / (right.value - left.value);
  const value = (left.value + middle.value) / 2 - slope(left, middle) / curvature;
  const objective = middle.objective - (curvature / 2) * (middle.value - value) ** 2;
  return curvature > 0 ? { vertex: { value, objective }, curvature } : undefined;
}

/** Where points that lead away from the minimum pass the rise. The root of a parabola's height is a straight line. */
function crossing(minimum: Height, others: readonly Height[]): number | undefined {
  const outwards = [minimum, ...others];
  const roots = outwards.map(({ objective }) => Math.sqrt(objective - minimum.objective));
  const outer = roots.findIndex((root) => root >= Math.sqrt(intervalRise));
  if (outer < 0) return undefined;
  const share = (Math.sqrt(intervalRise) - roots[outer - 1]) / (roots[outer] - roots[outer - 1]);
  return outwards[outer - 1].value + share * (outwards[outer].value - outwards[outer - 1].value);
}

/** Unless the points are known to have the minimum among them, it is that of a parabola through the lowest. */
export function shapeOf(
  unordered: readonly Height[],
  { hasMinimum }: { hasMinimum: boolean },
): Pick<ProfileResult, 'curvatureError' | 'interval'> {
  const points = unordered.toSorted((a, b) => a.value - b.value);
  const lowest = points.findIndex(({ objective }) => points.every((other) => objective <= other.objective));
  if (lowest < 0) return { interval: {} };
  const isInside = lowest > 0 && lowest < points.length - 1;
  const parabola = isInside ? parabolaThrough(points.slice(lowest - 1, lowest + 2)) : undefined;
  const minimum = hasMinimum || !parabola ? points[lowest] : parabola.vertex;
  const below = points.filter(({ value }) => value < minimum.value).reverse();
  const above = points.filter(({ value }) => value > minimum.value);
  return {
    curvatureError: parabola && parabola.curvature ** -0.5,
    interval: { lower: crossing(minimum, below), upper: crossing(minimum, above) },
  };
}
