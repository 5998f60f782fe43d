/** The status, catch limits and verdict of one of several fits. */
import type { Estimates } from '../../advice/warnings.js';
import { buildModel, type Model } from '../../model/model.js';
import { groupBy } from '../../numerics/lists.js';
import type { AdviceSettings } from '../../spec/advice.js';
import { comparedAdvice } from '../compare-advice.js';
import { outcomeOf, trendsOf } from '../outcomes.js';
import type { ComparedAdvice, ComparedRun, Failure } from '../results.js';
import type { FittedSpec } from '../task.js';
import type { AdviceVerdict } from '../verdict/checks.js';
import { adviceVerdictOf } from '../verdict/verdict.js';
import { verdictInWords } from '../verdict/words.js';
import type { Appraisal, Headline } from './results.js';

/** A model's advice with its warnings, or else why it has none. */
export interface Reckoning {
  advice?: ComparedAdvice;
  warnings: string[];
}

/** The limits are those of `year`, if they can be set then. */
export function reckon(
  model: Model,
  fit: Estimates,
  { referencePoints, projections }: AdviceSettings,
  year?: number,
): Reckoning {
  const warnings: string[] = [];
  return {
    advice: comparedAdvice(model, fit, { settings: { referencePoints, projections }, year, warnings }),
    warnings,
  };
}

function headlineOf({ benchmark, status, limits: { year: limitYear, ofl, abc } }: ComparedAdvice): Headline {
  const { year, spawningOutput, minimumRatio, fRatio, overfished, overfishing } = status;
  return {
    benchmark: benchmark.label,
    year,
    spawningOutput,
    minimumRatio,
    fRatio,
    overfished,
    overfishing,
    limitYear,
    ofl,
    abc,
  };
}

const doubtsOf = (verdict?: AdviceVerdict): string[] => (verdict?.sound === false ? verdictInWords(verdict).lines : []);

/** A run of a comparison. */
export function appraisalOf({ name, converged, advice, adviceVerdict, trends }: ComparedRun): Appraisal {
  return { name, converged, headline: advice && headlineOf(advice), doubts: doubtsOf(adviceVerdict), trends };
}

/** By default a fit is appraised under the settings in its model. */
export function appraise(
  name: string,
  fitted: FittedSpec,
  reckoning = reckon(buildModel(fitted.spec), fitted.fit, fitted.spec),
): Appraisal {
  const { fit } = fitted;
  const { advice, warnings } = reckoning;
  const doubts = doubtsOf(adviceVerdictOf(fitted, { benchmark: advice?.benchmark }));
  return {
    name,
    ...outcomeOf(fit),
    parameterCount: fit.parameters.filter(({ status }) => status !== 'held').length,
    headline: advice && headlineOf(advice),
    doubts: advice ? doubts : [...doubts, ...warnings],
    warnings: advice && warnings,
    trends: trendsOf(fit),
  };
}

/** The appraisal of each name in turn. A replicate that failed has its place too. */
export function inOrder<Own extends Appraisal>(
  names: readonly string[],
  { finished, failures }: { finished: (Own & { replicate: number })[]; failures: Failure[] },
): (Appraisal & Partial<Own>)[] {
  return names.map((name, place) => {
    const { replicate, ...own } = finished.find((each) => each.replicate === place + 1) ?? {};
    const cause = failures.find((each) => each.replicate === place + 1)?.message;
    return (replicate ? own : { name, converged: false, doubts: [`The fit failed. ${cause}`] }) as Appraisal &
      Partial<Own>;
  });
}

/** One sentence for each doubt, with all the fits that share it. */
export function doubtWarnings(appraisals: readonly Appraisal[]): string[] {
  return [...new Set(appraisals.flatMap(({ doubts }) => doubts))].map((doubt) => {
    const names = appraisals.flatMap(({ name, doubts }) => (doubts.includes(doubt) ? `"${name}"` : []));
    const who =
      names.length === appraisals.length && names.length > 1 ? 'None of the fits can' : `${names.join(', ')} cannot`;
    return `${who} bear advice. ${doubt}`;
  });
}

/** The warnings of each fit's benchmarks and projection, but for those that an earlier fit had with other figures. */
export function adviceWarnings(appraisals: readonly Appraisal[]): string[] {
  const all = appraisals.flatMap(({ name, warnings = [] }) => warnings.map((warning) => ({ name, warning })));
  return [...groupBy(all, ({ warning }) => warning.replace(/[\d.,]+/g, '')).values()].map(
    ([{ name, warning }, ...others]) =>
      `"${name}"${others.length > 0 ? `, and likewise ${others.length} more` : ''}: ${warning}`,
  );
}

/** What a table says of a fit beside its figures, if anything. */
export function markOf({ converged, doubts, trends }: Appraisal): string | undefined {
  if (!trends) return 'failed';
  if (!converged) return 'not converged';
  return doubts.length > 0 ? 'in doubt' : undefined;
}

export function statusInWords({ headline, doubts }: Appraisal): string | undefined {
  if (!headline) return undefined;
  if (doubts.length > 0) return 'in doubt';
  const faults = [headline.overfished && 'overfished', headline.overfishing && 'overfishing'].filter(Boolean);
  return faults.join(', ') || 'neither';
}
