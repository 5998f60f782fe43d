import { range, total } from '../../../numerics/lists.js';
import type { GrowthCurve } from '../../../spec/stock.js';
import {
  add,
  complement,
  constant,
  div,
  exp,
  mul,
  pow,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../../tensor/index.js';
import type { Cell } from '../../parameters/layout.js';
import { numberAt } from '../../parameters/numbers.js';
import { cellTable, type Instant } from '../../schedules/at-age.js';
import type { Scope } from '../../parameters/scope.js';

/** The von Bertalanffy curve of size, which is length to Richards's exponent: size(a) = asymptote − gap·e^(−k(a − age)). */
export interface Bertalanffy {
  k: Operand;
  asymptote: Operand;
  gap: Operand;
  age: Operand;
  toSize(length: Operand): Operand;
  toLength(size: Operand): Operand;
}

export function bertalanffyOf(scope: Scope, growth: GrowthCurve, year: number): Bertalanffy {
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

/** The plus group's gap to the asymptote over that of its first age, at the start of a year. [cohort, 1] */
function plusGroupGapRatio(scope: Scope, growth: GrowthCurve, curve: Bertalanffy): Operand {
  const { decay, growth: path } = growth.plusGroup ?? { decay: 0 };
  const lastAge = scope.spec.ages.last;
  const extraYears = range(0, path === 'linear' ? lastAge : 2 * lastAge);
  const weights = extraYears.map((years) => Math.exp(-decay * years));
  const left =
    path === 'linear'
      ? constant(extraYears.map((years) => 1 - years / lastAge))
      : exp(mul(curve.k, constant(extraYears.map((years) => -years))));
  const lengthShare = div(sum(mul(constant(weights), left)), total(weights));
  if (growth.shape === undefined) return lengthShare;
  // The mean is of lengths, and the gap is in size.
  const firstAges = constant(
    scope.layout.cells[0].map((cells) => cells[cells.length - 1].exactAge),
    [scope.layout.cohorts.length, 1],
  );
  const firstGap = gapAt(curve, firstAges);
  const limit = curve.toLength(curve.asymptote);
  const meanLength = sub(limit, mul(lengthShare, sub(limit, curve.toLength(sub(curve.asymptote, firstGap)))));
  return div(sub(curve.asymptote, pow(meanLength, numberAt(scope, growth.shape))), firstGap);
}

/** The exact age of each cell at an instant. It is 0 for fish that are yet to be born. */
export function ageAt({ layout }: Scope, { season, timing }: Instant): (cell: Cell) => number {
  return (cell) => Math.max(0, cell.exactAge + timing * layout.durations[season]);
}

/** The age up to which length rises in a straight line from `birthLength`. */
export function linearUntil({ birthLength, age1 = 0 }: GrowthCurve): number {
  return birthLength === undefined ? 0 : age1;
}

/** Puts the youngest fish on that line. For them `length` is the length at its end. [cohort, age] */
export function withLinearStart(scope: Scope, growth: GrowthCurve, at: Instant, length: Operand): Tensor {
  const until = linearUntil(growth);
  if (until === 0) return add(0, length);
  const grown = cellTable(scope, at.season, (cell) => Math.min(1, ageAt(scope, at)(cell) / until));
  return add(mul(grown, length), mul(complement(grown), growth.birthLength ?? 0));
}

/** The mean lengths of fish that have always followed one year's curve, [cohort, age]. */
export function steadyLengths(scope: Scope, growth: GrowthCurve, at: Instant): Tensor {
  const curve = bertalanffyOf(scope, growth, at.year);
  const ages = cellTable(scope, at.season, (cell) => Math.max(linearUntil(growth), ageAt(scope, at)(cell)));
  let gap = gapAt(curve, ages);
  if (growth.plusGroup && scope.spec.ages.plusGroup) {
    const isPlus = constant(scope.layout.calendarAges.map((_, place, all) => Number(place === all.length - 1)));
    gap = mul(gap, complement(mul(isPlus, complement(plusGroupGapRatio(scope, growth, curve)))));
  }
  return withLinearStart(scope, growth, at, curve.toLength(sub(curve.asymptote, gap)));
}
