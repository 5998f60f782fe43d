import type { AgeSchedule } from '../../spec/schedule.js';
import type { Stock } from '../../spec/stock.js';
import { constant, contract, mul, pow, type Tensor } from '../../tensor/index.js';
import { ageLengthKey } from './age-length-key.js';
import { numberAt } from '../parameters/numbers.js';
import { atAge, type When } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';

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

/** The mean weight of a fish at the start of a season, [cohort, age]. */
export function weightAtAge(scope: Scope, stock: Stock, when: When): Tensor {
  const schedule = weightSchedule(stock);
  if (schedule !== undefined) return atAge(scope, schedule, when);
  const key = ageLengthKey(scope, stock, { at: { ...when, timing: 0 } });
  return contract('cal,l->ca', key, weightAtLength(scope, stock, when));
}
