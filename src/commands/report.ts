import type { AdviceVerdict } from '../diagnostics/verdict/checks.js';
import { adviceVerdictOf } from '../diagnostics/verdict/verdict.js';
import { disagreementWarnings, projectionsOf, referencePointsOf } from '../advice/index.js';
import { asRun, type Run } from '../io/run/run.js';
import { buildModel } from '../model/model.js';
import type { Perhaps } from '../report/run/subject.js';
import type { ProjectionSettings } from '../spec/advice.js';
import { InputError } from '../spec/problems.js';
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

/** A command's saved result, or else the one that the model's own settings give, which is not saved. */
function savedOrComputed<Result>(
  run: Run,
  {
    file,
    command,
    subject,
    adds,
    compute,
  }: Record<'file' | 'command' | 'subject' | 'adds', string> & { compute(): Result },
): Perhaps<Result> {
  if (run.has(file)) return { result: run.readJson<Result>(file) };
  try {
    const note = `The run has no ${file}, so these come from the model's own settings. \`otolith ${command}\` ${adds}.`;
    return { result: compute(), note };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { note: `There are no ${subject}. ${error.message} Once that is mended, \`otolith ${command}\` adds them.` };
  }
}

/** Without stochastic runs, which may take minutes, or the acceptable catch that rests on them. */
function deterministic(settings: ProjectionSettings = {}): ProjectionSettings {
  const { acceptableCatch } = settings;
  return { ...settings, stochastic: undefined, acceptableCatch: acceptableCatch?.logSd ? acceptableCatch : undefined };
}

/** Writes `report.html` into a run: one file with its figures and tables, which opens offline. See docs/report.md. */
export async function report(given: Run | string): Promise<WrittenReport> {
  const run = asRun(given);
  const { results, fit } = run;
  const model = buildModel(run.spec);
  const referencePoints = savedOrComputed(run, {
    file: 'refpoints.json',
    command: 'refpoints',
    subject: 'reference points',
    adds: 'saves them, and takes other settings',
    compute: () => referencePointsOf(model, fit),
  });
  const projections = savedOrComputed(run, {
    file: 'projection.json',
    command: 'project',
    subject: 'projections',
    adds: 'saves them, takes other scenarios, and adds any stochastic runs',
    compute: () => projectionsOf(model, fit, { projections: deterministic(run.spec.projections) }),
  });
  const disagreements = disagreementWarnings(referencePoints.result, projections.result);
  for (const { result } of [referencePoints, projections]) result?.warnings.push(...disagreements);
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
  const warnings = [referencePoints, projections].flatMap(({ result, note }) => (result || !note ? [] : note));
  return {
    path: run.writeText('report.html', html),
    converged: fit.converged,
    adviceVerdict,
    warnings: [...warnings, ...disagreements],
  };
}
