/** What `sensitivity` returns. See docs/sensitivity.md. */
import type { Spec } from '../../spec/spec.js';
import type { BatchResult, Outcome, Trends } from '../results.js';

/** A fit's status and catch limits, in the model's units. A ratio is left out where its benchmark is 0. */
export interface Headline {
  /** What they stand on, in words: `F at 30% SPR`. */
  benchmark: string;
  /** Of SSB and status. */
  year: number;
  spawningOutput: number;
  /** SSB over the MSST. */
  minimumRatio?: number;
  /** F current over the MFMT. */
  fRatio?: number;
  overfished: boolean;
  overfishing: boolean;
  /** Of the OFL and the ABC. */
  limitYear: number;
  ofl: number;
  abc: number;
}

/** One of several fits that are set side by side. */
export interface Appraisal extends Partial<Outcome> {
  name: string;
  converged: boolean;
  parameterCount?: number;
  /** Absent, with a doubt that says why, if the fit failed or gives no advice. */
  headline?: Headline;
  /** Why the fit cannot bear advice: the checks of the verdict that failed. */
  doubts: string[];
  /** Those of its benchmarks and its projection. */
  warnings?: string[];
  trends?: Trends;
}

export interface SensitivityRun extends Appraisal {
  description?: string;
}

export interface Skipped {
  name: string;
  reason: string;
}

/** `sensitivity.json` */
export interface SensitivityResult extends BatchResult, Pick<Spec, 'units' | 'reporting'> {
  /** What every status and limit stands on, in words. */
  benchmarks: string;
  /** The base run first. */
  runs: SensitivityRun[];
  /** Those of the usual set that the model has no use for. */
  skipped: Skipped[];
}
