import type { Advice } from '../../advice/committee/results.js';
import { disagreementWarnings, projectionsOf, referencePointsOf } from '../../advice/index.js';
import type { Run } from '../../io/run/run.js';
import { savedResult } from '../../io/run/stamps.js';
import type { Model } from '../../model/model.js';
import type { Perhaps, RunContents } from '../../report/run/subject.js';
import type { ProjectionSettings } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import { keptAdvice } from './advise.js';

type ReportedAdvice = Pick<RunContents, 'advice' | 'referencePoints' | 'projections'> & { warnings: string[] };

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
  const result = savedResult<Result>(run, file);
  if (result) return { result };
  try {
    const note = `The run has no ${file}${run.has(file) ? ' of this fit' : ''}, so these come from the model's own settings. \`otolith ${command}\` ${adds}.`;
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

/** All on the settings that `advise` kept, whatever other commands have saved. */
function asAdvised(run: Run, model: Model, advice: Advice): ReportedAdvice {
  const note = `These stand on the settings of \`otolith advise\`: ${advice.settingsName}.`;
  const { referencePoints = {} } = advice.settings;
  const others = ['refpoints.json', 'projection.json'].filter((file) => savedResult(run, file));
  return {
    advice,
    referencePoints: { result: referencePointsOf(model, run.fit, { referencePoints }), note },
    projections: { result: advice.projections, note },
    warnings:
      others.length > 0
        ? [
            `The report uses the settings of "otolith advise", and does not show ${others.join(' or ')}. Give other scenarios or flags to "otolith advise".`,
          ]
        : [],
  };
}

/** A run's reference points and projections. The warnings say what is missing and why, and where the two disagree. */
export function adviceOf(run: Run, model: Model): ReportedAdvice {
  const advice = keptAdvice(run);
  if (advice) return asAdvised(run, model, advice);
  const { fit } = run;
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
  const missing = [referencePoints, projections].flatMap(({ result, note }) => (result || !note ? [] : note));
  return { referencePoints, projections, warnings: [...missing, ...disagreements] };
}
