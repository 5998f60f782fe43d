/** The recruits that drive the fitted years. */
import { groupBy } from '../../numerics/lists.js';
import { blend, pick, tabulate } from '../../numerics/tensor-algebra.js';
import {
  add,
  addN,
  constant,
  contract,
  div,
  exp,
  mul,
  square,
  stack,
  unstack,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { curvesOf } from '../equilibrium/unfished.js';
import { longRunSd } from '../parameters/autoregression.js';
import type { Cohort } from '../parameters/layout.js';
import { numberAt, numberOver } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { RecruitmentTerms } from '../recruitment/recruits.js';
import type { YearClass } from '../season.js';
import {
  deviationSettings,
  isFromR0,
  logDepartures,
  periodIn,
  recruitmentDeviations,
  recruitmentProcess,
  walkingRecruits,
} from './recruitment-deviations.js';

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

/** The log of mean recruits over those of a `medianCurve`, [year]. Deviations from the first year on start from the median. */
function logMeanOverMedian(scope: Scope, pool: number, years: readonly number[]): Operand {
  const settings = deviationSettings(scope, pool);
  if (!settings?.medianCurve) return 0;
  const { first } = scope.spec.years;
  const halves = years.map((year) => (year < first && periodIn(scope, pool, first) ? 0 : 0.5));
  return mul(constant(halves), square(longRunSd(recruitmentProcess(scope, settings))));
}

/** The regime's multiplier on recruits, with that of a `medianCurve`, [year, pool]. */
export function regimeMultipliers(scope: Scope, years: readonly number[]): Tensor {
  return exp(
    stack(
      Object.values(scope.spec.recruitment).map(({ logMultiplier = 0 }, pool) =>
        add(numberOver(scope, logMultiplier, years), logMeanOverMedian(scope, pool, years)),
      ),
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

/** The median recruits of each [spawning, pool] in its prehistoric years. */
export function prehistoricRecruits(scope: Scope): Tensor {
  return scope.once([prehistoricRecruits], () => {
    const virgin = curvesOf(scope);
    const pools = Object.values(scope.spec.recruitment);
    const peak = exp(stack(pools.map(({ prehistoric }) => numberAt(scope, prehistoric?.logRecruits ?? 0))));
    return mul(peak, div(virgin.recruits, virgin.peakRecruits));
  });
}

/** A cohort of the fitted years, with the year whose deviation and curve it took. */
export interface DatedYearClass extends Omit<YearClass, 'settled'> {
  year: number;
  /** Left out if it has yet to settle when the fitted years end. */
  settled?: Tensor;
}

/** One cohort of one year, and the year classes before it. */
interface Birth {
  cohort: Cohort;
  year: number;
  earlier: readonly DatedYearClass[];
}

/**
 * A pool's terms where R0 or an earlier mean takes the place of the curve: in its recent years, or where its deviations
 * are from R0. Only R0 in recent years has a bias correction.
 */
function levelTerms(
  scope: Scope,
  pool: number,
  { cohort, year, earlier }: Birth,
): { level: Tensor; deviation: Tensor } | undefined {
  const { years } = scope.layout;
  const factor = (logs: typeof logDepartures): Tensor =>
    scope.once([levelTerms, logs, pool], () => unstack(exp(logs(scope, pool, years))))[year - years[0]];
  const walk = walkingRecruits(scope, pool);
  // R0 is then the mean of all years, through which every year's recruits would act on every other's.
  if (walk)
    return { level: constant(1), deviation: scope.once([levelTerms, walk], () => unstack(exp(walk)))[year - years[0]] };
  if (isFromR0(scope, pool, year)) {
    return { level: pick(curvesOf(scope, year).peakRecruits, pool), deviation: factor(recruitmentDeviations) };
  }
  const { recent } = scope.spec.recruitment[scope.layout.pools[pool]];
  if (!recent || year < recent.from) return undefined;
  const { meanOf, multiplier = 1 } = recent;
  const averaged =
    meanOf && earlier.filter((each) => each.cohort === cohort && each.year >= meanOf.from && each.year <= meanOf.to);
  const level = averaged
    ? div(addN(averaged.map(({ recruits }) => recruits)), averaged.length)
    : pick(curvesOf(scope, year).recruits, cohort.spawning);
  return {
    level: mul(multiplier, pick(level, pool)),
    deviation: factor(averaged ? recruitmentDeviations : logDepartures),
  };
}

/** What sets the recruits of a fitted year where they follow the curve. */
function curveTerms(scope: Scope, year: number): RecruitmentTerms & { multiplier: Tensor } {
  const { years } = scope.layout;
  const yearly = scope.once([curveTerms], () => ({
    deviations: unstack(departures(scope, years)),
    multipliers: unstack(mul(departures(scope, years), regimeMultipliers(scope, years))),
  }));
  const [deviation, multiplier] = [yearly.deviations[year - years[0]], yearly.multipliers[year - years[0]]];
  return { curves: curvesOf(scope, year), deviation, multiplier };
}

/** What sets a cohort's recruits in a fitted year. */
export function fittedTerms(scope: Scope, birth: Birth): RecruitmentTerms {
  const { pools } = scope.layout;
  const { cohort, year } = birth;
  const terms = curveTerms(scope, year);

  const isPrehistoric = prehistoricPools(scope, year);
  const levels = pools.map((_, pool) => levelTerms(scope, pool, birth));
  const isOnCurve = pools.map((_, pool) => !isPrehistoric[pool] && !levels[pool]);
  if (isOnCurve.every(Boolean)) return terms;
  const prehistoric = (pool: number): Operand =>
    isPrehistoric[pool] ? pick(pick(prehistoricRecruits(scope), cohort.spawning), pool) : 0;
  return {
    ...terms,
    onCurve: blend(isOnCurve, 1, 0),
    level: stack(levels.map((own, pool) => own?.level ?? prehistoric(pool))),
    multiplier: stack(levels.map((own, pool) => own?.deviation ?? pick(terms.multiplier, pool))),
  };
}

/**
 * The same in neighbouring years whose cohort can take its `fittedTerms` in one loop: they share their curves, and no
 * mean of earlier recruits takes in one of them.
 */
export function recruitmentKind(scope: Scope, cohort: Cohort, recruitYear: number): unknown[] {
  const year = cohortYear(scope, cohort, recruitYear);
  if (year < scope.spec.years.first) return [year];
  const averaged = Object.values(scope.spec.recruitment).map(
    ({ recent }) => recent?.meanOf && year >= recent.from && Math.min(year, recent.meanOf.to + 1),
  );
  return [curvesOf(scope, year), ...averaged];
}

/** The recruits that belong to each fitted year, whether or not they have settled, [year, spawning, pool]. */
export function recruitsByYearClass(scope: Scope, yearClasses: readonly DatedYearClass[]): Tensor {
  const { years, spawningSeasons, poolOfStock, pools } = scope.layout;
  const ofPool = tabulate([poolOfStock.length, pools.length], (stock, pool) => poolOfStock[stock] === pool);
  const alike = groupBy(yearClasses, ({ year, cohort }) => `${year} ${cohort.spawning}`);
  // Settlements that belong to the year of their spawning share its recruits. Others may have had different parents.
  const totalOf = (classes: DatedYearClass[]): Tensor =>
    scope.spec.spawning.cohortYear === 'spawning'
      ? classes[0].recruits
      : contract('xh,xp->p', addN(classes.flatMap(({ settled }) => settled ?? [])), ofPool);
  return stack(
    years.map((year) => stack(spawningSeasons.map((_, spawning) => totalOf(alike.get(`${year} ${spawning}`)!)))),
  );
}
