import { mean, median } from 'simple-statistics';
import { buildModel, type Model } from '../../model/model.js';
import { randomStream } from '../../numerics/random.js';
import { runChain } from '../../numerics/sampler/chain.js';
import type { Proposal } from '../../numerics/sampler/jumps.js';
import { proposalsFrom } from '../../numerics/sampler/proposals.js';
import { warmUp, type WarmUp } from '../../numerics/sampler/warm-up.js';
import { axisOf, unwhitened } from '../../numerics/sampler/whitening.js';
import type { Spec } from '../../spec/spec.js';
import { compileObjective, constant } from '../../tensor/index.js';
import { prepareDeriver } from '../quantities.js';
import type { Task } from '../task.js';
import type { Realisation } from '../uncertainty.js';
import { curveBlocks } from './coordinates.js';
import { potentialOf, type Support } from './density.js';
import type { Preconditioner } from './preconditioner.js';

export interface SampleSettings {
  seed: number;
  warmup: number;
  draws: number;
  targetAcceptance: number;
  maxDepth: number;
}

export interface PosteriorDraw extends Realisation {
  divergent: boolean;
  treeDepth: number;
}

export interface SampledChain {
  stepSize: number;
  acceptance: number;
  gradients: number;
  draws: PosteriorDraw[];
}

export interface WarmUpInput extends SampleSettings, Preconditioner {
  spec: Spec;
  support: Support;
}

export interface ChainInput extends WarmUpInput {
  starts: Omit<WarmUp, 'surveys'>[];
  proposals: Proposal[];
}

/** However many chains there are, so that more can be added later. */
export const warmUpCount = 4;

/** The correlations of the parameters that are neither yearly F nor deviations are learnt, up to so many. */
const mostJoint = 300;

/** The end of the warm-up, which each chain runs once the jumps are pooled. */
const settlingOf = (warmup: number): number => Math.ceil(warmup / 8);

function targetOf(model: Model, { support, powers, whitening }: WarmUpInput) {
  const { sampled } = support;
  const potential = potentialOf(model, support);
  const numbers = sampled.filter((place) => model.parameters[place].role === 'number');
  return {
    target: compileObjective(sampled.length, (white) => potential(unwhitened(whitening, white), constant(powers))),
    joint: Math.min(mostJoint, numbers.length),
    blocks: curveBlocks(model, numbers).map((places) =>
      places.map((place) => axisOf(whitening, sampled.indexOf(place))),
    ),
  };
}

export const warmUpTask: Task<WarmUpInput, WarmUp> = (input) => {
  const { seed, warmup, targetAcceptance, maxDepth } = input;
  const { target, joint, blocks } = targetOf(buildModel(input.spec), input);
  const settings = { joint, blocks, targetAcceptance, maxDepth, iterations: warmup - settlingOf(warmup) };
  return async (replicate, onProgress) =>
    warmUp(target, { ...settings, random: randomStream(seed, `warm-up ${replicate}`), onProgress });
};

/** Every chain can jump to whatever any of the warm-ups found, and starts with their median step. */
export function chainInput(input: WarmUpInput, warmUps: readonly WarmUp[]): ChainInput {
  const stepSize = median(warmUps.map((each) => each.stepSize));
  return {
    ...input,
    starts: warmUps.map(({ position, shape, gradients }) => ({ position, stepSize, shape, gradients })),
    proposals: proposalsFrom(
      warmUps.map(({ surveys }) => surveys),
      randomStream(input.seed, 'jumps'),
    ),
  };
}

/** Replicate n is the nth chain. The chains take the warm-ups in turn, and go on from where those ended. */
export const chainTask: Task<ChainInput, SampledChain> = (input) => {
  const { seed, warmup, targetAcceptance, maxDepth, starts, proposals } = input;
  const model = buildModel(input.spec);
  const { target, blocks } = targetOf(model, input);
  const settings = { blocks, proposals, targetAcceptance, maxDepth, draws: input.draws, settling: settlingOf(warmup) };
  const { derive } = prepareDeriver(model, input.support.estimates);
  return async (chain, onProgress) => {
    const start = starts[(chain - 1) % starts.length];
    const { stepSize, gradients, draws } = runChain(target, start, {
      ...settings,
      random: randomStream(seed, chain),
      onProgress,
    });
    return {
      stepSize,
      gradients: gradients + (chain <= starts.length ? start.gradients : 0),
      acceptance: mean(draws.map(({ acceptance }) => acceptance)),
      draws: draws.map(({ position, divergent, depth }) => {
        const values = target.watch(position);
        return { divergent, treeDepth: depth, values, ...derive(values) };
      }),
    };
  };
};
