export interface StepSizeTuner {
  /** Takes the acceptance of the last transition, and gives the step size to try next. */
  update(acceptance: number): number;
  /** The step size to keep. */
  settled(): number;
}

/** Stochastic approximation of the log step. It settles on a mean in which the later steps count for more. */
export function stepSizeTuner(initial: number, targetAcceptance: number): StepSizeTuner {
  let [count, logStep, meanLogStep] = [0, Math.log(initial), Math.log(initial)];
  return {
    update(acceptance) {
      count++;
      logStep += ((acceptance - targetAcceptance) / Math.sqrt(1 - targetAcceptance)) * count ** -0.6;
      meanLogStep += ((logStep - meanLogStep) * 2) / (count + 1);
      return Math.exp(logStep);
    },
    settled: () => Math.exp(meanLogStep),
  };
}
