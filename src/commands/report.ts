import type { AdviceVerdict } from '../diagnostics/verdict/checks.js';
import { adviceVerdictOf } from '../diagnostics/verdict/verdict.js';
import { asRun, type Run } from '../io/run/run.js';
import { buildModel } from '../model/model.js';
import { adviceOf } from './advice/run-advice.js';
import { readDiagnostics } from './diagnostics/diagnostics-files.js';

export interface WrittenReport {
  /** Of `report.html`. */
  path: string;
  /** Of the fit that it shows. */
  converged: boolean;
  /** As the top of the report gives it. */
  adviceVerdict: AdviceVerdict;
  /** What the report had to leave out and why, and where its parts disagree. */
  warnings: string[];
}

function saved<Result>(run: Run, name: string): Result | undefined {
  return run.has(name) ? run.readJson<Result>(name) : undefined;
}

/** Writes `report.html` into a run: one file with its figures and tables, which opens offline. See docs/report.md. */
export async function report(given: Run | string): Promise<WrittenReport> {
  const run = asRun(given);
  const { results, fit } = run;
  const model = buildModel(run.spec);
  const { referencePoints, projections, warnings } = adviceOf(run, model);
  const diagnostics = readDiagnostics(run);
  const points = referencePoints.result;
  const adviceVerdict = adviceVerdictOf(run, { benchmark: points?.[points.status.reference], diagnostics });
  // Loaded only now, so that the plotting library does not slow the start of anything else.
  const { runHtml } = await import('../report/run/report.js');
  const html = runHtml({
    results,
    model,
    fit,
    referencePoints,
    projections,
    diagnostics,
    adviceVerdict,
    discards: saved(run, 'discards.json'),
    bycatch: saved(run, 'bycatch.json'),
    compensation: saved(run, 'compensation.json'),
  });
  return {
    path: run.writeText('report.html', html),
    converged: fit.converged,
    adviceVerdict,
    warnings,
  };
}
