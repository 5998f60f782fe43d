import { isModelNumber } from '../../spec/number.js';
import type { AgeSchedule, LengthSchedule } from '../../spec/schedule.js';
import type { LengthWeight, Stock } from '../../spec/stock.js';
import { constant, mul, pow, type Operand, type Tensor } from '../../tensor/index.js';
import { numberAt, numbersOver } from '../parameters/numbers.js';
import { inOneYear, overYears } from '../parameters/over-years.js';
import type { Scope } from '../parameters/scope.js';
import type { When } from './at-age.js';
import { curveOver } from './curves.js';

/**
 * A schedule's value in each length bin, [year, length], in years that agree in the stock's weight at length. Without a
 * season, a curve of weight has the weights of the first.
 */
export function atLengthOver(
  scope: Scope,
  schedule: LengthSchedule,
  { stock, years: asked, season = 0 }: { stock: Stock; years: readonly number[]; season?: number },
): Tensor {
  const { lengthEdges, lengthMiddles } = scope.layout;
  const weight = 'of' in schedule && schedule.of === 'weight' ? stock.weight : undefined;
  const make = (years: readonly number[]): Tensor =>
    Array.isArray(schedule)
      ? numbersOver(scope, schedule, years)
      : curveOver(scope, schedule, {
          points: 'atLowerEdges' in schedule && schedule.atLowerEdges ? lengthEdges : lengthMiddles,
          years,
          weights: () => weightAtLength(scope, stock, { year: years[0], season }),
        });
  const key = [atLengthOver, schedule, isSeasonal(weight) && season];
  return overYears(scope, { key, varying: [schedule], shared: [weight], make }, asked);
}

/** `atLengthOver` in one year, [length]. */
export function atLength(scope: Scope, schedule: LengthSchedule, { year, ...at }: When & { stock: Stock }): Tensor {
  return inOneYear(atLengthOver(scope, schedule, { ...at, years: [year] }));
}

function isOfLength(weight?: Stock['weight']): weight is LengthWeight {
  return typeof weight === 'object' && 'coefficient' in weight && !('curve' in weight);
}

function isSeasonal(weight?: Stock['weight']): boolean {
  return isOfLength(weight) && !Object.values(weight).every(isModelNumber);
}

/** A stock as indices and samples of size weigh it. */
export function asSampled(stock: Stock): Stock {
  return stock.sampleWeight ? { ...stock, weight: stock.sampleWeight } : stock;
}

/** A stock's weights at age, unless they follow from its lengths. */
export function weightSchedule({ weight }: Stock): AgeSchedule | undefined {
  return isOfLength(weight) ? undefined : weight;
}

/** coefficient × length^exponent, by default in the middle of each length bin. */
export function weightAtLength(
  scope: Scope,
  { weight }: Stock,
  { year, season, lengths = scope.layout.lengthMiddles }: When & { lengths?: number[] },
): Tensor {
  if (!isOfLength(weight)) throw new Error('A stock with weights at age has none at length.');
  const read = (part: LengthWeight['exponent']): Operand =>
    numberAt(scope, isModelNumber(part) ? part : part.bySeason[season], year);
  return scope.once(
    [weightAtLength, weight, isSeasonal(weight) && season, scope.variation([weight], year), lengths],
    () => mul(read(weight.coefficient), pow(constant(lengths), read(weight.exponent))),
  );
}
