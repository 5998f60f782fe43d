import { range, total } from '../../../numerics/lists.js';
import type { GrowthCurve } from '../../../spec/stock.js';
import {
  add,
  complement,
  constant,
  div,
  exp,
  expm1,
  log1p,
  mul,
  neg,
  pow,
  slice,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../../tensor/index.js';
import { numberAt } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import { cellTable, type Instant } from '../../schedules/at-age.js';
import { ageAt, kOverLife, linearUntil } from './pace.js';

/** The von Bertalanffy curve of size: size(a) = asymptote − gap·e^(−k(a − age)). Size is length, or a function of it. */
export interface Bertalanffy {
  k: Operand;
  asymptote: Operand;
  gap: Operand;
  age: Operand;
  toSize(length: Operand): Operand;
  toLength(size: Operand): Operand;
}

/**
 * Growth cessation: the rate of growth is r / (1 + e^(k(a − a50))). Then 1 − e^(k(L∞ − L)/r)
 * rises to 0 along von Bertalanffy's curve, and serves as the size.
 */
function cessationOf(scope: Scope, growth: GrowthCurve, year: number): Bertalanffy {
  const [k, rate, length1, limit] = [growth.k, growth.maxRate, growth.length1, growth.asymptoticLength].map((number) =>
    numberAt(scope, number ?? NaN, year),
  );
  const unit = div(rate, k);
  const toSize = (length: Operand): Operand => neg(expm1(div(sub(limit, length), unit)));
  const toLength = (size: Operand): Operand => sub(limit, mul(unit, log1p(neg(size))));
  return { k, asymptote: 0, gap: neg(toSize(length1)), age: growth.age1 ?? 0, toSize, toLength };
}

export function bertalanffyOf(scope: Scope, growth: GrowthCurve, year: number): Bertalanffy {
  if (growth.curve === 'cessation') return cessationOf(scope, growth, year);
  const read = (number: GrowthCurve['k'] | undefined): Operand => numberAt(scope, number ?? 0, year);
  const { shape, age1 = 0, age2 = NaN } = growth;
  const toSize = (length: Operand): Operand => (shape === undefined ? length : pow(length, read(shape)));
  const toLength = (size: Operand): Operand => (shape === undefined ? size : pow(size, div(1, read(shape))));
  const k = read(growth.k);
  const [age, size] = growth.length1 === undefined ? [read(growth.t0), 0] : [age1, toSize(read(growth.length1))];
  const gap =
    growth.asymptoticLength === undefined
      ? div(sub(toSize(read(growth.length2)), size), complement(exp(mul(k, sub(age, age2)))))
      : sub(toSize(read(growth.asymptoticLength)), size);
  return { k, asymptote: add(size, gap), gap, age, toSize, toLength };
}

function gapAt({ k, gap, age }: Bertalanffy, exactAge: Operand): Tensor {
  return mul(gap, exp(mul(k, sub(age, exactAge))));
}

export function lengthOnCurve(curve: Bertalanffy, exactAge: Operand): Operand {
  return curve.toLength(sub(curve.asymptote, gapAt(curve, exactAge)));
}

/** The gap to the asymptote of each cell, were there no plus group, [cohort, age]. */
function gapsAt(scope: Scope, growth: GrowthCurve, curve: Bertalanffy, at: Instant): Tensor {
  if (growth.kByAge !== undefined) return mul(curve.gap, exp(neg(kOverLife(scope, growth, at))));
  return gapAt(
    curve,
    cellTable(scope, at.season, (cell) => Math.max(linearUntil(growth), ageAt(scope, at)(cell))),
  );
}

/** The years that fish have spent in the plus group. Each has a relative number of fish, and a part of a second lifetime. */
export function plusGroupYears(
  { spec, layout }: Scope,
  { plusGroup }: GrowthCurve,
): Record<'extraYears' | 'weights' | 'progress', number[]> {
  const steps = range(0, (plusGroup?.growth === 'linear' ? 1 : 2) * spec.ages.last);
  const extraYears = steps.map((step) => step * layout.yearLength);
  return {
    extraYears,
    weights: extraYears.map((years) => Math.exp(-(plusGroup?.decay ?? 0) * years)),
    progress: steps.map((step) => step / spec.ages.last),
  };
}

/** 1 for the last age, [age]. */
export function isLastAge({ layout }: Scope): Tensor {
  return constant(layout.calendarAges.map((_, place, all) => Number(place === all.length - 1)));
}

/** The plus group's gap to the asymptote over that of its first age, at the start of a year. [cohort, 1] */
function plusGroupGapRatio(scope: Scope, growth: GrowthCurve, curve: Bertalanffy, year: number): Operand {
  const { extraYears, weights, progress } = plusGroupYears(scope, growth);
  const left =
    growth.plusGroup?.growth === 'linear'
      ? constant(progress.map((part) => 1 - part))
      : exp(mul(curve.k, constant(extraYears.map((years) => -years))));
  const lengthShare = div(sum(mul(constant(weights), left)), total(weights));
  if (growth.shape === undefined) return lengthShare;
  // The mean is of lengths, and the gap is in size.
  const gaps = gapsAt(scope, growth, curve, { year, season: 0, timing: 0 });
  const firstGap = slice(gaps, 1, gaps.shape[1] - 1, 1);
  const limit = curve.toLength(curve.asymptote);
  const meanLength = sub(limit, mul(lengthShare, sub(limit, curve.toLength(sub(curve.asymptote, firstGap)))));
  return div(sub(curve.asymptote, curve.toSize(meanLength)), firstGap);
}

/** Puts the youngest fish on the line from `birthLength`. For them `length` is the length at its end. [cohort, age] */
export function withLinearStart(scope: Scope, growth: GrowthCurve, at: Instant, length: Operand): Tensor {
  const until = linearUntil(growth);
  if (until === 0) return add(0, length);
  const grown = cellTable(scope, at.season, (cell) => Math.min(1, ageAt(scope, at)(cell) / until));
  return add(mul(grown, length), mul(complement(grown), growth.birthLength ?? 0));
}

/** `steadyLengths` under von Bertalanffy's or Richards's curve. */
export function bertalanffyLengths(scope: Scope, growth: GrowthCurve, at: Instant): Tensor {
  const curve = bertalanffyOf(scope, growth, at.year);
  let gap = gapsAt(scope, growth, curve, at);
  if (growth.plusGroup && scope.spec.ages.plusGroup)
    gap = mul(gap, complement(mul(isLastAge(scope), complement(plusGroupGapRatio(scope, growth, curve, at.year)))));
  return withLinearStart(scope, growth, at, curve.toLength(sub(curve.asymptote, gap)));
}
