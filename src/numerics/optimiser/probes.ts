/** Curvature from differences of the gradient. It costs one gradient a probe, and is exact enough to steer by. */
import { solveCholesky } from '../cholesky.js';
import { entriesAt } from '../dense.js';
import { shiftedCholesky, type Curvature } from './preconditioner.js';
import { iterateAt, pressed, reachOf, type BoundedProblem, type Iterate } from './problem.js';

/** A series is probed in this many interleaved groups. */
const groupsInSeries = 2;

/** A variable is given at least the curvature that keeps its own Newton step within this share of its reach. */
const boldness = 0.2;

/** The variables that are probed alone, and the groups from one series that are probed together. */
export interface ProbePlan {
  singles: number[];
  groups: number[][];
}

export function probePlan(size: number, series: BoundedProblem['series'] = []): ProbePlan {
  const long = series.filter((members) => members.length > 2 * groupsInSeries);
  const grouped = new Set(long.flat());
  return {
    singles: Array.from({ length: size }, (_, place) => place).filter((place) => !grouped.has(place)),
    groups: long.flatMap((members) =>
      Array.from({ length: groupsInSeries }, (_, first) =>
        members.filter((_, step) => step % groupsInSeries === first),
      ),
    ),
  };
}

/** A plan that leaves out the variables whose curvature is known. */
export function without({ singles, groups }: ProbePlan, places: readonly number[]): ProbePlan {
  const known = new Set(places);
  const isNew = (place: number): boolean => !known.has(place);
  return {
    singles: singles.filter(isNew),
    groups: groups.map((group) => group.filter(isNew)).filter((group) => group.length > 0),
  };
}

/** Moves the variables a little, in alternate directions, and gives each one's step. It writes the `change` of the gradient. */
function probe(
  problem: BoundedProblem,
  at: Iterate,
  places: readonly number[],
  { point, change }: Record<'point' | 'change', Float64Array>,
): number[] {
  point.set(at.point);
  const steps = places.map((place, turn) => {
    const size = 1e-7 * Math.min(Math.max(0.1, Math.abs(point[place])), problem.upper[place] - problem.lower[place]);
    const step = turn % 2 === 0 ? size : -size;
    const isInside = point[place] + step < problem.upper[place] && point[place] + step > problem.lower[place];
    point[place] += isInside ? step : -step;
    return point[place] - at.point[place];
  });
  const { value } = iterateAt(problem, point, change);
  for (let i = 0; i < change.length; i++) change[i] = value < Infinity ? change[i] - at.gradient[i] : 0;
  return steps;
}

/** `proceed` is asked before each probe. There is no result once it says no. */
export async function probeCurvature(
  problem: BoundedProblem,
  at: Iterate,
  { singles, groups, proceed }: ProbePlan & { proceed: () => Promise<boolean> },
): Promise<Curvature | undefined> {
  const blocked = new Set(pressed(problem, at));
  const places = singles.filter((place) => !blocked.has(place));
  const size = places.length;
  const block = new Float64Array(size * size);
  const [own, point, change] = Array.from({ length: 3 }, () => new Float64Array(at.point.length));
  const alone = [...places, ...singles.filter((place) => blocked.has(place))].map((place) => [place]);
  for (const [row, members] of [...alone, ...groups].entries()) {
    if (!(await proceed())) return undefined;
    const steps = probe(problem, at, members, { point, change });
    members.forEach((place, turn) => (own[place] = change[place] / steps[turn] || 0));
    if (row >= size) continue;
    for (let column = 0; column < size; column++) {
      block[Math.max(row, column) * size + Math.min(row, column)] += change[places[column]] / (2 * steps[0]);
    }
  }
  return steering(problem, at, { own, places, block });
}

/** The curvature to steer by, from the whole Hessian. */
export function curvatureFrom(problem: BoundedProblem, at: Iterate, hessian: Float64Array): Curvature {
  const { length } = at.point;
  const blocked = new Set(pressed(problem, at));
  const places = [...at.point.keys()].filter((place) => !blocked.has(place));
  const block = new Float64Array(places.length ** 2);
  places.forEach((place, row) => block.set(entriesAt(hessian.subarray(place * length), places), row * places.length));
  return steering(problem, at, { own: at.point.map((_, place) => hessian[place * (length + 1)]), places, block });
}

/** Makes each variable's `own` curvature, and the `block` among some, positive definite and not too bold. */
function steering(
  problem: BoundedProblem,
  at: Iterate,
  { own, places, block }: { own: Float64Array; places: number[]; block: Float64Array },
): Curvature {
  const size = places.length;
  const reach = reachOf(problem, at.point);
  const diagonal = own.map(
    (value, i) => Math.max(Math.abs(value), Math.abs(at.gradient[i]) / boldness / reach[i]) + 1e-8 / reach[i] ** 2,
  );
  places.forEach((place, row) => (block[row * size + row] = diagonal[place]));
  const factor = shiftedCholesky(block, entriesAt(diagonal, places));
  return { diagonal, places, solve: (vector) => solveCholesky(factor, size, vector) };
}
