import type { Spec } from '../spec.js';
import { checkAdvice } from './advice/advice.js';
import { checkNumbersAtAge } from './observations/at-age.js';
import { checkAxes } from './axes.js';
import { Checker } from './checker.js';
import { warnOfEarlyEnds } from './early-ends.js';
import { checkFleets } from './fleets.js';
import { warnOfIdleParts } from './idle.js';
import { checkNumbers } from './numbers.js';
import { checkObservationSettings } from './observations/observation-settings.js';
import { checkPlausibility } from './plausibility.js';
import { settleRandomEffects } from './random-effects.js';
import { checkRecruitment } from './recruitment/recruitment.js';
import { checkGrids } from './schedules.js';
import { checkSize } from './size.js';
import { warnOfSplitShares } from './recruitment/split-shares.js';
import { checkStates } from './states.js';
import { checkStocks } from './stocks.js';
import { checkTables } from './observations/tables.js';
import { checkTags } from './observations/tags.js';

const checks = [
  settleRandomEffects,
  checkNumbers,
  checkStocks,
  checkRecruitment,
  checkFleets,
  checkGrids,
  checkStates,
  checkObservationSettings,
  checkTables,
  checkNumbersAtAge,
  checkTags,
  checkPlausibility,
  warnOfIdleParts,
  warnOfEarlyEnds,
  warnOfSplitShares,
  checkAdvice,
];

/** What the schema cannot see: names that must match, lengths of lists, options that exclude each other. It also settles the random effects. */
export function crossCheck(spec: Spec): Pick<Checker, 'errors' | 'warnings'> {
  const check = new Checker();
  if (checkSize(spec, check) && checkAxes(spec, check)) for (const each of checks) each(spec, check);
  spec.unproven?.forEach((fault, place) => check.warn(['unproven', place], `the import is unfinished: ${fault}`));
  return check;
}
