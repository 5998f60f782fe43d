import type { AdviceSettings, CommitteeSettings } from '../../advice.js';
import { InputError } from '../../problems.js';
import type { Spec } from '../../spec.js';
import { Checker } from '../checker.js';
import { checkProjections, checkRequests } from './projections.js';
import { checkReferencePoints } from './reference-points.js';

function checkSettings(
  spec: Spec,
  { referencePoints, projections }: AdviceSettings,
  check: Checker,
  conflict: Checker,
): void {
  if (referencePoints) checkReferencePoints({ spec, check, conflict }, referencePoints);
  if (projections) checkProjections({ spec, check, conflict, referencePoints: referencePoints ?? {}, projections });
}

/** A mistake in the settings of advice is an error. One that only does not suit the model lets it be fitted. */
export function checkAdvice(spec: Spec, check: Checker): void {
  const conflict = new Checker();
  checkSettings(spec, spec, check, conflict);
  for (const { path = [], message } of conflict.errors)
    check.warn(path, `${message} The model can be fitted, but this stops advice.`);
}

/** Throws an `InputError` with all that stands in the way of advice under these settings. */
export function requireAdvisable(spec: Spec, settings: CommitteeSettings): void {
  const check = new Checker();
  for (const section of ['referencePoints', 'projections'] as const) {
    for (const setting of settings[section]?.unsupported ?? []) {
      const message = `${setting}. This is not supported. Change it and fit again, or remove this entry from an imported model.`;
      check.errors.push({ path: [section, 'unsupported'], message });
    }
  }
  checkSettings(spec, settings, check, check);
  if (settings.requests) checkRequests({ spec, check, conflict: check }, settings.requests);
  if (check.errors.length > 0) throw new InputError(check.errors);
}
