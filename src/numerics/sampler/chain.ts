import type { Differentiable } from '../../tensor/index.js';
import { jump, type JumpOptions } from './jumps.js';
import { pointAt } from './leapfrog.js';
import { transition, type Transition, type TransitionOptions } from './nuts.js';
import { reshaped, type Reshaped, type Shape } from './shape.js';
import { stepSizeTuner } from './step-size.js';

/** Where a chain stands, and what it has learnt. */
export interface ChainState {
  position: Float64Array;
  stepSize: number;
  shape: Shape;
}

export interface ChainOptions extends Pick<JumpOptions, 'blocks' | 'proposals' | 'random'> {
  /** The iterations that tune the step size, and are discarded. */
  settling: number;
  draws: number;
  targetAcceptance: number;
  maxDepth: number;
  /** Is told the share of iterations that is done. */
  onProgress?: (done: number) => void;
}

export interface Draw extends Omit<Transition, 'point'> {
  position: Float64Array;
}

export interface Chain {
  draws: Draw[];
  stepSize: number;
  /** With those of the settling. */
  gradients: number;
}

/** Steps vary by this share, so that trajectories cannot keep coming full circle and missing their turn. */
const stepJitter = 0.1;

/** The settling sees little of the density, so it may only shorten the warm-up's step, and to no less than this share. */
const leastStepShare = 0.75;

/** One trajectory in the learnt coordinates, from and to a position in the target's own. */
export function travel(shaped: Reshaped, from: Float64Array, options: TransitionOptions): Draw {
  const stepSize = options.stepSize * options.random.uniform(1 - stepJitter, 1 + stepJitter);
  const { point, gradients, ...statistics } = transition(shaped, pointAt(shaped, shaped.restated(from)), {
    ...options,
    stepSize,
  });
  return { ...statistics, gradients: gradients + 1, position: shaped.original(point.position) };
}

/** Draws from the density exp(−target), from where a warm-up ended. An iteration is the jumps and then a trajectory. */
export function runChain(target: Differentiable, start: ChainState, options: ChainOptions): Chain {
  const { settling, onProgress } = options;
  const shaped = reshaped(target, start.shape);
  let { position, stepSize } = start;
  let [gradients, iterations] = [0, 0];

  function advance(): Draw {
    const draw = travel(shaped, jump(target, position, options), { ...options, stepSize });
    position = draw.position;
    gradients += draw.gradients;
    iterations++;
    onProgress?.(iterations / (settling + options.draws));
    return draw;
  }

  const tuner = stepSizeTuner(stepSize, options.targetAcceptance);
  while (iterations < settling) stepSize = tuner.update(advance().acceptance);
  stepSize = Math.max(leastStepShare * start.stepSize, Math.min(start.stepSize, tuner.settled()));
  const draws = Array.from({ length: options.draws }, advance);
  return { draws, stepSize, gradients };
}
