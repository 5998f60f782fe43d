import { total } from '../../../numerics/lists.js';
import type { GrowthCurve } from '../../../spec/stock.js';
import {
  add,
  complement,
  constant,
  contract,
  exp,
  mul,
  reshape,
  slice,
  sub,
  type Operand,
  type Tensor,
} from '../../../tensor/index.js';
import type { Scope } from '../../parameters/scope.js';
import { cellTable, type Instant } from '../../schedules/at-age.js';
import {
  bertalanffyLengths,
  bertalanffyOf,
  isLastAge,
  lengthOnCurve,
  plusGroupYears,
  withLinearStart,
  type Bertalanffy,
} from './curve.js';
import { ageAt, linearUntil } from './pace.js';

/** The mean length of a plus group under growth cessation, from the age at which fish enter it, [cohort, 1]. */
function plusGroupLength(scope: Scope, growth: GrowthCurve, curve: Bertalanffy, entering: Tensor): Tensor {
  const { extraYears, weights, progress: parts } = plusGroupYears(scope, growth);
  const progress = constant(parts);
  const lengths =
    growth.plusGroup?.growth === 'linear'
      ? add(mul(complement(progress), lengthOnCurve(curve, entering)), mul(progress, curve.toLength(curve.asymptote)))
      : add(0, lengthOnCurve(curve, add(entering, constant(extraYears))));
  return reshape(contract('cy,y->c', lengths, constant(weights.map((weight) => weight / total(weights)))), [-1, 1]);
}

/** `steadyLengths` under growth cessation. Old fish are at the asymptote itself, so the plus group is taken in length. */
function cessationLengths(scope: Scope, growth: GrowthCurve, at: Instant): Tensor {
  const { seasonStarts, durations } = scope.layout;
  const curve = bertalanffyOf(scope, growth, at.year);
  const agesAt = (instant: Instant): Tensor =>
    cellTable(scope, instant.season, (cell) => Math.max(linearUntil(growth), ageAt(scope, instant)(cell)));
  const [opening, now] = [agesAt({ ...at, season: 0, timing: 0 }), agesAt(at)];
  const [earlier, lately] = [seasonStarts[at.season], at.timing * durations[at.season]];

  const yearAhead = (ages: Tensor): Tensor => sub(lengthOnCurve(curve, add(ages, 1)), lengthOnCurve(curve, ages));
  const ifBorn = (timing: number, years: number): Tensor =>
    cellTable(scope, at.season, (cell) => (ageAt(scope, { ...at, timing })(cell) > 1e-9 ? years : 0));
  const gain = (): Tensor =>
    add(mul(ifBorn(0, earlier), yearAhead(opening)), mul(ifBorn(at.timing, lately), yearAhead(now)));
  const grownFrom = (start: Operand): Operand =>
    growth.wholeYears
      ? add(start, gain())
      : curve.toLength(mul(curve.toSize(start), exp(mul(curve.k, sub(opening, now)))));

  let start = lengthOnCurve(curve, opening);
  if (growth.plusGroup && scope.spec.ages.plusGroup) {
    const mean = plusGroupLength(scope, growth, curve, slice(opening, 1, opening.shape[1] - 1, 1));
    start = add(start, mul(isLastAge(scope), sub(mean, start)));
  }
  return withLinearStart(scope, growth, at, grownFrom(start));
}

/** The mean lengths of fish that have always followed one year's curve, [cohort, age]. */
export function steadyLengths(scope: Scope, growth: GrowthCurve, at: Instant): Tensor {
  return (growth.curve === 'cessation' ? cessationLengths : bertalanffyLengths)(scope, growth, at);
}
