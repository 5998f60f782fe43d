/** Growth with a memory: under a curve that changes, each cohort grows on from the length that it has reached. */
import { pick } from '../../../numerics/tensor-algebra.js';
import type { Spec } from '../../../spec/spec.js';
import type { GrowthCurve, Stock } from '../../../spec/stock.js';
import { cohortGrowthStart } from '../../../spec/structure.js';
import {
  abs,
  add,
  complement,
  concat,
  div,
  exp,
  mul,
  sigmoid,
  slice,
  stack,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../../tensor/index.js';
import { numberAt } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import { atAge, cellTable, type Instant, type When } from '../../schedules/at-age.js';
import { bertalanffyOf, lengthOnCurve, withLinearStart } from './curve.js';
import { isYoung, sinceAge1, stepBefore } from './pace.js';
import { steadyLengths } from './steady.js';

export interface Grower {
  stock: Stock;
  growth: GrowthCurve;
}

/** Whether the lengths of a plus group depend on the numbers of fish, so that they come only from stepping the years. */
export function growthFollowsNumbers({ ages, stocks }: Spec): boolean {
  const isMixed = ({ growth }: Stock): boolean =>
    growth !== undefined && 'curve' in growth && (growth.byCohort?.plusGroup ?? 'held') !== 'held';
  return ages.plusGroup && Object.values(stocks).some(isMixed);
}

/** 1 for a change above 0.05 or so, and 0 for one below −0.05. A sharp step would stall the search. */
function isGain(change: Operand): Tensor {
  return sigmoid(div(mul(200, change), add(1, abs(change))));
}

/** What each age of a year has had since it was spawned: its length at `age1`, and its multiplier. [age] */
function traitsOf(scope: Scope, growth: GrowthCurve, year: number): { length1: Tensor; multiplier: Tensor } {
  return scope.once([traitsOf, growth, year], () => {
    const { first, last } = scope.spec.years;
    const { lastCohortAs = last } = growth.byCohort ?? {};
    const births = scope.layout.calendarAges.map((age) =>
      year > last && year - age === last ? lastCohortAs : year - age,
    );
    const curveYears = births.map((birth) => (birth < cohortGrowthStart(scope.spec, growth) ? first : birth));
    const multiplier = growth.byCohort?.multiplier ?? 1;
    return {
      length1: stack(curveYears.map((birth) => lengthOnCurve(bertalanffyOf(scope, growth, birth), growth.age1 ?? 0))),
      multiplier: stack(births.map((birth) => (birth < first ? 1 : numberAt(scope, multiplier, birth)))),
    };
  });
}

/** Lengths part of the way through a season, or at its end, [cohort, age]. The young grow from their length at `age1`. */
function grown(scope: Scope, grower: Grower, at: Instant, { mayShrink = false } = {}): Tensor {
  const { growth } = grower;
  const { length1, multiplier } = traitsOf(scope, growth, at.year);
  const curve = bertalanffyOf(scope, growth, at.year);
  const { asymptote, toSize, toLength } = curve;
  const k = growth.kByAge === undefined ? curve.k : atAge(scope, growth.kByAge, at);
  const gainOf = (length: Operand, years: Operand, factor: Operand = multiplier): Tensor => {
    const size = sub(asymptote, mul(sub(asymptote, toSize(length)), exp(mul(k, mul(years, -1)))));
    return mul(factor, sub(toLength(size), length));
  };

  const years = cellTable(scope, at.season, sinceAge1(scope, growth, at));
  const youngOnCurve = (): Tensor => {
    const thisYears = lengthOnCurve(curve, growth.age1 ?? 0);
    const onCurve = add(thisYears, gainOf(thisYears, years, at.timing === 1 ? multiplier : 1));
    const isPast = cellTable(scope, at.season, (cell) => sinceAge1(scope, growth, at)(cell) > 1e-9);
    if (at.timing < 1) return add(length1, mul(isPast, sub(onCurve, length1)));
    // They do not shrink to the curve from the length that they last had on their own line.
    const timing = -stepBefore(scope, at.season) / scope.layout.durations[at.season];
    const before = withLinearStart(scope, growth, { ...at, timing }, length1);
    const rise = sub(onCurve, before);
    return add(length1, mul(isPast, sub(add(before, mul(rise, isGain(rise))), length1)));
  };
  const unlined = growth.byCohort?.youngOnCurve ? youngOnCurve() : add(length1, gainOf(length1, years));
  const young = withLinearStart(scope, growth, at, unlined);

  const start = startingLengths(scope, grower, at);
  const gain = gainOf(start, at.timing * scope.layout.durations[at.season]);
  const room = at.timing === 1 && growth.shape === undefined ? sub(toLength(asymptote), start) : gain;
  const older = at.timing === 0 ? start : add(start, mayShrink ? gain : mul(gain, isGain(room)));
  return add(older, mul(cellTable(scope, at.season, isYoung(scope, growth, at.season)), sub(young, older)));
}

/** The share of next year's plus group that is in it already, [cohort, 1]. Past the years that have been stepped, the last known. */
function plusGroupShare(scope: Scope, { stock, growth }: Grower, year: number): Tensor {
  const { spec, layout } = scope;
  // The lengths of a whole year are set at its start, when a later season's numbers are those of the year before.
  const lastStepped = Math.max(spec.years.last, spec.years.first + scope.steppedNumbers.length - 1);
  const counted = Math.min(lastStepped, layout.durations.length === 1 ? year : year - 1);
  const numbers = scope.steppedNumbers[counted - spec.years.first];
  if (!numbers) throw new Error(`The length of the plus group needs the numbers of ${counted}.`);
  const { habitat, stock: other } = growth.byCohort ?? {};
  const own = pick(numbers, Object.values(spec.stocks).indexOf(other === undefined ? stock : spec.stocks[other]));
  const fish = habitat === undefined ? sum(own, 1) : pick(own, layout.habitats.indexOf(habitat), 1);
  const [entering, staying] = [2, 1].map((fromEnd) => add(slice(fish, 1, fish.shape[1] - fromEnd, 1), 1e-9));
  return div(staying, add(entering, staying));
}

/** The lengths at the start of the next year, from those at the `end` of this one. The youngest age is a filler. */
function oneYearOlder(scope: Scope, grower: Grower, { when, end }: { when: When; end: Tensor }): Tensor {
  const ages = end.shape[1];
  const younger = [slice(end, 1, 0, 1), slice(end, 1, 0, ages - 2)];
  const entering = slice(end, 1, ages - 2, 1);
  if (!scope.spec.ages.plusGroup) return concat([...younger, entering], 1);
  const start = startingLengths(scope, grower, when);
  const held = slice(start, 1, ages - 1, 1);
  if (grower.growth.byCohort?.plusGroup === 'held') return concat([...younger, held], 1);
  const rises = grower.growth.byCohort?.plusGroup === 'rising';
  const staying = slice(
    rises ? grown(scope, grower, { ...when, timing: 1 }, { mayShrink: true }) : end,
    1,
    ages - 1,
    1,
  );
  // A plus group that the age below has overtaken stops growing.
  const stayers = add(held, mul(sub(staying, held), isGain(sub(staying, slice(start, 1, ages - 2, 1)))));
  const share = plusGroupShare(scope, grower, when.year);
  const newcomers = rises ? add(held, mul(sub(entering, held), isGain(sub(entering, held)))) : entering;
  return concat([...younger, add(mul(share, stayers), mul(complement(share), newcomers))], 1);
}

/** The lengths that the season before has left, [cohort, age]. Those of the young are not used. */
function startingLengths(scope: Scope, grower: Grower, { year, season }: When): Tensor {
  const { spec, layout } = scope;
  return scope.once([startingLengths, grower.stock, year, season], () => {
    if (season > 0) return grown(scope, grower, { year, season: season - 1, timing: 1 });
    if (year > spec.years.last && grower.growth.byCohort?.restartsInProjections)
      return startingLengths(scope, grower, { year: spec.years.last, season });
    if (year <= cohortGrowthStart(spec, grower.growth))
      return steadyLengths(scope, grower.growth, { year: spec.years.first, season, timing: 0 });
    const when = { year: year - 1, season: layout.durations.length - 1 };
    return oneYearOlder(scope, grower, { when, end: grown(scope, grower, { ...when, timing: 1 }) });
  });
}

/** The mean length of each cell, [cohort, age]. */
export function cohortLengths(scope: Scope, grower: Grower, at: Instant): Tensor {
  const { growth } = grower;
  if (at.year >= cohortGrowthStart(scope.spec, growth)) return grown(scope, grower, at);
  const first = { ...at, year: scope.spec.years.first };
  const steady = steadyLengths(scope, growth, first);
  if (!growth.byCohort?.multipliesFirstYear) return steady;
  const isNew = cellTable(scope, at.season, (cell) => cell.age === 0);
  return add(steady, mul(isNew, sub(grown(scope, grower, first), steady)));
}
