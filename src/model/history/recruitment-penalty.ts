/** The objective's terms for recruitment, which need each year's deviation from the curve. */
import { groupBy, range, total } from '../../numerics/lists.js';
import { pick } from '../../numerics/tensor-algebra.js';
import type { RecruitmentDeviations } from '../../spec/recruitment.js';
import {
  add,
  addN,
  concat,
  constant,
  gather,
  zeros,
  div,
  log,
  mul,
  square,
  stack,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { curvesOf } from '../equilibrium/unfished.js';
import { halfSquares } from '../parameters/autoregression.js';
import { isEstimatedThrough } from '../parameters/numbers.js';
import { lastFreeYear } from '../parameters/states.js';
import { recruitsFrom } from '../recruitment/recruits.js';
import type { History } from './history.js';
import {
  biasShare,
  deviationSettings,
  isFromR0,
  meanOf,
  periodIn,
  recruitmentDeviations,
  recruitmentProcess,
  walkingRecruits,
} from './recruitment-deviations.js';
import { departures, regimeMultipliers } from './recruits.js';

/** Holds the mean of deviations that are centred, which would otherwise have no effect and no estimate. */
const centringStiffness = 10_000;

/** A pool's ε in the given years, [year]: its deviations, with those that are from R0 restated as from the curve. */
export function deviationsFromCurve({ scope, yearClasses }: History, pool: number, years: readonly number[]): Tensor {
  const held = recruitmentDeviations(scope, pool, years);
  const byYear = groupBy(yearClasses, ({ year }) => year);
  const restated = years.flatMap((year) => (isFromR0(scope, pool, year) && byYear.get(year)?.[0]) || []);
  if (restated.length === 0) return held;
  const alike = [...groupBy(restated, ({ year }) => curvesOf(scope, year)).values()];
  const gaps = alike.map((classes) => {
    const own = classes.map(({ year }) => year);
    const deviation = departures(scope, own);
    const terms = {
      curves: curvesOf(scope, own[0]),
      deviation,
      multiplier: mul(deviation, regimeMultipliers(scope, own)),
    };
    const onCurve = recruitsFrom(scope, stack(classes.map(({ spawn }) => spawn)), terms).numbers;
    return log(pick(div(stack(classes.map(({ recruits }) => recruits)), onCurve), pool, 1));
  });
  const places = new Map(alike.flat().map(({ year }, place) => [year, place + 1]));
  return add(
    held,
    gather(
      concat([zeros([1]), ...gaps], 0),
      years.map((year) => places.get(year) ?? 0),
    ),
  );
}

/** The negative log density of a pool's deviations as a first-order autoregression (Porch, eq. 8). */
export function recruitmentPenalty(history: History, pool: number, settings: RecruitmentDeviations): Tensor {
  const { scope } = history;
  const periods = scope.registry.periods[pool];
  const years = range(periods[0].from, periods[periods.length - 1].to);
  const lastFree = lastFreeYear(scope, scope.spec.recruitment[scope.layout.pools[pool]]);
  const covering = years.map((year) => (year > lastFree ? periodIn(scope, pool, year) : undefined));
  const whole = recruitmentProcess(scope, settings);
  const process = years[0] > lastFree ? whole : { ...whole, firstSd: whole.innovationSd };
  const weights = constant(covering.map((period) => (period ? (period.weight ?? 1) : 0)));
  const count = covering.filter((period) => period && !(settings.integrated && period.weight === 0)).length;
  const logSds = {
    // The innovations' sd differs from the first year's by a constant, unless the correlation is estimated.
    'each-year': () =>
      settings.integrated || isEstimatedThrough(scope, settings.correlation)
        ? add(log(process.firstSd), mul(count - 1, log(process.innovationSd)))
        : mul(count, log(process.firstSd)),
    'bias-corrected': () => mul(total(years.map((year) => biasShare(scope, pool, year))), log(process.firstSd)),
    none: () => 0,
  }[settings.logSdTerm]();
  const deviations = walkingRecruits(scope, pool) ?? deviationsFromCurve(history, pool, years);
  let density = add(halfSquares(process, deviations, weights), logSds);
  const alone = covering.map((period) => period?.uncorrelatedWeight ?? 0);
  if (alone.some(Boolean)) {
    const uncorrelated = { ...process, correlation: 0, innovationSd: process.firstSd };
    density = add(density, halfSquares(uncorrelated, deviations, constant(alone)));
  }
  const centring = periods.map((period): Operand =>
    period.sumToZero ? mul(centringStiffness, square(meanOf(scope, period))) : 0,
  );
  const shrinkage = (settings.shrinkage ?? []).map(({ from, to, weight }) =>
    mul(weight, sum(square(deviationsFromCurve(history, pool, range(from, to))))),
  );
  return addN([mul(settings.weight, density), ...centring, ...shrinkage]);
}

/** The penalty on the sum of a pool's ε over the years whose parameters are from R0, if it has one. */
export function deviationSumPenalty(history: History, pool: number): Tensor | undefined {
  const { scope } = history;
  const weight = deviationSettings(scope, pool)?.sumPenaltyWeight;
  const years = scope.registry.periods[pool]
    .flatMap(({ from, to }) => range(from, to))
    .filter((year) => isFromR0(scope, pool, year));
  if (!weight || years.length === 0) return undefined;
  return mul(weight, square(sum(deviationsFromCurve(history, pool, years))));
}
