import { range } from '../../numerics/lists.js';
import type { Lorenzen, Stock } from '../../spec/stock.js';
import { div, expm1, log1p, mul, sum, type Tensor } from '../../tensor/index.js';
import { bertalanffyOf } from './growth/curve.js';
import { lengthAtAge } from './growth/lengths.js';
import { numberAt } from '../parameters/numbers.js';
import { atAge, cellTable, type When } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';

/** M in inverse proportion to length, integrated over a year of growth: log(1 + L∞·(e^k − 1) / L). */
function lorenzen(scope: Scope, stock: Stock, settings: Lorenzen, when: When): Tensor {
  const { growth } = stock;
  if (!growth || !('curve' in growth)) throw new Error("Lorenzen's M needs a growth curve.");
  const curve = bertalanffyOf(scope, growth, when.year);
  const reach = mul(curve.toLength(curve.asymptote), expm1(curve.k));
  const relative = (season: number): Tensor =>
    log1p(div(reach, lengthAtAge(scope, stock, { ...when, season, timing: 0.5 }).centre));

  const { referenceAge, lastReferenceAge } = settings;
  const season = lastReferenceAge === undefined ? 0 : when.season;
  const ages = range(referenceAge, lastReferenceAge ?? referenceAge);
  const isReference = cellTable(scope, season, (cell) => ages.includes(cell.age));
  const reference = div(sum(mul(relative(season), isReference), 1, true), sum(isReference, 1, true));
  return mul(relative(when.season), div(numberAt(scope, settings.lorenzen, when.year), reference));
}

/** The yearly rate of natural mortality, [cohort, age]. */
export function naturalMortalityAtAge(scope: Scope, stock: Stock, when: When): Tensor {
  const settings = stock.naturalMortality;
  return typeof settings === 'object' && 'lorenzen' in settings
    ? lorenzen(scope, stock, settings, when)
    : atAge(scope, settings, when);
}
