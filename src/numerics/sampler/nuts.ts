/** One transition of the no-U-turn sampler (Hoffman and Gelman 2014), with multinomial draws (Betancourt 2017). */
import type { Differentiable } from '../../tensor/index.js';
import { addScaled, dot } from '../dense.js';
import type { Random } from '../random.js';

/** A position, with the potential (the negative log density) and its gradient there. */
export interface Point {
  position: Float64Array;
  potential: number;
  gradient: Float64Array;
}

export interface Transition {
  point: Point;
  /** The mean probability of accepting a point of the trajectory. */
  acceptance: number;
  depth: number;
  /** Leapfrog steps, each one gradient. */
  steps: number;
  /** The energy ran away: the trajectory met a curve too sharp for its step. */
  divergent: boolean;
}

export interface TransitionOptions {
  random: Random;
  stepSize: number;
  maxDepth: number;
}

interface State extends Point {
  momentum: Float64Array;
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

export function pointAt(target: Differentiable, position: Float64Array): Point {
  const gradient = new Float64Array(position.length);
  return { position, gradient, potential: target.valueAndGradient(position, gradient) };
}

function plus(base: Float64Array, addend: Float64Array, factor = 1): Float64Array {
  const result = base.slice();
  addScaled(result, factor, addend);
  return result;
}

function leapfrog(target: Differentiable, from: State, step: number): State {
  const momentum = plus(from.momentum, from.gradient, -step / 2);
  const point = pointAt(target, plus(from.position, momentum, step));
  addScaled(momentum, -step / 2, point.gradient);
  return { ...point, momentum };
}

function energyOf({ potential, momentum }: State): number {
  const energy = potential + dot(momentum, momentum) / 2;
  return Number.isFinite(energy) ? energy : Infinity;
}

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

/** Doubles a trajectory in random directions until it turns back, and draws one of its points. The mass is 1. */
export function transition(target: Differentiable, from: Point, options: TransitionOptions): Transition {
  const { random, stepSize, maxDepth } = options;
  const start = { ...from, momentum: from.position.map(() => random.normal()) };
  const startEnergy = energyOf(start);
  let [steps, accepted, divergent] = [0, 0, false];

  /** The 2^depth points beyond an end, or nothing if they diverge or turn back among themselves. */
  function grow(end: State, depth: number, step: number): Tree | undefined {
    if (depth === 0) {
      const state = leapfrog(target, end, step);
      const logWeight = startEnergy - energyOf(state);
      steps++;
      accepted += Math.min(1, Math.exp(logWeight));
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
  return { point: tree.chosen, acceptance: accepted / steps, depth, steps, divergent };
}
