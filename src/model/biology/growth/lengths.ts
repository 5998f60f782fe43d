import type { Stock } from '../../../spec/stock.js';
import { add, addN, div, maximum, mul, sqrt, square, sub, type Tensor } from '../../../tensor/index.js';
import type { Cell } from '../../parameters/layout.js';
import { numberAt } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import { atAge, cellTable, type Instant } from '../../schedules/at-age.js';
import { cohortLengths, type Grower } from './by-cohort.js';
import { bertalanffyOf, lengthOnCurve } from './curve.js';
import { ageAt } from './pace.js';
import { steadyLengths } from './steady.js';

/** Length at age, [cohort, age]. If it is lognormal, `sd` is that of its logarithm. */
export interface LengthAtAge {
  mean: Tensor;
  sd: Tensor;
  lognormal: boolean;
  /** The mean before a platoon's shift. */
  centre: Tensor;
}

/** A curve may start at or below length 0, where no fish can be. */
const leastLength = 1e-3;

function meanLengths(scope: Scope, grower: Grower, at: Instant): Tensor {
  return grower.growth.byCohort ? cohortLengths(scope, grower, at) : steadyLengths(scope, grower.growth, at);
}

/** How far each cell is from the spread of the young to that of the old, from 0 to 1. */
function spreadProgress(scope: Scope, grower: Grower, at: Instant): Tensor {
  const { growth } = grower;
  const table = (entry: (cell: Cell) => number | boolean): Tensor => cellTable(scope, at.season, entry);
  const ageOf = ageAt(scope, at);
  const { age1 = 0, age2 = scope.spec.ages.last * scope.layout.yearLength } = growth;
  if (growth.spread.linearIn === 'age')
    return table((cell) => Math.min(1, Math.max(0, (ageOf(cell) - age1) / (age2 - age1))));
  // Cohorts keep their ages' spread when the curve changes.
  const year = growth.byCohort ? scope.spec.years.first : at.year;
  const mean = maximum(meanLengths(scope, grower, { ...at, year }), leastLength);
  const first = lengthOnCurve(bertalanffyOf(scope, growth, year), age1);
  const last = numberAt(scope, growth.length2 ?? growth.asymptoticLength ?? NaN, year);
  const between = table((cell) => ageOf(cell) >= age1 && ageOf(cell) < age2);
  return add(
    mul(between, div(sub(mean, first), sub(last, first))),
    table((cell) => ageOf(cell) >= age2),
  );
}

function sdLengthOf(scope: Scope, grower: Grower, at: Instant, mean: Tensor): Tensor {
  const { young, old = young, measure, addedSd } = grower.growth.spread;
  const [atYoung, atOld] = [numberAt(scope, young, at.year), numberAt(scope, old, at.year)];
  const rise =
    atYoung === atOld
      ? cellTable(scope, at.season, () => 0)
      : mul(spreadProgress(scope, grower, at), sub(atOld, atYoung));
  const spread = add(atYoung, rise);
  return add(addedSd, measure === 'cv' ? mul(spread, mean) : spread);
}

/** The timing at which lengths are taken for an instant. */
export function growthTiming({ spec }: Scope, timing: number): number {
  const steps = spec.lengths?.stepsPerSeason;
  return steps === undefined ? timing : Math.floor(timing * steps + 1e-9) / steps;
}

export function lengthAtAge(scope: Scope, stock: Stock, instant: Instant): LengthAtAge {
  const { growth } = stock;
  if (!growth) throw new Error('A stock without growth has no lengths.');
  const { season, year, sizeYear = year, lengthYears } = instant;
  const at = { year: sizeYear, season, timing: 'curve' in growth ? growthTiming(scope, instant.timing) : 0 };
  const owner = 'byCohort' in growth && growth.byCohort ? stock : growth;
  return scope.once(
    [lengthAtAge, owner, scope.variation([growth], at.year), lengthYears?.join(), season, at.timing],
    () => {
      if (!('curve' in growth)) {
        const mean = atAge(scope, growth.meanLength, at);
        return { mean, centre: mean, sd: atAge(scope, growth.sdLength, at), lognormal: false };
      }
      const lengths = (lengthYears ?? [at.year]).map((year) => meanLengths(scope, { stock, growth }, { ...at, year }));
      const mean = maximum(lengths.length > 1 ? div(addN(lengths), lengths.length) : lengths[0], leastLength);
      const sd = sdLengthOf(scope, { stock, growth }, at, mean);
      const { measure, platoon } = growth.spread;
      const whole = { mean, sd, centre: mean, lognormal: measure === 'log-sd' };
      if (!platoon) return whole;
      const ratio = numberAt(scope, platoon.sdRatio, at.year);
      const between = div(sd, sqrt(add(1, square(ratio))));
      return { ...whole, mean: add(mean, mul(platoon.position, between)), sd: mul(ratio, between) };
    },
  );
}
