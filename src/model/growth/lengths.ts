import { range, total } from '../numerics/lists.js';
import type { GrowthCurve, Stock } from '../spec/stock.js';
import {
  add,
  complement,
  constant,
  div,
  exp,
  maximum,
  mul,
  pow,
  sqrt,
  square,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../tensor/index.js';
import type { Cell } from './layout.js';
import { numberAt } from './parameters/numbers.js';
import { atAge, cellTable, type When } from './schedules/at-age.js';
import type { Scope } from './scope.js';

/** An instant: `timing` is the part of the season that has passed. */
export interface Instant extends When {
  timing: number;
}

/** Length at age, [cohort, age]. If it is lognormal, `sd` is that of its logarithm. */
export interface LengthAtAge {
  mean: Tensor;
  sd: Tensor;
  lognormal: boolean;
  /** The mean before a platoon's shift. */
  centre: Tensor;
}

/** The von Bertalanffy curve of size, which is length to Richards's exponent: size(a) = asymptote − gap·e^(−k(a − age)). */
export interface Bertalanffy {
  k: Operand;
  asymptote: Operand;
  gap: Operand;
  age: Operand;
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
  return { k, asymptote: add(size, gap), gap, age, toLength };
}

function gapAt({ k, gap, age }: Bertalanffy, exactAge: Operand): Tensor {
  return mul(gap, exp(mul(k, sub(age, exactAge))));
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

function meanLengthOf(scope: Scope, growth: GrowthCurve, at: Instant, ageOf: (cell: Cell) => number): Tensor {
  const curve = bertalanffyOf(scope, growth, at.year);
  const table = (entry: (cell: Cell) => number | boolean): Tensor => cellTable(scope, at.season, entry);
  const linearUntil = growth.birthLength === undefined ? 0 : (growth.age1 ?? 0);
  let gap = gapAt(
    curve,
    table((cell) => Math.max(linearUntil, ageOf(cell))),
  );
  if (growth.plusGroup && scope.spec.ages.plusGroup) {
    const isPlus = constant(scope.layout.calendarAges.map((_, place, all) => Number(place === all.length - 1)));
    gap = mul(gap, complement(mul(isPlus, complement(plusGroupGapRatio(scope, growth, curve)))));
  }
  const length = add(0, curve.toLength(sub(curve.asymptote, gap)));
  if (linearUntil === 0) return length;
  const grown = table((cell) => Math.min(1, ageOf(cell) / linearUntil));
  return add(mul(grown, length), mul(complement(grown), growth.birthLength ?? 0));
}

function sdLengthOf(
  scope: Scope,
  growth: GrowthCurve,
  at: Instant,
  { mean, ageOf }: { mean: Tensor; ageOf: (cell: Cell) => number },
): Tensor {
  const { young, old = young, measure, linearIn, addedSd } = growth.spread;
  const table = (entry: (cell: Cell) => number | boolean): Tensor => cellTable(scope, at.season, entry);
  const { age1 = 0, age2 = scope.spec.ages.last } = growth;
  const [atYoung, atOld] = [numberAt(scope, young, at.year), numberAt(scope, old, at.year)];
  let progress = table((cell) => Math.min(1, Math.max(0, (ageOf(cell) - age1) / (age2 - age1))));
  if (linearIn === 'length' && atYoung !== atOld) {
    const curve = bertalanffyOf(scope, growth, at.year);
    const first = curve.toLength(sub(curve.asymptote, gapAt(curve, age1)));
    const last = numberAt(scope, growth.length2 ?? growth.asymptoticLength ?? NaN, at.year);
    const between = table((cell) => ageOf(cell) >= age1 && ageOf(cell) < age2);
    progress = add(
      mul(between, div(sub(mean, first), sub(last, first))),
      table((cell) => ageOf(cell) >= age2),
    );
  }
  const spread = add(atYoung, mul(progress, atYoung === atOld ? 0 : sub(atOld, atYoung)));
  return add(addedSd, measure === 'cv' ? mul(spread, mean) : spread);
}

/** The timing at which lengths are taken for an instant. */
export function growthTiming({ spec }: Scope, timing: number): number {
  const steps = spec.lengths?.stepsPerSeason;
  return steps === undefined ? timing : Math.floor(timing * steps + 1e-9) / steps;
}

export function lengthAtAge(scope: Scope, { growth }: Stock, at: Instant): LengthAtAge {
  if (!growth) throw new Error('A stock without growth has no lengths.');
  const timing = 'curve' in growth ? growthTiming(scope, at.timing) : 0;
  return scope.once([lengthAtAge, growth, scope.variation([growth], at.year), at.season, timing], () => {
    if (!('curve' in growth)) {
      const mean = atAge(scope, growth.meanLength, at);
      return { mean, centre: mean, sd: atAge(scope, growth.sdLength, at), lognormal: false };
    }
    const ageOf = (cell: Cell): number => Math.max(0, cell.exactAge + timing * scope.layout.durations[at.season]);
    // A curve may start at or below length 0, where no fish can be.
    const mean = maximum(meanLengthOf(scope, growth, at, ageOf), 1e-3);
    const sd = sdLengthOf(scope, growth, at, { mean, ageOf });
    const { measure, platoon } = growth.spread;
    const whole = { mean, sd, centre: mean, lognormal: measure === 'log-sd' };
    if (!platoon) return whole;
    const ratio = numberAt(scope, platoon.sdRatio, at.year);
    const between = div(sd, sqrt(add(1, square(ratio))));
    return { ...whole, mean: add(mean, mul(platoon.position, between)), sd: mul(ratio, between) };
  });
}
