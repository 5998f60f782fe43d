/** What the verdict on a fit is made of. See docs/verdict.md. */

/** Each check, with what it asks in a reader's words. */
export const checkTitles = {
  convergence: 'Convergence',
  scale: 'The scale of the stock',
  recruitment: 'The stock-recruit curve',
  data: 'Slips in the data',
  residuals: 'Observations that the fit misses',
  benchmark: 'The benchmark',
  jitter: 'Jitter',
  retrospective: 'Retrospective',
  profile: 'Profiles',
  posterior: 'Posterior',
  bootstrap: 'Bootstrap',
  runsTests: 'Runs tests',
};

export interface CheckResult {
  outcome: 'passed' | 'failed' | 'not-run';
  /** What was seen, and for a failure what to do, in whole sentences. */
  finding: string;
}

/** Whether a fit can bear advice. */
export interface AdviceVerdict {
  /** Whether no check failed. */
  sound: boolean;
  checks: (CheckResult & { name: keyof typeof checkTitles })[];
}

export type WithVerdict<Result> = Result & { adviceVerdict: AdviceVerdict };

export const passed = (finding: string): CheckResult => ({ outcome: 'passed', finding });
export const failed = (finding: string): CheckResult => ({ outcome: 'failed', finding });
export const notRun = (finding: string): CheckResult => ({ outcome: 'not-run', finding });

/** To three significant digits. */
export const short = (value: number): number => Number(value.toPrecision(3));

const mostListed = 3;

/** The first few of some sentences, and the count of the rest. */
export function firstFew(sentences: readonly string[]): string {
  const more = sentences.length - mostListed;
  return [
    ...sentences.slice(0, mostListed),
    ...(more > 0 ? [`There ${more > 1 ? 'are' : 'is'} ${more} more.`] : []),
  ].join(' ');
}
