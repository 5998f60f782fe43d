import type { Stock } from '../../spec/stock.js';
import { contract, type Tensor } from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';
import { atAge, type When } from '../schedules/at-age.js';
import { weightAtLength, weightSchedule } from '../schedules/at-length.js';
import { ageLengthKey } from './age-length-key.js';

/** The mean weight of a fish at the start of a season, [cohort, age]. */
export function weightAtAge(scope: Scope, stock: Stock, when: When): Tensor {
  const schedule = weightSchedule(stock);
  if (schedule !== undefined) return atAge(scope, schedule, when);
  const key = ageLengthKey(scope, stock, { at: { ...when, timing: 0 } });
  return contract('cal,l->ca', key, weightAtLength(scope, stock, when));
}
