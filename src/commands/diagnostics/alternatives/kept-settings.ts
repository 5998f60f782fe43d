import type { FittedSpec } from '../../../diagnostics/task.js';
import type { Run } from '../../../io/run/run.js';
import { keptAdvice, ownSettings } from '../../advice/advise.js';

/** A run whose model has the settings that `advise` last used on it, or else its own. */
export function underKeptSettings(run: Run): FittedSpec & { settingsName: string } {
  const { settings = run.spec, settingsName = ownSettings } = keptAdvice(run) ?? {};
  const { referencePoints, projections } = settings;
  return { spec: { ...run.spec, referencePoints, projections }, fit: run.fit, settingsName };
}
