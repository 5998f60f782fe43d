import { range, total } from '../../numerics/lists.js';
import { product } from '../../numerics/tensor-algebra.js';
import type { DeviationPeriod, RecruitmentDeviations } from '../../spec/recruitment.js';
import {
  add,
  addN,
  concat,
  constant,
  div,
  gather,
  log,
  mul,
  square,
  sub,
  sum,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { halfSquares, longRunSd, unexplainedShare, type Autoregression } from '../parameters/autoregression.js';
import { heldBy, isEstimatedThrough, numberAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';

/** Holds the mean of deviations that are centred, which would otherwise have no effect and no estimate. */
const centringStiffness = 10_000;

function meanOf(scope: Scope, period: DeviationPeriod): Tensor {
  const held = heldBy(scope, period);
  return div(sum(held), held.shape[0]);
}

/** The settings of a pool's deviations, if it has any. */
export function deviationSettings({ spec, layout }: Scope, pool: number): RecruitmentDeviations | undefined {
  return spec.recruitment[layout.pools[pool]].deviations;
}

function periodIn({ registry }: Scope, pool: number, year: number): DeviationPeriod | undefined {
  return registry.periods[pool].find(({ from, to }) => year >= from && year <= to);
}

/** A pool's log deviations in the given years, [year]. 0 outside its periods. */
export function recruitmentDeviations(scope: Scope, pool: number, years: readonly number[]): Tensor {
  const periods = scope.registry.periods[pool];
  const own = periods.flatMap(({ from, to }) => range(from, to));
  const padded = scope.once([recruitmentDeviations, pool], () => {
    const parts = periods.map((period) => sub(heldBy(scope, period), period.sumToZero ? meanOf(scope, period) : 0));
    return concat([zeros([1]), ...parts], 0);
  });
  return gather(
    padded,
    years.map((year) => own.indexOf(year) + 1),
  );
}

/** The share of sd²/2 that is taken off in a year. */
function biasShare(scope: Scope, pool: number, year: number): number {
  const correction = deviationSettings(scope, pool)?.biasCorrection ?? 'none';
  if (correction === 'none' || !periodIn(scope, pool, year)) return 0;
  if (correction === 'full') return 1;
  const [starts, full, falls, ends] = correction.years;
  if (year <= starts) return 0;
  if (year <= full) return (correction.maximum * (year - starts)) / (full - starts);
  if (year <= falls) return correction.maximum;
  return year <= ends ? (correction.maximum * (ends - year)) / (ends - falls) : 0;
}

export function recruitmentProcess(scope: Scope, settings: RecruitmentDeviations): Autoregression {
  const [sd, correlation] = [numberAt(scope, settings.sd), numberAt(scope, settings.correlation ?? 0)];
  const innovationSd = settings.sdOf === 'innovations' ? sd : product(sd, unexplainedShare(correlation));
  return { correlation, firstSd: sd, innovationSd };
}

/** The log of a pool's recruits over those of its curve, [year]: the deviation less its bias correction. */
export function logDepartures(scope: Scope, pool: number, years: readonly number[]): Tensor {
  const deviations = recruitmentDeviations(scope, pool, years);
  const settings = deviationSettings(scope, pool);
  if (!settings || settings.biasCorrection === 'none') return deviations;
  const halves = constant(years.map((year) => biasShare(scope, pool, year) / 2));
  return sub(deviations, mul(halves, square(longRunSd(recruitmentProcess(scope, settings)))));
}

/** The negative log density of a pool's deviations as a first-order autoregression (Porch, eq. 8). */
export function recruitmentPenalty(scope: Scope, pool: number, settings: RecruitmentDeviations): Tensor {
  const periods = scope.registry.periods[pool];
  const years = range(periods[0].from, periods[periods.length - 1].to);
  const covering = years.map((year) => periodIn(scope, pool, year));
  const process = recruitmentProcess(scope, settings);
  const weights = constant(covering.map((period) => (period ? (period.weight ?? 1) : 0)));
  const count = covering.filter(Boolean).length;
  const logSds = {
    // The innovations' sd differs from the first year's by a constant, unless the correlation is estimated.
    'each-year': () =>
      isEstimatedThrough(scope, settings.correlation)
        ? add(log(process.firstSd), mul(count - 1, log(process.innovationSd)))
        : mul(count, log(process.firstSd)),
    'bias-corrected': () => mul(total(years.map((year) => biasShare(scope, pool, year))), log(process.firstSd)),
    none: () => 0,
  }[settings.logSdTerm]();
  const density = add(halfSquares(process, recruitmentDeviations(scope, pool, years), weights), logSds);
  const centring = periods.map((period): Operand =>
    period.sumToZero ? mul(centringStiffness, square(meanOf(scope, period))) : 0,
  );
  return addN([mul(settings.weight, density), ...centring]);
}
