/**
 * Residuals from a Laplace approximation for each observation, given the earlier ones alone (Thygesen et al. 2017). The
 * density of an observation is a ratio of two marginal likelihoods. With its slope in the observation, it fixes one normal
 * distribution, as in TMB's `oneStepGaussianOffMode`.
 */
import { Marginal } from '../../estimate/laplace/marginal.js';
import { range } from '../../numerics/lists.js';
import { add, compileObjective, div, log, mul, slice, square, sum } from '../../tensor/index.js';
import type { RandomEffects } from './random-effects.js';

/** The z of a normal whose ½·z² + log σ is `value`, and whose z/σ is `slope`. Its square w has w + log w known. */
function residualFrom(value: number, slope: number): number {
  if (slope === 0) return 0;
  const known = 2 * (value + Math.log(Math.abs(slope)));
  let logSquare = known < 1 ? known : Math.log(known);
  for (let change = 1; Math.abs(change) > 1e-12; logSquare -= change)
    change = (Math.exp(logSquare) + logSquare - known) / (Math.exp(logSquare) + 1);
  return Math.sign(slope) * Math.exp(logSquare / 2);
}

/** For normal laws with a weight of 1. Nothing, if an inner problem fails. */
export function residualsByLaplace({ mode, steps, trace }: RandomEffects): number[] | undefined {
  const [size, count] = [mode.length, steps.length];
  // The data say which observations count, and which of them the last place of a point shifts.
  const data = new Float64Array(2 * count).fill(1, 0, count);
  const joint = compileObjective(
    size + 1,
    (x, flags) => {
      const { locations, scales, prior } = trace(slice(x, 0, 0, size));
      const errors = add(locations, mul(slice(x, 0, size, 1), slice(flags, 0, count, count)));
      const terms = add(mul(0.5, square(div(errors, scales))), log(scales));
      return add(prior, sum(mul(slice(flags, 0, 0, count), terms)));
    },
    { data },
  );
  const point = Float64Array.of(...mode, 0);
  let marginal = new Marginal(joint, range(0, size - 1), point);
  const gradient = new Float64Array(size + 1);
  const [values, slopes]: number[][] = [[], []];
  // From the last to the first, so that each mode starts from the one before, and the first from the fit's.
  for (let seen = count; seen >= 0; seen--) {
    data.fill(0, seen);
    if (seen > 0) data[count + seen - 1] = 1;
    joint.setData(data);
    marginal.forget();
    values[seen] = marginal.valueAndGradient(point, gradient);
    if (Number.isNaN(values[seen])) {
      // The first few observations each move the mode far, and a new search has more patience.
      marginal = new Marginal(joint, marginal.random, point);
      values[seen] = marginal.valueAndGradient(point, gradient);
    }
    slopes[seen] = gradient[size];
    if (!Number.isFinite(values[seen] + slopes[seen])) return undefined;
    point.set(marginal.modeAt(point)!);
  }
  return steps.map((_, step) => residualFrom(values[step + 1] - values[step], slopes[step + 1]));
}
