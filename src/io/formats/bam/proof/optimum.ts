/** Holds BAM's estimates to be the optimum of our objective too, and finds from that which priors the template counts. */
import { objectiveBuilder } from '../../../../estimate/objective.js';
import { searchScaleOf } from '../../../../estimate/search/scale.js';
import type { Model } from '../../../../model/model.js';
import { cholesky, solveCholesky } from '../../../../numerics/cholesky.js';
import { compileObjective } from '../../../../tensor/index.js';
import { rounded, sumOfProducts } from '../find/matching.js';
import { priorOf, priorTerm, type BamParameter } from '../find/parameters.js';
import type { Translation } from '../find/translation.js';

/**
 * Seven digits leave a gradient of up to 1 where catches are fitted closely, so it is judged by how far the objective
 * would fall in a Newton step. This much is a step of a thirtieth of a standard error.
 */
const greatestFall = 5e-4;

/** A fall that rounding could not give. */
const plainFall = 2e-5;

/** Keeps a parameter that nothing depends on from taking an endless step. */
const ridge = 1e-6;

/** How often BAM's objective has the prior of each parameter of the model. */
export type PriorCounts = Map<BamParameter, number>;

export function proveOptimum(translation: Translation, model: Model): PriorCounts {
  const { parameters } = model;
  const scale = searchScaleOf(parameters);
  const objective = compileObjective(parameters.length, objectiveBuilder(model, scale), { data: model.observed });
  const point = scale.toSearch(parameters.map(({ start }) => start));
  const whole = new Float64Array(parameters.length);
  objective.valueAndGradient(point, whole);
  // ADMB comes near a bound, and never reaches it.
  const isHeld = (place: number): boolean => {
    const { start, lower, upper } = parameters[place];
    return (
      parameters[place].role !== 'fishing-rate' &&
      Math.abs(start - (whole[place] > 0 ? lower : upper)) < 1e-3 * (upper - lower)
    );
  };
  const free = [...parameters.keys()].filter((place) => !isHeld(place));
  const columns = new Float64Array(free.length * parameters.length);
  objective.hessianColumns(point, free, columns);
  const hessian = new Float64Array(free.length ** 2);
  free.forEach((_, row) =>
    free.forEach((place, column) => (hessian[row * free.length + column] = columns[row * parameters.length + place])),
  );
  const factor = cholesky(hessian, free.length, (pivot) => Math.abs(pivot) + ridge);
  const solve = (vector: number[]): number[] => {
    const solution = Float64Array.from(vector);
    if (factor) solveCholesky(factor, free.length, solution);
    else solution.fill(NaN);
    return [...solution];
  };
  const gradient = free.map((place) => whole[place]);

  const slopes = scale.slopes(point);
  const counts: PriorCounts = new Map();
  const priors = translation.parameters.flatMap((parameter) => {
    const place = parameters.findIndex(({ label }) => label === parameter.name);
    if (place >= 0) counts.set(parameter, 1);
    const at = free.indexOf(place);
    if (at < 0 || !priorOf(parameter)) return [];
    const step = 1e-6 * (parameter.upper - parameter.lower);
    const slope =
      (slopes[place] *
        (priorTerm(parameter, parameter.estimate + step) - priorTerm(parameter, parameter.estimate - step))) /
      (2 * step);
    return { parameter, at, slope, variance: solve(free.map((_, other) => Number(other === at)))[at] };
  });
  for (let round = 0; round < 2 * priors.length; round++) {
    const step = solve(gradient);
    const changes = priors.flatMap((prior) =>
      [-1, 1].flatMap((change) => {
        const count = counts.get(prior.parameter)! + change;
        const gain = -change * prior.slope * step[prior.at] - (prior.slope ** 2 * prior.variance) / 2;
        // The gradient must be nearly all that one more or fewer would take away.
        const isWhole = Math.abs(gradient[prior.at] + change * prior.slope) < 0.05 + 0.3 * Math.abs(prior.slope);
        return count >= 0 && count <= (prior.parameter.priorType === 4 ? 1 : 2) && gain > plainFall && isWhole
          ? { ...prior, change, gain }
          : [];
      }),
    );
    const [best] = changes.sort((one, other) => other.gain - one.gain);
    if (!best) break;
    gradient[best.at] += best.change * best.slope;
    counts.set(best.parameter, counts.get(best.parameter)! + best.change);
  }

  const step = solve(gradient);
  const fall = sumOfProducts(gradient, step) / 2;
  if (fall <= greatestFall) return counts;
  const shares = gradient.map((slope, at) => slope * step[at] || 0);
  const at = shares.indexOf(Math.max(...shares));
  const { name, label = name } = parameters[free[at]];
  const entry = translation.parameters.find((each) => each.name === label) ?? {
    ...translation.output.column('like', 'lk.total'),
    name: label,
  };
  const theirs = translation.output.scalar('like', 'gradient.max');
  translation.fail(
    entry,
    `has a gradient of ${rounded(gradient[at], 3)} at BAM's estimates, and the objective here would fall by ${rounded(fall, 3)}. ` +
      `It has a prior or a role that the file does not show${theirs > 0.1 ? `, or BAM had not converged: its gradient was ${theirs}` : ''}.`,
  );
  return counts;
}
