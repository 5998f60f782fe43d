import { range } from '../../numerics/lists.js';
import { product } from '../../numerics/tensor-algebra.js';
import type { DeviationPeriod, RecruitmentDeviations } from '../../spec/recruitment.js';
import { holdsRecruits, isRecruitWalk } from '../../spec/states.js';
import { concat, constant, div, gather, mul, square, sub, sum, zeros, type Tensor } from '../../tensor/index.js';
import { longRunSd, unexplainedShare, type Autoregression } from '../parameters/autoregression.js';
import { heldBy, numberAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';

/** The mean of a period's parameters. */
export function meanOf(scope: Scope, period: DeviationPeriod): Tensor {
  const held = heldBy(scope, period);
  return div(sum(held), held.shape[0]);
}

/** The settings of a pool's deviations, if it has any. */
export function deviationSettings({ spec, layout }: Scope, pool: number): RecruitmentDeviations | undefined {
  return spec.recruitment[layout.pools[pool]].deviations;
}

export function periodIn({ registry }: Scope, pool: number, year: number): DeviationPeriod | undefined {
  return registry.periods[pool].find(({ from, to }) => year >= from && year <= to);
}

/** Whether a pool's deviation of a year is the log of its recruits over R0, and not over those of the curve. */
export function isFromR0(scope: Scope, pool: number, year: number): boolean {
  const period = periodIn(scope, pool, year);
  if (!period) return false;
  const given = period.relativeTo ?? deviationSettings(scope, pool)?.relativeTo;
  if (given) return given === 'R0';
  const { spec, layout } = scope;
  const isFitted = year >= spec.years.first && year <= spec.years.last;
  return isFitted && scope.once([isFromR0, pool], () => holdsRecruits(spec, layout.pools[pool]));
}

/** A pool's log recruits, [year], if they take a random walk that sets its own level. */
export function walkingRecruits(scope: Scope, pool: number): Tensor | undefined {
  const { spec, layout, registry } = scope;
  return isRecruitWalk(spec, spec.recruitment[layout.pools[pool]])
    ? heldBy(scope, registry.periods[pool][0])
    : undefined;
}

/** A pool's log deviations in the given years, [year]. 0 outside its periods. */
export function recruitmentDeviations(scope: Scope, pool: number, years: readonly number[]): Tensor {
  const periods = scope.registry.periods[pool];
  const places = new Map(periods.flatMap(({ from, to }) => range(from, to)).map((year, place) => [year, place + 1]));
  const padded = scope.once([recruitmentDeviations, pool], () => {
    const isLevel = walkingRecruits(scope, pool) !== undefined;
    const parts = periods.map((period) =>
      sub(heldBy(scope, period), period.sumToZero || isLevel ? meanOf(scope, period) : 0),
    );
    return concat([zeros([1]), ...parts], 0);
  });
  return gather(
    padded,
    years.map((year) => places.get(year) ?? 0),
  );
}

/** The share of sd²/2 that is taken off in a year. */
export function biasShare(scope: Scope, pool: number, year: number): number {
  const correction = deviationSettings(scope, pool)?.biasCorrection ?? 'none';
  const period = periodIn(scope, pool, year);
  if (correction === 'none' || !period || period.biasCorrected === false) return 0;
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
  return { correlation, firstSd: sd, innovationSd, ...(settings.shiftedDensity && { shift: mul(0.5, square(sd)) }) };
}

/** The log of a pool's recruits over those of its curve, [year]: the deviation less its bias correction. */
export function logDepartures(scope: Scope, pool: number, years: readonly number[]): Tensor {
  const deviations = recruitmentDeviations(scope, pool, years);
  const settings = deviationSettings(scope, pool);
  if (!settings || settings.biasCorrection === 'none') return deviations;
  // Before the first year there is no curve, and a deviation from R0 acts as it is.
  const isAsHeld = (year: number): boolean => year < scope.spec.years.first && isFromR0(scope, pool, year);
  const halves = constant(years.map((year) => (isAsHeld(year) ? 0 : biasShare(scope, pool, year) / 2)));
  return sub(deviations, mul(halves, square(longRunSd(recruitmentProcess(scope, settings)))));
}
