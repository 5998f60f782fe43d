/**
 * Deviations that are integrated out must have a true density. The devices that make up for a penalised fit have no place
 * beside it, so they are taken out of the spec, and a warning names each.
 */
import type { Checker, Path } from './checker.js';
import { gridsOf } from '../grids.js';
import { isNumberDetails } from '../number.js';
import type { RecruitmentDeviations } from '../recruitment.js';
import type { Spec } from '../spec.js';
import { placedNumbers } from '../walk.js';

interface Settings {
  integrated?: boolean;
  estimate?: boolean;
  weight?: number;
}

/** Removes the keys, and gives those that had any effect. */
function without<Owner extends object>(owner: Owner, keys: (keyof Owner & string)[]): string[] {
  const given = keys.filter((key) => owner[key] !== undefined && owner[key] !== false);
  for (const key of keys) delete owner[key];
  return given.map((key) => `\`${key}\``);
}

function requireDensity(check: Checker, { weight = 1 }: Settings, path: Path): void {
  const remedy = 'Set it to 1, or remove `integrated`.';
  check.require(
    weight === 1,
    [...path, 'weight'],
    `is ${weight}, and integrated deviations cannot be weighted. ${remedy}`,
  );
}

function settleRecruitment(check: Checker, deviations: RecruitmentDeviations, path: Path): string[] {
  const dropped = without(deviations, ['sumToZero', 'sumPenaltyWeight']);
  deviations.periods?.forEach((period, place) => {
    dropped.push(...without(period, ['sumToZero', 'uncorrelatedWeight']));
    // Values that are held would pass for draws, and zeros would pull the sd down.
    if ((period.estimate ?? deviations.estimate) === false) Object.assign(period, { weight: 0, biasCorrected: false });
    else {
      requireDensity(check, period, [...path, 'periods', place]);
      if (period.biasCorrected === false) dropped.push('`biasCorrected`');
      delete period.biasCorrected;
    }
  });
  if (typeof deviations.biasCorrection === 'object') {
    deviations.biasCorrection = 'full';
    dropped.push('the bias ramp (every year has the full correction)');
  }
  deviations.logSdTerm = 'each-year';
  return dropped;
}

/** Changes the spec in place. */
export function settleRandomEffects(spec: Spec, check: Checker): void {
  function settle<Own extends Settings & { min?: number; max?: number }>(
    settings: Own | undefined,
    path: Path,
    drop: (own: Own) => string[],
  ): void {
    if (!settings?.integrated) return;
    const periods = 'periods' in settings ? (settings.periods as Settings[] | undefined) : undefined;
    if ((periods ?? [settings]).every(({ estimate = settings.estimate }) => estimate === false)) {
      return check.warn([...path, 'integrated'], 'has no effect, as the deviations are not estimated.');
    }
    requireDensity(check, settings, path);
    const dropped = [...new Set([...drop(settings), ...without(settings, ['min', 'max'])])];
    if (dropped.length > 0) check.warn([...path, 'integrated'], `takes the place of ${dropped.join(', ')}.`);
  }

  for (const [pool, { deviations }] of Object.entries(spec.recruitment)) {
    const path = ['recruitment', pool, 'deviations'];
    settle(deviations, path, (own) => settleRecruitment(check, own, path));
  }
  for (const { number, path } of placedNumbers(spec)) {
    if (!isNumberDetails(number)) continue;
    settle(number.deviations, [...path, 'deviations'], (own) =>
      without(own, ['logSdTerm', 'unitVarianceWeight', 'correlationTerm']),
    );
  }
  for (const { settings, path } of gridsOf(spec)) settle(settings, path, (own) => without(own, ['countedYears']));
}
