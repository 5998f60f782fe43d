import type { LengthSchedule } from '../../spec/schedule.js';
import type { Stock } from '../../spec/stock.js';
import type { Tensor } from '../../tensor/index.js';
import { numbersAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { weightAtLength } from '../biology/weight.js';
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
          points: scope.layout.lengthMiddles,
          year,
          weights: () => weightAtLength(scope, stock, { year }),
        }),
  );
}
