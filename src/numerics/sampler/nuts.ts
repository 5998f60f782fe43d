/** One transition of the no-U-turn sampler (Hoffman and Gelman 2014), with multinomial draws (Betancourt 2017). */
import type { Differentiable } from '../../tensor/index.js';
import { dot } from '../dense.js';
import type { Random } from '../random.js';
import { energyOf, plus, stepFrom, type Point, type State } from './leapfrog.js';

export interface Transition {
  point: Point;
  /** The mean probability of accepting a point of the trajectory. A step that had to be halved counts as 0. */
  acceptance: number;
  depth: number;
  gradients: number;
  /** The energy ran away: the trajectory met a curve too sharp for its shortest step. */
  divergent: boolean;
}

export interface TransitionOptions {
  random: Random;
  stepSize: number;
  maxDepth: number;
  /** Is shown each point that the trajectory reaches. */
  visit?: (point: Point) => void;
}

/** A stretch of trajectory, with its ends in the order in which they were reached. */
interface Tree {
  first: State;
  last: State;
  momentumSum: Float64Array;
  logWeight: number;
  chosen: Point;
}

const divergentEnergy = 1000;

/** On the log scale. A point that could hardly be drawn says nothing of the density's shape. */
const leastVisitedWeight = -5;

function logSum(a: number, b: number): number {
  return Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** Whether two neighbouring trees turn back: as a whole, or either one with the nearest point of the other. */
function turnsBack(older: Tree, newer: Tree): boolean {
  const turns = (ends: State[], sums: Float64Array[]): boolean =>
    ends.some(({ momentum }) => dot(momentum, sums[0]) + dot(momentum, sums[1]) <= 0);
  return (
    turns([older.first, newer.last], [older.momentumSum, newer.momentumSum]) ||
    turns([older.first, newer.first], [older.momentumSum, newer.first.momentum]) ||
    turns([older.last, newer.last], [older.last.momentum, newer.momentumSum])
  );
}

function joined(older: Tree, newer: Tree, takeNewer: boolean): Tree {
  return {
    first: older.first,
    last: newer.last,
    momentumSum: plus(older.momentumSum, newer.momentumSum),
    logWeight: logSum(older.logWeight, newer.logWeight),
    chosen: takeNewer ? newer.chosen : older.chosen,
  };
}

function leaf(state: State, logWeight: number): Tree {
  return { first: state, last: state, momentumSum: state.momentum, logWeight, chosen: state };
}

/** Doubles a trajectory in random directions until it turns back, and draws one of its points. */
export function transition(target: Differentiable, from: Point, options: TransitionOptions): Transition {
  const { random, stepSize, maxDepth } = options;
  const start = { ...from, momentum: from.position.map(() => random.normal()) };
  const startEnergy = energyOf(start);
  let [steps, gradients, accepted, divergent] = [0, 0, 0, false];

  /** The 2^depth points beyond an end, or nothing if they diverge or turn back among themselves. */
  function grow(end: State, depth: number, step: number): Tree | undefined {
    if (depth === 0) {
      const { state, halvings, gradients: spent } = stepFrom(target, end, step);
      steps++;
      gradients += spent;
      if (!state) return undefined;
      const logWeight = startEnergy - energyOf(state);
      if (halvings === 0) accepted += Math.min(1, Math.exp(logWeight));
      if (logWeight > leastVisitedWeight) options.visit?.(state);
      divergent = logWeight < -divergentEnergy;
      return divergent ? undefined : leaf(state, logWeight);
    }
    const older = grow(end, depth - 1, step);
    const newer = older && grow(older.last, depth - 1, step);
    if (!older || !newer || turnsBack(older, newer)) return undefined;
    return joined(older, newer, random.uniform() < 1 / (1 + Math.exp(older.logWeight - newer.logWeight)));
  }

  let tree = leaf(start, 0);
  let [depth, step, turned] = [0, stepSize, false];
  while (depth < maxDepth && !turned) {
    if (random.uniform() < 0.5) [tree, step] = [{ ...tree, first: tree.last, last: tree.first }, -step];
    const newer = grow(tree.last, depth, step);
    if (!newer) break;
    depth++;
    turned = turnsBack(tree, newer);
    // Favouring the newer half moves the draw further from the start, and keeps the target.
    tree = joined(tree, newer, random.uniform() < Math.exp(newer.logWeight - tree.logWeight));
  }
  return { point: tree.chosen, acceptance: accepted / steps, depth, gradients, divergent };
}
