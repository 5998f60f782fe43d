/** A run's report as plain data. It stands apart, since the library's types may not lead to those of its figures. */
import { adviceVerdictOf } from '../diagnostics/verdict/verdict.js';
import type { Run } from '../io/run/run.js';
import { savedResult, staleWarnings } from '../io/run/stamps.js';
import { buildModel } from '../model/model.js';
import type { Page } from '../report/page/blocks.js';
import { subjectOf, type Subject } from '../report/run/subject.js';
import { adviceOf } from './advice/run-advice.js';
import { readDiagnostics } from './diagnostics/diagnostics-files.js';

/** What draws or writes is loaded only when it is needed, so that it does not slow the start of anything else. */
export async function openReport(run: Run): Promise<{ subject: Subject; page: Page; warnings: string[] }> {
  const { results, fit } = run;
  const model = buildModel(run.spec);
  const { advice, referencePoints, projections, warnings } = adviceOf(run, model);
  const diagnostics = readDiagnostics(run);
  const points = referencePoints.result;
  const adviceVerdict = adviceVerdictOf(run, { benchmark: points?.[points.status.reference], diagnostics });
  const subject = subjectOf({
    results,
    model,
    fit,
    advice,
    referencePoints,
    projections,
    diagnostics,
    adviceVerdict,
    bridge: savedResult(run, 'bridge.json'),
    sensitivity: savedResult(run, 'sensitivity.json'),
    comparison: savedResult(run, 'compare.json'),
    discards: savedResult(run, 'discards.json'),
    bycatch: savedResult(run, 'bycatch.json'),
    compensation: savedResult(run, 'compensation.json'),
  });
  const { runPage } = await import('../report/run/report.js');
  return { subject, page: runPage(subject), warnings: [...staleWarnings(run), ...warnings] };
}
