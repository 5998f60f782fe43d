import type { AgeSchedule, LengthSchedule } from '../../spec/schedule.js';
import type { Stock } from '../../spec/stock.js';
import { constant, mul, pow, type Tensor } from '../../tensor/index.js';
import { numberAt, numbersAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { curveOver } from './curves.js';

/** A schedule's value in each length bin, [length]. */
export function atLength(
  scope: Scope,
  schedule: LengthSchedule,
  { stock, year }: { stock: Stock; year: number },
): Tensor {
  const weight = 'of' in schedule && schedule.of === 'weight' ? stock.weight : undefined;
  return scope.once([atLength, schedule, weight, scope.variation([schedule, weight], year)], () =>
    Array.isArray(schedule)
      ? numbersAt(scope, schedule, year)
      : curveOver(scope, schedule, {
          points:
            'atLowerEdges' in schedule && schedule.atLowerEdges ? scope.layout.lengthEdges : scope.layout.lengthMiddles,
          year,
          weights: () => weightAtLength(scope, stock, { year }),
        }),
  );
}

type LengthWeight = Exclude<Stock['weight'], AgeSchedule>;

function isOfLength(weight: Stock['weight']): weight is LengthWeight {
  return typeof weight === 'object' && 'coefficient' in weight && !('curve' in weight);
}

/** A stock's weights at age, unless they follow from its lengths. */
export function weightSchedule({ weight }: Stock): AgeSchedule | undefined {
  return isOfLength(weight) ? undefined : weight;
}

/** coefficient × length^exponent, by default in the middle of each length bin. */
export function weightAtLength(
  scope: Scope,
  { weight }: Stock,
  { year, lengths = scope.layout.lengthMiddles }: { year: number; lengths?: number[] },
): Tensor {
  if (!isOfLength(weight)) throw new Error('A stock with weights at age has none at length.');
  return scope.once([weightAtLength, weight, scope.variation([weight], year), lengths], () =>
    mul(numberAt(scope, weight.coefficient, year), pow(constant(lengths), numberAt(scope, weight.exponent, year))),
  );
}
