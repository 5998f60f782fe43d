import { range, total } from '../../numerics/lists.js';
import type { DeviationPeriod, RecruitmentDeviations } from '../../spec/recruitment.js';
import {
  add,
  addN,
  complement,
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
import { blend } from '../../numerics/tensor-algebra.js';
import { innovationsOf } from '../parameters/deviations.js';
import { heldBy, numberAt } from '../parameters/numbers.js';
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

/** The variance of the innovations and that of the deviations themselves. */
export function recruitmentVariances(
  scope: Scope,
  settings: RecruitmentDeviations,
): { innovations: Tensor; deviations: Tensor } {
  const variance = square(numberAt(scope, settings.sd));
  const unexplained = complement(square(numberAt(scope, settings.correlation ?? 0)));
  return settings.sdOf === 'innovations'
    ? { innovations: variance, deviations: div(variance, unexplained) }
    : { innovations: mul(variance, unexplained), deviations: variance };
}

/** The log of a pool's recruits over those of its curve, [year]: the deviation less its bias correction. */
export function logDepartures(scope: Scope, pool: number, years: readonly number[]): Tensor {
  const deviations = recruitmentDeviations(scope, pool, years);
  const settings = deviationSettings(scope, pool);
  if (!settings || settings.biasCorrection === 'none') return deviations;
  const halves = constant(years.map((year) => biasShare(scope, pool, year) / 2));
  return sub(deviations, mul(halves, recruitmentVariances(scope, settings).deviations));
}

/** The negative log density of a pool's deviations as a first-order autoregression (Porch, eq. 8). */
export function recruitmentPenalty(scope: Scope, pool: number, settings: RecruitmentDeviations): Tensor {
  const periods = scope.registry.periods[pool];
  const years = range(periods[0].from, periods[periods.length - 1].to);
  const covering = years.map((year) => periodIn(scope, pool, year));
  const innovations = innovationsOf(
    recruitmentDeviations(scope, pool, years),
    numberAt(scope, settings.correlation ?? 0),
  );
  const sd = numberAt(scope, settings.sd);
  const variances = blend(
    years.map((_, place) => place === 0),
    square(sd),
    recruitmentVariances(scope, settings).innovations,
  );
  const halfWeights = constant(covering.map((period) => (period ? (period.weight ?? 1) / 2 : 0)));
  const logSdCount = {
    'each-year': covering.filter(Boolean).length,
    'bias-corrected': total(years.map((year) => biasShare(scope, pool, year))),
    none: 0,
  }[settings.logSdTerm];
  const density = add(sum(div(mul(halfWeights, square(innovations)), variances)), mul(logSdCount, log(sd)));
  const centring = periods.map((period): Operand =>
    period.sumToZero ? mul(centringStiffness, square(meanOf(scope, period))) : 0,
  );
  return addN([mul(settings.weight, density), ...centring]);
}
