/** The status, catch limits and verdict of one of several fits. */
import { baseAdviceOf } from '../../advice/committee/advice.js';
import type { Estimates } from '../../advice/warnings.js';
import { buildModel, type Model } from '../../model/model.js';
import type { AdviceSettings } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import { outcomeOf, trendsOf } from '../outcomes.js';
import type { Failure } from '../results.js';
import type { FittedSpec } from '../task.js';
import type { Benchmark } from '../verdict/benchmark.js';
import { adviceVerdictOf } from '../verdict/verdict.js';
import type { Appraisal, Headline } from './results.js';

/** A model's advice, or why it has none. */
export type Reckoning = { headline: Headline; benchmark: Benchmark } | { headline?: never; refusal: string };

/** The limits are those of `limitYear` if it is projected, and else of the first year in which they can be set. */
export function reckon(model: Model, fit: Estimates, settings: AdviceSettings, limitYear?: number): Reckoning {
  try {
    const { referencePoints, projections } = settings;
    const { benchmark, status, base, firstLimitYear } = baseAdviceOf(model, fit, { referencePoints, projections });
    const { year, spawningOutput, minimumRatio, fRatio, overfished, overfishing } = status;
    const [limits] = [limitYear, firstLimitYear].flatMap((wanted) => base.years.filter(({ year }) => year === wanted));
    const standing = { year, spawningOutput, minimumRatio, fRatio, overfished, overfishing };
    return {
      benchmark,
      headline: { benchmark: benchmark.label, ...standing, limitYear: limits.year, ofl: limits.ofl, abc: limits.abc },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { refusal: `It gives no status or limits. ${error.message}` };
  }
}

/** By default a fit is appraised under the settings in its model. */
export function appraise(
  name: string,
  fitted: FittedSpec,
  reckoning = reckon(buildModel(fitted.spec), fitted.fit, fitted.spec),
): Appraisal {
  const { fit } = fitted;
  const { checks } = adviceVerdictOf(fitted, { benchmark: reckoning.headline && reckoning.benchmark });
  const failed = checks.flatMap(({ outcome, finding }) => (outcome === 'failed' ? finding : []));
  return {
    name,
    ...outcomeOf(fit),
    parameterCount: fit.parameters.filter(({ status }) => status !== 'held').length,
    headline: reckoning.headline,
    doubts: reckoning.headline ? failed : [...failed, reckoning.refusal],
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
