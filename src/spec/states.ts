/** What a state-space model holds as its states: numbers at age and recruits themselves, in place of their deviations. */
import type { DeviationPeriod, Pool, RecruitmentDeviations } from './recruitment.js';
import type { Spec } from './spec.js';
import { poolOf } from './structure.js';

/** Whether any numbers at age are parameters. */
export function hasNumberStates({ initial, stocks }: Spec): boolean {
  return initial.numbers !== undefined || Object.values(stocks).some((stock) => stock.survivalDeviations);
}

/** Whether a pool's log recruits take a random walk from a free first year, so that it has no R0 of its own. */
export function isRecruitWalk({ initial }: Spec, { curve, deviations }: Pool): boolean {
  return initial.numbers !== undefined && curve === 'constant' && deviations?.correlation === 1;
}

export function periodsOf({ years }: Spec, deviations?: RecruitmentDeviations): DeviationPeriod[] {
  if (!deviations) return [];
  const { from = years.first, to = years.last, sumToZero } = deviations;
  return deviations.periods ?? [{ from, to, sumToZero }];
}

export function spawnsOnce({ spawning: { seasonShares = [1] } }: Spec): boolean {
  return seasonShares.filter((share) => share > 0).length <= 1;
}

/** Deviations from R0 need one year class a year, whose size the curve would otherwise give. */
export function obstaclesToR0(spec: Spec, pool: Pool, periods: DeviationPeriod[]): string[] {
  const { recent, prehistoric } = pool;
  const { settlements = {}, cohortYear } = spec.spawning;
  const [first, last] = [periods[0].from, periods[periods.length - 1].to];
  const obstacles = {
    'several spawning seasons': !spawnsOnce(spec),
    'several settlements, unless `cohortYear` is `spawning`':
      Object.keys(settlements).length > 1 && cohortYear !== 'spawning',
    '`compensation`': pool.compensation !== undefined,
    'the survival curve': pool.curve === 'survival',
    '`sumToZero`': periods.some((period) => period.sumToZero),
    "years after the model's last": last > spec.years.last,
    '`recent` years': recent !== undefined && recent.from <= last,
    '`prehistoric` years': prehistoric !== undefined && prehistoric.until >= first,
  };
  return Object.entries(obstacles).flatMap(([obstacle, isPresent]) => (isPresent ? obstacle : []));
}

/**
 * Whether a pool's deviations are from R0 unless it says otherwise. Beside survival deviations, integrated recruits are
 * states too: a deviation from the curve would pass through the spawning of the young to all later years. The marginal
 * likelihood is the same either way.
 */
export function holdsRecruits(spec: Spec, name: string): boolean {
  const pool = spec.recruitment[name];
  const { deviations } = pool;
  if (!deviations?.integrated || deviations.values !== undefined || isRecruitWalk(spec, pool)) return false;
  const periods = periodsOf(spec, deviations).map((period) => ({
    ...period,
    to: Math.min(period.to, spec.years.last),
  }));
  return (
    [deviations, ...periods].every(({ estimate }) => estimate !== false) &&
    Object.entries(spec.stocks).some(([stock, own]) => own.survivalDeviations && poolOf(spec, stock) === name) &&
    obstaclesToR0(spec, pool, periods).length === 0
  );
}
