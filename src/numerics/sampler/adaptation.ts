/** What a chain learns in its warm-up: a step size, and a scale for each coordinate. */
import { sampleVariance } from 'simple-statistics';
import type { Point } from './nuts.js';

export interface StepSizeTuner {
  /** Takes the acceptance of the last transition, and gives the step size to try next. */
  update(acceptance: number): number;
  /** The step size to keep. */
  settled(): number;
}

/** Dual averaging, with the constants of Hoffman and Gelman (2014). */
export function stepSizeTuner(initial: number, targetAcceptance: number): StepSizeTuner {
  const [shrinkage, delay, decay] = [0.05, 10, 0.75];
  let [count, meanShortfall, meanLogStep] = [0, 0, Math.log(initial)];
  return {
    update(acceptance) {
      count++;
      meanShortfall += (targetAcceptance - acceptance - meanShortfall) / (count + delay);
      const logStep = Math.log(2 * initial) - (Math.sqrt(count) * meanShortfall) / shrinkage;
      meanLogStep += (logStep - meanLogStep) * count ** -decay;
      return Math.exp(logStep);
    },
    settled: () => Math.exp(meanLogStep),
  };
}

/** The iterations after which the scales are learnt anew. The last part of the warm-up tunes the step size alone. */
export function windowEnds(warmup: number): number[] {
  return warmup < 50 ? [] : [0.15, 0.35, 0.75].map((share) => Math.round(share * warmup));
}

/**
 * The factor by which to stretch each coordinate: (variance of the draws / variance of their gradients)^¼. Where the
 * target is normal and uncorrelated this is its sd from however few draws, so a good preconditioner is not spoilt.
 */
export function stretchesFrom(points: readonly Point[]): Float64Array {
  return points[0].position.map((_, axis) => {
    const spread = sampleVariance(points.map(({ position }) => position[axis]));
    const stretch = (spread / sampleVariance(points.map(({ gradient }) => gradient[axis]))) ** 0.25;
    return stretch > 0 && Number.isFinite(stretch) ? stretch : 1;
  });
}
