/**
 * Residuals from a Kalman filter of all the random effects at once. The location of each law is taken to be linear in them,
 * about their mode in the fit. They start from their processes, and after each observation take the normal
 * distribution that has the right mean and variance (an assumed-density filter).
 */
import { survivalDeviations } from '../../model/history/number-states.js';
import type { Evaluation } from '../../model/model.js';
import { gridPenalty } from '../../model/parameters/grid-deviations.js';
import { cholesky, invertFactor, solveCholesky } from '../../numerics/cholesky.js';
import { addScaled, dot } from '../../numerics/dense.js';
import { normalDensity } from '../../numerics/distributions.js';
import { range } from '../../numerics/lists.js';
import {
  addN,
  compileFunction,
  compileObjective,
  constant,
  knownValues,
  mul,
  sub,
  type Tensor,
} from '../../tensor/index.js';
import { chancesOf, quantileResidual, widthOf } from './laws.js';
import type { RandomEffects } from './random-effects.js';
import type { Step } from './sequence.js';

/** The grid of a location's distribution: its reach and widest step in sd, and the most points on each side. */
const grid = { reach: 8, step: 0.6, mostPoints: 1000 };

interface Normal {
  mean: number;
  variance: number;
}

/**
 * Of the process, as departures from the mode. Survival deviations are curved in the states, and the fitted ones would
 * make the Hessian of their density indefinite, so it is taken with those removed: the Gauss-Newton one.
 */
function processOf(
  { mode, trace }: RandomEffects,
  fitted: Evaluation,
): { mean: Float64Array; covariance: Float64Array } | undefined {
  const size = mode.length;
  const deviationsOf = ({ scope, history }: Evaluation): Tensor[] =>
    scope.registry.states.flatMap((states) => (states.grid ? survivalDeviations(scope, states, history.carried!) : []));
  const atMode = deviationsOf(fitted);
  const objective = compileObjective(
    size,
    (effects, share) => {
      const { prior, evaluation } = trace(effects);
      const { scope } = evaluation;
      const grids = scope.registry.states.flatMap(({ grid }) => grid ?? []);
      const changes = deviationsOf(evaluation).map((own, place) =>
        sub(
          gridPenalty(scope, grids[place], sub(own, mul(share, atMode[place]))),
          gridPenalty(scope, grids[place], own),
        ),
      );
      return addN([prior, ...changes]);
    },
    { data: Float64Array.of(0) },
  );
  const [mean, hessian] = [new Float64Array(size), new Float64Array(size * size)];
  objective.valueAndGradient(mode, mean);
  objective.setData([1]);
  objective.hessianColumns(mode, range(0, size - 1), hessian);
  const factor = cholesky(hessian, size);
  if (!factor) return undefined;
  solveCholesky(factor, size, mean);
  return { mean: mean.map((value) => -value), covariance: invertFactor(factor, size) };
}

/** An observation's residual, and the distribution of its location once it has been seen. */
function observe(
  { law, weight, draw }: Step,
  { mean, variance }: Normal,
  scale: number,
): Normal & { residual: number } {
  if (law.kind === 'normal') {
    const kept = scale ** 2 / (scale ** 2 + weight * variance);
    return { residual: mean / Math.sqrt(scale ** 2 + variance), mean: kept * mean, variance: kept * variance };
  }
  const sd = Math.sqrt(variance);
  const points = Math.min(grid.mostPoints, Math.ceil((grid.reach / grid.step) * Math.max(1, sd / widthOf(law, scale))));
  const chances = { below: 0, at: 0, above: 0 };
  let [mass, first, second] = [0, 0, 0];
  for (let point = -points; point <= points; point++) {
    const z = (grid.reach * point) / points;
    const share = (normalDensity(z) * grid.reach) / points;
    const { below, at, above } = chancesOf(law, mean + sd * z, scale);
    chances.below += share * below;
    chances.at += share * at;
    chances.above += share * above;
    const after = share * at ** weight;
    mass += after;
    first += after * z;
    second += after * z * z;
  }
  const residual = quantileResidual(law, chances, draw);
  if (!(mass > 0)) return { residual, mean, variance };
  const shift = first / mass;
  // An outlier that pulls the location to the end of the grid would seem to pin it there.
  const kept = Math.abs(shift) > grid.reach - 2 ? 1 : second / mass - shift ** 2;
  return { residual, mean: mean + sd * shift, variance: kept * variance };
}

/** Nothing, if the processes give the random effects no normal distribution. */
export function residualsByFilter(effects: RandomEffects): number[] | undefined {
  const { mode, steps, trace } = effects;
  const size = mode.length;
  const atMode = trace(constant(mode));
  const process = processOf(effects, atMode.evaluation);
  if (!process) return undefined;
  const { mean, covariance } = process;
  const [locations, scales] = [knownValues(atMode.locations)!, knownValues(atMode.scales)!];
  const slopes = compileFunction({ values: size }, ({ values }) => ({ locations: trace(values).locations })).jacobian(
    { values: mode },
    'locations',
    'values',
  );

  const gain = new Float64Array(size);
  return steps.map((step, place) => {
    const own = slopes.subarray(place * size, (place + 1) * size);
    gain.fill(0);
    own.forEach((slope, effect) => slope !== 0 && addScaled(gain, slope, covariance, effect * size, size));
    const before = { mean: locations[place] + dot(own, mean), variance: Math.max(0, dot(own, gain)) };
    const after = observe(step, before, scales[place]);
    // Where the random effects hardly move a location, what it says of them is lost in rounding.
    if (before.variance > 1e-14 * widthOf(step.law, scales[place]) ** 2) {
      addScaled(mean, (after.mean - before.mean) / before.variance, gain);
      const loss = (after.variance / before.variance - 1) / before.variance;
      for (let row = 0; row < size; row++)
        addScaled(covariance.subarray(row * size, (row + 1) * size), loss * gain[row], gain);
    }
    return after.residual;
  });
}
