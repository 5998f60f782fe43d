/**
 * A bounded quasi-Newton search in rounds. Each round probes the curvature afresh and takes limited-memory BFGS steps
 * with that as their preconditioner. Most rounds probe cheaply, and keep what the steps before them have learnt. When
 * they are slow, a round probes the whole Hessian, and its steps are Newton's.
 */
import { dot } from '../dense.js';
import { searchLine } from './line-search.js';
import { preconditionerOf, type Block } from './preconditioner.js';
import { curvatureFrom, probeCurvature, probePlan, without } from './probes.js';
import {
  isLevel,
  iterateAt,
  leaves,
  noiseOf,
  pressed,
  reachOf,
  steepest,
  type BoundedProblem,
  type Iterate,
} from './problem.js';
import { Secants, type Preconditioner } from './secants.js';

export interface MinimiseOptions {
  /** Within the bounds. */
  start: Float64Array;
  /** The search ends once the largest gradient is below this. */
  tolerance: number;
  /** It also ends once this says so, of the best point and of what the last ten steps together gained. */
  isEnough?: (best: Iterate, gain: number) => boolean;
  maxIterations: number;
  /** The Hessian among some variables, from an earlier search, to steer the first rounds. */
  guide?: Block;
  /** The same problem, for probing, if its own gradients are too rough to take differences of. */
  precise?: BoundedProblem;
  /** The Hessian at a point, or one near it, where that costs less than probes. The search ends if there is none. */
  hessianAt?: (point: Float64Array) => Promise<Float64Array | undefined>;
  /** Asked before each step and each probe. The search ends when it says no. */
  proceed?: (best: Iterate, iterations: number) => Promise<boolean>;
}

export interface Minimum extends Iterate {
  iterations: number;
}

/** The steps that BFGS remembers. With many variables, each of them costs a good part of a gradient. */
const memoryFor = (size: number): number => Math.round(Math.min(150, Math.max(40, 30_000 / size)));

/**
 * The whole Hessian is probed once the cheap rounds have cost this many times as much, far from the minimum and near it.
 * An earlier search's Hessian is kept until the steps that it has steered cost a share of a new one.
 */
const patience = { far: 2, near: 0.25, guided: 0.5 };

/** The minimum is near when ten steps together gain less than this. */
const smallGain = 0.02;

/** The most steps that a round takes on account of its probes. */
const longestRound = 120;

/** The steps that a Hessian steers, if it is supplied. */
const stepsOnHessian = 10;

/** With fewer variables than this, every round probes the whole Hessian, and with more than that, none. */
const fewVariables = 30;
const mostVariables = 5000;

/** The search gives up after this many rounds in a row that lower neither the value nor the gradient. */
const maxStalls = 3;

class Search {
  best: Iterate;
  private readonly secants: Secants;
  /** At the start and after each step. */
  private readonly values: number[];
  private readonly reach: Float64Array;
  private ended: boolean;

  constructor(
    private readonly problem: BoundedProblem,
    private readonly options: MinimiseOptions,
  ) {
    this.best = iterateAt(problem, options.start);
    this.secants = new Secants(memoryFor(options.start.length));
    this.values = [this.best.value];
    this.reach = new Float64Array(options.start.length);
    this.ended = this.best.value === Infinity;
  }

  get iterations(): number {
    return this.values.length - 1;
  }

  /** Of the last ten steps. */
  get gain(): number {
    return (this.values.at(-11) ?? Infinity) - this.best.value;
  }

  readonly proceed = async (): Promise<boolean> => {
    const { tolerance, isEnough, maxIterations, proceed } = this.options;
    this.ended ||=
      isLevel(this.problem, this.best, tolerance) ||
      this.iterations >= maxIterations ||
      isEnough?.(this.best, this.gain) ||
      (await proceed?.(this.best, this.iterations)) === false;
    return !this.ended;
  };

  /** A variable on a bound is kept there if the gradient or the step points outwards. */
  private step(precondition: Preconditioner): Iterate | undefined {
    const { problem, best: from } = this;
    const blocked = pressed(problem, from);
    for (;;) {
      const direction = this.secants.direction(from.gradient, blocked, precondition);
      const count = blocked.length;
      for (let i = 0; i < direction.length; i++) if (leaves(problem, from.point, i, direction[i])) blocked.push(i);
      if (blocked.length > count) continue;
      if (!(dot(direction, from.gradient) < 0)) return undefined;
      return searchLine(problem, { from, direction, reach: reachOf(problem, from.point, this.reach) });
    }
  }

  /** Takes up to `count` steps. `afresh` forgets the earlier ones, which a whole Hessian supersedes. */
  async takeSteps(precondition: Preconditioner, { count, afresh }: { count: number; afresh: boolean }): Promise<void> {
    if (afresh) this.secants.clear();
    for (let steps = 0; steps < count && (await this.proceed()); steps++) {
      const next = this.step(precondition);
      if (next) {
        this.secants.add(this.best, next);
        this.best = next;
        this.values.push(next.value);
      } else if (this.secants.size > 0) this.secants.clear();
      else return;
    }
  }
}

function hasGained(problem: BoundedProblem, before: Iterate, after: Iterate): boolean {
  const isLower = before.value - after.value > 100 * noiseOf(after.value);
  return isLower || steepest(problem, after).slope < steepest(problem, before).slope / 2;
}

export async function minimise(problem: BoundedProblem, options: MinimiseOptions): Promise<Minimum> {
  const { precise, hessianAt } = options;
  const size = options.start.length;
  const cheap = probePlan(size, problem.series);
  const search = new Search(problem, options);
  let { guide } = options;
  let spentCheaply = 0;
  let stalls = 0;
  while (stalls < maxStalls && (await search.proceed())) {
    const { best: before, iterations, proceed } = search;
    if (hessianAt && !guide) {
      const hessian = await hessianAt(before.point);
      if (!hessian) break;
      const precondition = preconditionerOf(curvatureFrom(problem, before, hessian));
      await search.takeSteps(precondition, { count: stepsOnHessian, afresh: true });
      stalls = hasGained(problem, before, search.best) ? 0 : stalls + 1;
      continue;
    }
    const budget = size * (search.gain < smallGain ? patience.near : patience.far);
    const isWhole: boolean =
      !guide && size <= mostVariables && (stalls > 0 || spentCheaply >= budget || size < fewVariables);
    const plan = isWhole ? probePlan(size) : without(cheap, guide?.places ?? []);
    const at = precise ? iterateAt(precise, before.point) : before;
    const curvature = await probeCurvature(precise ?? problem, at, { ...plan, proceed });
    if (!curvature) break;

    const probes = plan.singles.length + plan.groups.length;
    // A round is long enough to repay its probes. Newton's steps need fewer, and cost more.
    const count = 15 + (guide ? size / 10 : 0) + Math.min(isWhole ? probes / 3 : 3 * probes, longestRound);
    await search.takeSteps(preconditionerOf({ ...curvature, ...guide }), { count, afresh: isWhole });
    spentCheaply = isWhole ? 0 : spentCheaply + probes + search.iterations - iterations;
    stalls = hasGained(problem, before, search.best) ? 0 : stalls + 1;
    if (stalls > 0 || hessianAt || spentCheaply >= size * patience.guided) guide = undefined;
  }
  return { ...search.best, iterations: search.iterations };
}
