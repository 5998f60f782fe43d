import { distinct } from '../../numerics/lists.js';
import { sumInto, tabulate } from '../../numerics/tensor-algebra.js';
import type { AgeingError, AgeingRamp } from '../../spec/observation.js';
import {
  add,
  constant,
  div,
  meanDecay,
  mul,
  normalCdf,
  reshape,
  stack,
  sub,
  whereGreater,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { numberAt, numbersAt } from '../parameters/numbers.js';
import { inYears } from '../parameters/over-years.js';
import type { Scope } from '../parameters/scope.js';
import { allEdges, binOf, binShares, type Bins } from './bins.js';

/** The mean and sd of the reading at each whole age, each [whole age]. */
function readings(scope: Scope, error: AgeingError, year: number): Tensor[] {
  const { wholeAges } = scope.layout;
  const ages = constant(wholeAges);
  const start = numberAt(scope, error.startAge ?? wholeAges[0], year);
  const along = ({ first, last, curvature = 0 }: AgeingRamp, younger: Operand): Tensor => {
    const [from, to, bend] = [first, last, curvature].map((number) => numberAt(scope, number, year));
    const reach = (age: Operand): Tensor => mul(sub(age, start), meanDecay(mul(bend, sub(age, start))));
    const progress = div(reach(ages), reach(scope.spec.ages.last));
    return whereGreater(add(ages, 1), start, add(from, mul(sub(to, from), progress)), younger);
  };
  const middles = add(ages, 0.5);
  const { mean, bias, sd = [] } = error;
  return [
    mean ? constant(mean) : add(middles, bias ? along(bias, 0) : 0),
    Array.isArray(sd)
      ? numbersAt(scope, sd, year)
      : along(sd, mul(numberAt(scope, sd.first, year), div(middles, add(start, 0.5)))),
  ];
}

/** A key that is the same in the years in which fish are aged alike. */
export function ageingVariation(scope: Scope, ageingError: string | undefined, year: number): string {
  return ageingError === undefined
    ? ''
    : `${ageingError} ${scope.variation([scope.spec.ageingErrors?.[ageingError]], year)}`;
}

/** The share of fish of each whole age that is read as of each bin, [whole age, bin]. */
function ageingKey(scope: Scope, bins: Bins, { ageingError, year }: { ageingError: string; year: number }): Tensor {
  const { wholeAges } = scope.layout;
  const error = scope.spec.ageingErrors?.[ageingError];
  return scope.once([ageingKey, JSON.stringify(bins), ageingVariation(scope, ageingError, year)], () => {
    if (!error)
      return tabulate([wholeAges.length, bins.edges.length], (age, bin) => binOf(bins, wholeAges[age]) === bin);
    if (error.matrix) {
      const places = wholeAges.map((age) => binOf(bins, age));
      return sumInto(constant(error.matrix.flat(), [wholeAges.length, wholeAges.length]), places, bins.edges.length);
    }
    const [means, sds] = readings(scope, error, year).map((values) => reshape(values, [wholeAges.length, 1]));
    return binShares(normalCdf(div(sub(constant(allEdges(bins)), means), sds)), bins);
  });
}

/** The `ageingKey` of each of several samples, [sample, whole age, bin]. The first axis has length 1 if they share one. */
export function ageingKeys(
  scope: Scope,
  bins: Bins,
  { ageingErrors, years }: { ageingErrors: readonly string[]; years: readonly number[] },
): Tensor {
  const { firsts, places } = distinct(
    ageingErrors.map((ageingError, place) => ({ ageingError, year: years[place] })),
    ({ ageingError, year }) => ageingVariation(scope, ageingError, year),
  );
  return inYears(stack(firsts.map((reading) => ageingKey(scope, bins, reading))), places);
}
