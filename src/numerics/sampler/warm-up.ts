/** The part of a chain that finds the bulk of the density, and learns its shape and where its blocks reach. */
import type { Differentiable } from '../../tensor/index.js';
import type { Random } from '../random.js';
import { travel, type ChainOptions, type ChainState } from './chain.js';
import { jump, valuesOf, type Proposal } from './jumps.js';
import { plus, type Point } from './leapfrog.js';
import { proposalsFrom, thinned, type Survey } from './proposals.js';
import { plainShape, reshaped, shapeLearner } from './shape.js';
import { stepSizeTuner } from './step-size.js';

export interface WarmUpOptions extends Omit<ChainOptions, 'proposals' | 'settling' | 'draws'> {
  iterations: number;
  /** How many coordinates, the last, are so far from normal that their correlations must be learnt. */
  joint: number;
}

export interface WarmUp extends ChainState {
  /** By block. */
  surveys: Survey[];
  gradients: number;
}

/** Where the windows end, as shares of the warm-up. After each, the shape and the jumps are learnt anew. */
const windowEnds = [0.08, 0.18, 0.32, 0.5, 0.72, 1];

/** A shorter warm-up tunes the step size alone. */
const leastToLearn = 40;

/** Until the shape is first learnt, long trajectories cost much and teach little. */
const earlyDepth = 6;

/** One point in so many along the trajectories is learnt from, as neighbours say much the same. */
const thinning = 4;

/** The surveys keep points from no more trajectories than this. */
const mostSurveyed = 400;

/** A standard normal draw, moved towards 0 until its density is about what a standard normal target would give it. */
function startingPosition(target: Differentiable, random: Random): Float64Array {
  const centre = new Float64Array(target.size);
  const highest = target.value(centre) + target.size + 5;
  if (!Number.isFinite(highest)) throw new Error('The density is not finite where the chains start.');
  for (let position = centre.map(() => random.normal()); ; position = position.map((value) => value / 2)) {
    if (target.value(position) <= highest) return position;
  }
}

/** For the density exp(−target), which should be roughly standard normal: see `unwhitened`. */
export function warmUp(target: Differentiable, options: WarmUpOptions): WarmUp {
  const { random, iterations, targetAcceptance, blocks, onProgress } = options;
  const surveys = blocks.map((block): Survey => ({
    points: [],
    meanSquaredMoves: new Float64Array(block.length),
    tried: 0,
    accepted: 0,
  }));
  let proposals: Proposal[] = [];
  let shape = plainShape(target.size, options.joint);
  let position = startingPosition(target, random);
  let [stepSize, gradients, done, visits] = [target.size ** -0.25, 0, 0, 0];

  function onDraw(block: number, accepted: boolean): void {
    surveys[block].tried++;
    surveys[block].accepted += Number(accepted);
  }

  function runWindow(end: number): void {
    const [isFirst, length] = [done === 0, end - done];
    const [shaped, learner] = [reshaped(target, shape), shapeLearner(shape)];
    const tuner = stepSizeTuner(stepSize, targetAcceptance);
    const maxDepth = isFirst ? Math.min(earlyDepth, options.maxDepth) : options.maxDepth;
    for (const survey of surveys) {
      survey.meanSquaredMoves.fill(0);
      survey.tried = survey.accepted = 0;
    }

    function visit(point: Point): void {
      if (++visits % thinning !== 0) return;
      learner.visit(point);
      if ((isFirst && 2 * done < end) || done % Math.ceil(iterations / mostSurveyed) !== 0) return;
      const original = shaped.original(point.position);
      blocks.forEach((block, place) => surveys[place].points.push(valuesOf(block, original)));
    }

    while (done < end) {
      const from = jump(target, position, { blocks, proposals, random, onDraw });
      const draw = travel(shaped, from, { random, stepSize, maxDepth, visit });
      position = draw.position;
      stepSize = tuner.update(draw.acceptance);
      gradients += draw.gradients;
      const move = plus(position, from, -1);
      surveys.forEach(({ meanSquaredMoves }, block) =>
        valuesOf(blocks[block], move).forEach((moved, axis) => (meanSquaredMoves[axis] += moved ** 2 / length)),
      );
      done++;
      onProgress?.(done / iterations);
    }
    stepSize = tuner.settled();
    if (iterations >= leastToLearn) shape = learner.learn(length);
    if (end < iterations) proposals = proposalsFrom([surveys], random);
  }

  for (const share of iterations < leastToLearn ? [1] : windowEnds) runWindow(Math.round(share * iterations));
  const kept = surveys.map((survey) => ({ ...survey, points: thinned(survey.points) }));
  return { position, stepSize, shape, gradients, surveys: kept };
}
