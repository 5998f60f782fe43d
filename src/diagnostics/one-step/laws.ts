/** The distribution of one observation, given those before it in its sample and the random effects. */
import { logBeta, normalDensity, normalQuantile, studentDensity, studentShare } from '../../numerics/distributions.js';
import { normalShare } from '../../tensor/index.js';

/**
 * Each has a location and a scale, which the model supplies. Those of a measurement are its error and sd. Those of a count
 * are the logit of its share and, for the beta-binomial, the sum of the two shapes.
 */
export type Law =
  | { kind: 'normal' }
  | { kind: 'student'; freedom: number }
  /** The distances from the observation to its limits. */
  | { kind: 'truncated'; down: number; up: number }
  | Count;

interface Count {
  kind: 'binomial' | 'beta-binomial';
  count: number;
  trials: number;
}

/** The chances of a value below, at and above the one observed. That of a measurement at its value is a density. */
export interface Chances {
  below: number;
  at: number;
  above: number;
}

/** Under this, the chance of a larger count is summed, as 1 less the others would be mostly rounding. */
const leastByDifference = 1e-6;

function chancesUpTo({ kind, count, trials }: Count, logit: number, scale: number): [below: number, at: number] {
  const [a, b] = [scale / (1 + Math.exp(-logit)), scale / (1 + Math.exp(logit))];
  const isBinomial = kind === 'binomial';
  let logChance = isBinomial ? -trials * Math.log1p(Math.exp(logit)) : logBeta(a, b + trials) - logBeta(a, b);
  let below = 0;
  for (let k = 0; k < count; k++) {
    below += Math.exp(logChance);
    logChance += Math.log(((trials - k) / (k + 1)) * (isBinomial ? a / b : (a + k) / (b + (trials - k - 1))));
  }
  return [below, Math.exp(logChance)];
}

export function chancesOf(law: Law, location: number, scale: number): Chances {
  const z = location / scale;
  switch (law.kind) {
    case 'normal':
      return { below: normalShare(z), at: normalDensity(z), above: normalShare(-z) };
    case 'student':
      return {
        below: studentShare(z, law.freedom),
        at: studentDensity(z, law.freedom),
        above: studentShare(-z, law.freedom),
      };
    case 'truncated': {
      const between = (from: number, to: number): number =>
        from > 0 ? normalShare(-from) - normalShare(-to) : normalShare(to) - normalShare(from);
      const [below, above] = [between(z - law.down / scale, z), between(z, z + law.up / scale)];
      const within = Math.max(below + above, Number.MIN_VALUE);
      return { below: below / within, at: normalDensity(z) / within, above: above / within };
    }
    default: {
      const [below, at] = chancesUpTo(law, location, scale);
      const above = law.count === law.trials ? 0 : 1 - below - at;
      if (above > leastByDifference || law.count === law.trials) return { below, at, above };
      return { below, at, above: chancesUpTo({ ...law, count: law.trials - law.count }, -location, scale)[0] };
    }
  }
}

/** About the least change of location that matters to the chances. */
export function widthOf(law: Law, scale: number): number {
  return 'count' in law ? 1 / Math.sqrt(1 + (law.count * (law.trials - law.count)) / law.trials) : scale / 2;
}

/** The normal quantile of the observation. A count stands anywhere within its own chance, by a uniform `draw` (Dunn and Smyth 1996). */
export function quantileResidual(law: Law, { below, at, above }: Chances, draw: number): number {
  const own = 'count' in law ? at : 0;
  const [lower, upper] = [below + draw * own, above + (1 - draw) * own];
  return lower < upper ? normalQuantile(lower) : -normalQuantile(upper);
}
