/**
 * A selectivity curve can settle in a poor shape that no change of one parameter leads away from: a limb has narrowed
 * to less than an age, or a wide top has pushed it beyond the data.
 */
import { groupBy } from '../../numerics/lists.js';
import { descend, isSpent } from './descend.js';
import { worthwhile } from './plateaus.js';
import type { Fitting } from './subproblem.js';

/** A parameter is loosely held if the objective is less than this higher in the middle of its range. */
const loose = 100;

/** Enough to tell whether the curve has found a better shape. */
const trial = { tolerance: 0.1, leastGain: worthwhile, newton: 'late', maxIterations: 60 } as const;

/** The curve and block of a parameter such as `fleets.trawl.selectivity.age.peak.blocks.2007`, or '' if it has none. */
function curveOf(name: string): string {
  const [own, block = ''] = name.split('.blocks.');
  const curve = /^(fleets\.[^.]+\.selectivity\..+)\.[^.]+$/.exec(own)?.[1];
  return curve ? `${curve} ${block}` : '';
}

/**
 * From a minimum, fits each curve again with its fleet's F, from the middle of its parameters' ranges: first with only
 * the loosely held ones moved there, and then with all.
 */
export async function reopenCurves(fitting: Fitting, start: Float64Array): Promise<Float64Array> {
  const { model, scale, objective, free } = fitting;
  const middle = (place: number) => (scale.lower[place] + scale.upper[place]) / 2;
  const lowest = objective.value(start);
  let best = start;
  for (const [curve, own] of groupBy(free, (place) => curveOf(model.parameters[place].name))) {
    if (curve === '') continue;
    const rates = free.filter((place) => model.parameters[place].fleet === curve.split('.')[1]);
    const bounded = own.filter((place) => Number.isFinite(middle(place)));
    const slack = bounded.filter((place) => objective.value(start.with(place, middle(place))) < lowest + loose);
    for (const moved of slack.length < bounded.length ? [slack, bounded] : [slack]) {
      const reopened = best.map((value, place) => (moved.includes(place) ? middle(place) : value));
      if (moved.length === 0 || isSpent(fitting) || !Number.isFinite(objective.value(reopened))) continue;
      const point = await descend(fitting, reopened, { places: [...own, ...rates], ...trial });
      if (objective.value(point) < objective.value(best) - worthwhile) best = point;
    }
  }
  return best === start ? start : descend(fitting, best);
}
