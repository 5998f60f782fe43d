import { range } from '../../numerics/lists.js';
import { blend, pick } from '../../numerics/tensor-algebra.js';
import type { Pool } from '../../spec/recruitment.js';
import { add, addN, broadcastTo, constant, div, exp, mul, stack, unstack, type Tensor } from '../../tensor/index.js';
import type { YearClass } from '../recruitment/compensation.js';
import { curvesOf, medianRecruits } from '../equilibrium/unfished.js';
import type { Cohort } from '../parameters/layout.js';
import { numberAt, numberOver } from '../parameters/numbers.js';
import { logDepartures, recruitmentDeviations } from '../recruitment/deviations.js';
import type { Scope } from '../parameters/scope.js';
import { withinBirths } from '../recruitment/stock-recruit.js';

/** The year whose deviation and curve a cohort takes, if it recruits in the given year. */
export function cohortYear({ spec }: Scope, cohort: Cohort, recruitYear: number): number {
  return spec.spawning.cohortYear === 'spawning' ? recruitYear - cohort.yearsToRecruit : recruitYear;
}

/** Recruits over those of the curve, by deviations alone, [year, pool]. */
export function departures(scope: Scope, years: readonly number[]): Tensor {
  return exp(
    stack(
      scope.layout.pools.map((_, pool) => logDepartures(scope, pool, years)),
      1,
    ),
  );
}

/** The regime's multiplier on recruits, [year, pool]. */
export function regimeMultipliers(scope: Scope, years: readonly number[]): Tensor {
  return exp(
    stack(
      Object.values(scope.spec.recruitment).map((pool) => numberOver(scope, pool.logMultiplier ?? 0, years)),
      1,
    ),
  );
}

/** Whether each pool's recruits of a year do not depend on spawn. */
export function prehistoricPools({ spec }: Scope, year: number): boolean[] {
  return Object.values(spec.recruitment).map(
    ({ prehistoric }) => prehistoric !== undefined && year <= prehistoric.until,
  );
}

/** Replaces recruits, [spawning, pool] or [pool], with the prehistoric median of each pool that is prehistoric in a year. */
export function withPrehistory(
  scope: Scope,
  recruits: Tensor,
  { year, spawning }: { year: number; spawning?: number },
): Tensor {
  const pools = Object.values(scope.spec.recruitment);
  const isPrehistoric = prehistoricPools(scope, year);
  if (!isPrehistoric.some(Boolean)) return recruits;
  const medians = scope.once([withPrehistory, spawning], () => {
    const virgin = curvesOf(scope);
    const peak = exp(stack(pools.map(({ prehistoric }) => numberAt(scope, prehistoric?.logRecruits ?? 0))));
    const all = mul(peak, div(virgin.recruits, virgin.peakRecruits));
    return spawning === undefined ? all : pick(all, spawning);
  });
  return broadcastTo(blend(isPrehistoric, medians, recruits), recruits.shape);
}

/** The recruits, [pool], that the spawn of one spawning gives in a fitted year: the median × e^ε (Porch, eq. 8). */
export function fittedRecruits(
  scope: Scope,
  spawn: Tensor,
  { year, spawning }: { year: number; spawning: number },
): Tensor {
  const { first, last } = scope.spec.years;
  const { multipliers, added } = scope.once([fittedRecruits], () => {
    const years = range(first, last);
    const constants = Object.values(scope.spec.recruitment).map((pool) => pool.addedSpawn ?? 0);
    return {
      multipliers: unstack(mul(departures(scope, years), regimeMultipliers(scope, years))),
      added: constants.some(Boolean) ? constant(constants) : undefined,
    };
  });
  const births = added ? add(spawn, added) : spawn;
  const median = medianRecruits(curvesOf(scope, year), births);
  const recruits = mul(withPrehistory(scope, median, { year, spawning }), multipliers[year - first]);
  return withRecent(scope, withinBirths(scope, recruits, births), { year, spawning });
}

/**
 * Replaces recruits, [pool], in each pool whose recent years have R0 or an earlier mean in place of the curve. A mean
 * needs no bias correction. Years must be asked for in order, as the recruits of each are kept for the mean.
 */
function withRecent(scope: Scope, recruits: Tensor, { year, spawning }: { year: number; spawning: number }): Tensor {
  const pools = Object.values(scope.spec.recruitment);
  const byYear = scope.once([withRecent, spawning], () => new Map<number, Tensor>());
  byYear.set(year, recruits);
  if (!pools.some(({ recent }) => recent && year >= recent.from)) return recruits;
  const ofPool = ({ recent }: Pool, pool: number): Tensor => {
    if (!recent || year < recent.from) return pick(recruits, pool);
    const { meanOf, multiplier = 1 } = recent;
    const earlier = meanOf && range(meanOf.from, meanOf.to).map((each) => pick(byYear.get(each)!, pool));
    const level = earlier
      ? div(addN(earlier), earlier.length)
      : pick(pick(curvesOf(scope, year).recruits, spawning), pool);
    const departure = (earlier ? recruitmentDeviations : logDepartures)(scope, pool, [year]);
    return mul(mul(multiplier, level), exp(pick(departure, 0)));
  };
  return stack(pools.map(ofPool));
}

/** How the recruits of a fitted year came about, for compensation. */
export function fittedYearClass(scope: Scope, spawn: Tensor, year: number): YearClass {
  const { years } = scope.layout;
  const curves = curvesOf(scope, year);
  return {
    curves,
    spawn: broadcastTo(blend(prehistoricPools(scope, year), curves.spawn, spawn), spawn.shape),
    deviation: scope.once([fittedYearClass], () => unstack(departures(scope, years)))[year - years[0]],
  };
}
