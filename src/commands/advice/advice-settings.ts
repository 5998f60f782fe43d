import type { Run } from '../../io/run/run.js';
import { adviceSettings, type AdviceSettings } from '../../spec/advice.js';
import { overlay } from '../../spec/overlay.js';
import { InputError } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';

/** A run's own settings of advice, with changes laid over them key by key. */
export function settingsOf({ spec }: Run, { referencePoints, projections }: AdviceSettings): AdviceSettings {
  const settings = overlay<AdviceSettings>(
    { referencePoints: spec.referencePoints, projections: spec.projections },
    { referencePoints, projections },
  );
  const parsed = adviceSettings.safeParse(settings);
  if (parsed.success) return parsed.data;
  throw new InputError(schemaProblems(parsed.error.issues, settings).map(({ path, message }) => ({ path, message })));
}
