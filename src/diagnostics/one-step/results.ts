export interface OneStepPoint {
  year: number;
  season?: number;
  month?: number;
  /** The row of its table, from 1. */
  sample: number;
  group?: string;
  /** The age, or the lower edge of the bin. */
  bin?: number;
  lengthFrom?: number;
  lengthTo?: number;
  /** Standard normal, and independent of all others, if the model is right. */
  residual: number;
}

export interface OneStepSeries {
  kind: string;
  fleet: string;
  method?: string;
  quantity?: string;
  /** For ages within a range of lengths that covers under half of the length bins. */
  conditional?: true;
  mean: number;
  /** The sd of the residuals, and the interval that holds it 95% of the time if the model is right. They need five residuals. */
  sdnr?: { value: number; lower: number; upper: number; passed: boolean };
  points: OneStepPoint[];
}

/** One-step-ahead residuals: each observation against what the model expects from those before it. */
export interface OneStepResult {
  /** `exact` without random effects. With them, a `laplace` approximation for each observation, or a `filter`. */
  method: 'exact' | 'laplace' | 'filter';
  /** Of the draws that counts need. */
  seed: number;
  /** Why the method is not the usual one, or why there are no residuals. */
  note?: string;
  series: OneStepSeries[];
}
