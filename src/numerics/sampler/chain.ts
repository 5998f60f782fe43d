import type { Differentiable } from '../../tensor/index.js';
import type { Random } from '../random.js';
import { stepSizeTuner, stretchesFrom, windowEnds } from './adaptation.js';
import { pointAt, transition, type Point, type Transition } from './nuts.js';

export interface ChainOptions {
  random: Random;
  warmup: number;
  draws: number;
  targetAcceptance: number;
  maxDepth: number;
  /** Is told the share of iterations that is done. */
  onProgress?: (done: number) => void;
}

export interface Draw extends Omit<Transition, 'point'> {
  position: Float64Array;
  potential: number;
}

export interface Chain {
  draws: Draw[];
  stepSize: number;
  /** With those of the warm-up. */
  gradients: number;
}

/** Until the scales are first learnt, long trajectories cost much and teach little. */
const earlyDepth = 6;

const times = (values: Float64Array, factors: Float64Array): Float64Array =>
  values.map((value, axis) => value * factors[axis]);

/** The target as a function of position / scales. */
function rescaled(target: Differentiable, scales: Float64Array): Differentiable {
  const inner = new Float64Array(target.size);
  function unscaled(position: ArrayLike<number>): Float64Array {
    for (let axis = 0; axis < inner.length; axis++) inner[axis] = position[axis] * scales[axis];
    return inner;
  }
  return {
    size: target.size,
    value: (position) => target.value(unscaled(position)),
    valueAndGradient(position, gradient) {
      const value = target.valueAndGradient(unscaled(position), gradient);
      for (let axis = 0; axis < gradient.length; axis++) gradient[axis] *= scales[axis];
      return value;
    },
  };
}

/** A standard normal draw, moved towards 0 until its density is about what a standard normal target would give it. */
function startingPoint(target: Differentiable, random: Random): Point {
  const centre = new Float64Array(target.size);
  const highest = target.value(centre) + target.size + 5;
  if (!Number.isFinite(highest)) throw new Error('The density is not finite where the chains start.');
  for (let position = centre.map(() => random.normal()); ; position = position.map((value) => value / 2)) {
    if (target.value(position) <= highest) return pointAt(target, position);
  }
}

/** Draws from the density exp(−target), which should be roughly standard normal: see `whitened`. */
export function runChain(target: Differentiable, options: ChainOptions): Chain {
  const { random, warmup, targetAcceptance, maxDepth, onProgress } = options;
  const scales = new Float64Array(target.size).fill(1);
  const scaled = rescaled(target, scales);
  let point = startingPoint(scaled, random);
  let [stepSize, gradients, iterations] = [target.size ** -0.25, 0, 0];

  function advance(depth: number): Transition {
    const result = transition(scaled, point, { random, stepSize, maxDepth: depth });
    point = result.point;
    gradients += result.steps;
    onProgress?.(++iterations / (warmup + options.draws));
    return result;
  }

  /** Tunes the step size, and gives the points that were visited. */
  function tune(length: number, depth: number): Point[] {
    const tuner = stepSizeTuner(stepSize, targetAcceptance);
    const visited = Array.from({ length }, () => {
      stepSize = tuner.update(advance(depth).acceptance);
      return point;
    });
    stepSize = tuner.settled();
    return visited;
  }

  let tuned = 0;
  for (const end of windowEnds(warmup)) {
    const stretches = stretchesFrom(tune(end - tuned, tuned === 0 ? Math.min(earlyDepth, maxDepth) : maxDepth));
    scales.set(times(scales, stretches));
    point = pointAt(
      scaled,
      point.position.map((value, axis) => value / stretches[axis]),
    );
    tuned = end;
  }
  tune(warmup - tuned, maxDepth);

  const draws = Array.from({ length: options.draws }, (): Draw => {
    const { point: drawn, ...statistics } = advance(maxDepth);
    return { ...statistics, position: times(drawn.position, scales), potential: drawn.potential };
  });
  return { draws, stepSize, gradients };
}
