import { range } from '../../numerics/lists.js';
import type { Lorenzen, MaturingMortality, Stock } from '../../spec/stock.js';
import {
  add,
  constant,
  div,
  expm1,
  log1p,
  mul,
  pow,
  sigmoid,
  slice,
  sub,
  sum,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { numberAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { atAge, cellTable, type When } from '../schedules/at-age.js';
import { bertalanffyOf } from './growth/curve.js';
import { lengthAtAge } from './growth/lengths.js';

/** The sum of M over some ages beyond the last, [cohort, 1]. Its change from age to age goes on changing as it last did. */
function sumBeyond(rates: Tensor, ages: number): Tensor {
  const [third, second, last] = [3, 2, 1].map((fromEnd) => slice(rates, 1, rates.shape[1] - fromEnd, 1));
  const change = (from: Operand, to: Operand): Tensor => sub(2, div(from, to));
  const [earlier, latest] = [change(third, second), change(second, last)];
  return mul(mul(last, latest), sum(pow(change(earlier, latest), constant(range(1, ages))), 1, true));
}

/** M in inverse proportion to length, integrated over a year of growth: log(1 + L∞·(e^k − 1) / L). */
function lorenzen(scope: Scope, stock: Stock, settings: Lorenzen, when: When): Tensor {
  const { growth } = stock;
  if (!growth || !('curve' in growth)) throw new Error("Lorenzen's M needs a growth curve.");
  const year = settings.growthYear ?? when.year;
  const curve = bertalanffyOf(scope, growth, year);
  const reach = mul(
    curve.toLength(curve.asymptote),
    expm1(scope.layout.yearLength === 1 ? curve.k : mul(curve.k, scope.layout.yearLength)),
  );
  const relative = (season: number): Tensor =>
    log1p(div(reach, lengthAtAge(scope, stock, { year, season, timing: 0.5 }).centre));

  const { referenceAge, lastReferenceAge } = settings;
  const season = lastReferenceAge === undefined ? 0 : when.season;
  const ages = range(referenceAge, lastReferenceAge ?? referenceAge);
  const isReference = cellTable(scope, season, (cell) => ages.includes(cell.age));
  const within = sum(mul(relative(season), isReference), 1, true);
  const beyond = settings.extrapolates ? Math.max(0, (lastReferenceAge ?? 0) - scope.spec.ages.last) : 0;
  const reference =
    beyond > 0
      ? div(add(within, sumBeyond(relative(season), beyond)), add(sum(isReference, 1, true), beyond))
      : div(within, sum(isReference, 1, true));
  return mul(relative(when.season), div(numberAt(scope, settings.lorenzen, when.year), reference));
}

/** M that is a power of length in immature fish and constant in mature ones, at mid-season lengths. */
function maturing(scope: Scope, stock: Stock, settings: MaturingMortality, when: When): Tensor {
  const { fromAge = 0, ...numbers } = settings;
  const read = (key: keyof typeof numbers): Operand => numberAt(scope, numbers[key], when.year);
  const length = lengthAtAge(scope, stock, { ...when, timing: 0.5 }).centre;
  const immature = mul(read('juvenile'), pow(div(length, read('referenceLength')), read('exponent')));
  const mature = mul(
    sigmoid(mul(read('slope'), sub(length, read('midpoint')))),
    cellTable(scope, when.season, (cell) => cell.age >= fromAge),
  );
  return add(immature, mul(mature, sub(read('adult'), immature)));
}

/** The yearly rate of natural mortality, [cohort, age]. */
export function naturalMortalityAtAge(scope: Scope, stock: Stock, when: When): Tensor {
  const settings = stock.naturalMortality;
  if (typeof settings === 'object' && 'lorenzen' in settings) return lorenzen(scope, stock, settings, when);
  if (typeof settings === 'object' && 'juvenile' in settings) return maturing(scope, stock, settings, when);
  return atAge(scope, settings, when);
}
