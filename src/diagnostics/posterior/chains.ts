import { mean } from 'simple-statistics';
import { buildModel } from '../../model/model.js';
import { randomStream } from '../../numerics/random.js';
import { runChain } from '../../numerics/sampler/chain.js';
import { unwhiten, whitened, type Whitening } from '../../numerics/sampler/whitening.js';
import type { Spec } from '../../spec/spec.js';
import { compileObjective } from '../../tensor/index.js';
import { prepareDeriver } from '../quantities.js';
import type { Task } from '../task.js';
import type { Realisation } from '../uncertainty.js';
import { potentialOf, valuesAt, type Support } from './density.js';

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

export interface ChainInput extends SampleSettings {
  spec: Spec;
  support: Support;
  whitening: Whitening;
}

/** Replicate n is the nth chain. */
export const chainTask: Task<ChainInput, SampledChain> = ({ spec, support, whitening, seed, ...settings }) => {
  const model = buildModel(spec);
  const target = compileObjective(support.sampled.length, whitened(potentialOf(model, support), whitening));
  const { derive } = prepareDeriver(model, support.estimates);
  return async (chain, onProgress) => {
    const { stepSize, gradients, draws } = runChain(target, {
      ...settings,
      random: randomStream(seed, chain),
      onProgress,
    });
    return {
      stepSize,
      gradients,
      acceptance: mean(draws.map(({ acceptance }) => acceptance)),
      draws: draws.map(({ position, divergent, depth }) => {
        const values = valuesAt(model, support, unwhiten(whitening, position));
        return { divergent, treeDepth: depth, values, ...derive(values) };
      }),
    };
  };
};
