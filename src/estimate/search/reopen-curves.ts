/**
 * A selectivity curve can settle in a poor shape that no change of one parameter leads away from: a limb has narrowed
 * to less than an age, or a wide top has pushed it beyond the data.
 */
import { total } from '../../numerics/lists.js';
import { reachOf } from '../../numerics/optimiser/problem.js';
import { curvesOf, middleShape, openDome, shapeAt, withShape, type Curve, type Shape } from './curves.js';
import { descend, isSpent } from './descend.js';
import { worthwhile } from './plateaus.js';
import type { Fitting } from './subproblem.js';

/** A parameter has lost its hold on the curve if a longest step inwards raises the objective by less than this. */
const slack = 1;

/** The least gain that renews the patience. */
const encouraging = 0.1;

/** Enough to tell whether the curve has found a better shape. */
const trial = { tolerance: 0.1, leastGain: worthwhile, maxIterations: 60 };

/** How many of a curve's parameters have lost their hold on it. */
function slackIn({ objective, scale }: Fitting, { places }: Curve, point: Float64Array, lowest: number): number {
  const reach = reachOf(scale, point);
  const isSlack = (place: number): boolean => {
    const inwards = point[place] < (scale.lower[place] + scale.upper[place]) / 2 ? 1 : -1;
    return objective.value(point.with(place, point[place] + inwards * reach[place])) < lowest + slack;
  };
  return total(places.map((place) => Number(isSlack(place))));
}

interface Reopening {
  /** Other points, whose shapes are tried too. */
  rivals?: Float64Array[];
  /** The gradients that may be spent without a gain. */
  patience: number;
}

/**
 * From a minimum, fits curves again with their fleets' F, from other shapes, the slackest curves first. It gives the
 * lowest point that it found, which is near a minimum but not on it.
 */
export async function reopenCurves(
  fitting: Fitting,
  start: Float64Array,
  { rivals = [], patience }: Reopening,
): Promise<Float64Array> {
  const { model, scale, objective, free, monitor } = fitting;
  const reach = reachOf(scale, start);
  let best = { point: start, value: objective.value(start) };
  let spent = monitor.effort.evaluations;
  const curves = curvesOf(fitting)
    .map((curve) => ({ ...curve, slack: slackIn(fitting, curve, start, best.value), tried: [shapeAt(curve, start)] }))
    .sort((a, b) => b.slack - a.slack);
  const attempts = [
    ...curves.map((curve) => ({ curve, shape: openDome(fitting, curve, start) })),
    ...rivals.flatMap((rival) => curves.map((curve) => ({ curve, shape: shapeAt(curve, rival) }))),
    ...curves.filter((curve) => curve.slack > 0).map((curve) => ({ curve, shape: middleShape(fitting, curve, start) })),
  ];
  for (const { curve, shape } of attempts) {
    if (isSpent(fitting) || monitor.effort.evaluations - spent > patience) break;
    const isAlike = (other: Shape) =>
      curve.places.every((place, k) => Math.abs(other[k] - shape[k]) < reach[place] / 4);
    const reopened = withShape(curve, best.point, shape);
    if (curve.tried.some(isAlike) || !Number.isFinite(objective.value(reopened))) continue;
    curve.tried.push(shape);
    const places = [...curve.places, ...free.filter((place) => model.parameters[place].fleet === curve.fleet)];
    const point = await descend(fitting, reopened, { places, toBeat: best.value, ...trial });
    const value = objective.value(point);
    if (value < best.value - encouraging) spent = monitor.effort.evaluations;
    if (value < best.value - worthwhile) best = { point, value };
  }
  return best.point;
}
