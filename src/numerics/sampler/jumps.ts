/**
 * Metropolis jumps between trajectories, for a few variables at a time. Where those lie on a bent ridge, a plateau or
 * several modes, trajectories creep, but a mixture that was fitted in the warm-up reaches any part in one move.
 */
import type { Differentiable } from '../../tensor/index.js';
import { addScaled, dot } from '../dense.js';
import type { Random } from '../random.js';
import { logDensity, standardised, unstandardised, type Component } from './mixture.js';

/** A variable that is `reader`·position. A move of 1 along `direction` adds 1 to it, and changes no other variable. */
export interface Axis {
  reader: Float64Array;
  direction: Float64Array;
}

/** Variables that jump together. */
export type Block = readonly Axis[];

export function valuesOf(block: Block, position: Float64Array): Float64Array {
  return Float64Array.from(block, ({ reader }) => dot(reader, position));
}

/** How one block jumps. */
export interface Proposal {
  /** Its place among the blocks. */
  block: number;
  /** Its weights add up to 1. */
  mixture: Component[];
  /** In each iteration. */
  tries: number;
}

export interface JumpOptions {
  blocks: readonly Block[];
  proposals: readonly Proposal[];
  random: Random;
  /** Is told of each fresh draw. */
  onDraw?: (block: number, accepted: boolean) => void;
}

/** The share of tries that are fresh draws from the mixture. The others go part of the way within one component. */
const freshShare = 0.7;

function drawn(weights: ArrayLike<number>, random: Random): number {
  let [place, left] = [0, random.uniform()];
  while (place < weights.length - 1 && (left -= weights[place]) >= 0) place++;
  return place;
}

/** Either kind of try leaves the mixture as it is, so it is accepted by the ratio of the density to the mixture. */
export function jump(target: Differentiable, start: Float64Array, options: JumpOptions): Float64Array {
  const { blocks, proposals, random, onDraw } = options;
  if (proposals.length === 0) return start;
  let [position, moved, potential] = [start.slice(), start.slice(), target.value(start)];
  for (const { block, mixture, tries } of proposals) {
    const shares = new Float64Array(mixture.length);
    let values = valuesOf(blocks[block], position);
    for (let count = 0; count < tries; count++) {
      const before = potential + logDensity(mixture, values, shares);
      const isFresh = random.uniform() < freshShare;
      const component = mixture[drawn(isFresh ? mixture.map(({ weight }) => weight) : shares, random)];
      const angle = isFresh ? Math.PI / 2 : random.uniform(0.2, 1);
      const white = standardised(component, values, values.slice());
      const next = unstandardised(
        component,
        white.map((entry) => Math.cos(angle) * entry + Math.sin(angle) * random.normal()),
      );
      moved.set(position);
      blocks[block].forEach(({ direction }, axis) => addScaled(moved, next[axis] - values[axis], direction));
      const there = target.value(moved);
      const after = there + logDensity(mixture, next, shares);
      const accepted = Number.isFinite(after) && Math.log(random.uniform()) < before - after;
      if (isFresh) onDraw?.(block, accepted);
      if (accepted) [position, moved, potential, values] = [moved, position, there, next];
    }
  }
  return position;
}
