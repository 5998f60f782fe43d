/**
 * A bounded quasi-Newton search in rounds. Each round probes the curvature afresh and takes limited-memory BFGS steps
 * with that as their preconditioner. The first rounds probe cheaply. Once they have cost a good part of what the whole
 * Hessian would, a round probes all of it, and its steps are Newton's.
 */
import { dot } from '../dense.js';
import { searchLine } from './line-search.js';
import { preconditionerOf, type Block } from './preconditioner.js';
import { probeCurvature, probePlan, without } from './probes.js';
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
  /** It also ends once ten steps together gain less than this. */
  leastGain?: number;
  maxIterations: number;
  /** The Hessian among some variables, from an earlier search, to steer the first round. */
  guide?: Block;
  /** When to turn to the whole Hessian: `at-once` from a start near the minimum, `late` for a rough one. Default: `soon`. */
  newton?: 'at-once' | 'soon' | 'late';
  /** The same problem, for probing, if its own gradients are too rough to take differences of. */
  precise?: BoundedProblem;
  /** Asked before each step and each probe. The search ends when it says no. */
  proceed?: (best: Iterate, iterations: number) => Promise<boolean>;
}

export interface Minimum extends Iterate {
  iterations: number;
}

/** The steps that BFGS remembers. */
const memory = 40;

/** The whole Hessian is probed once the cheap rounds have cost this many times as much. */
const patience = { soon: 0.4, late: 2 };

/** With fewer variables than this, every round probes the whole Hessian, and with more than that, none. */
const fewVariables = 100;
const mostVariables = 5000;

/** The search gives up after this many rounds in a row that lower neither the value nor the gradient. */
const maxStalls = 3;

class Search {
  best: Iterate;
  private readonly secants = new Secants(memory);
  /** At the start and after each step. */
  private readonly values: number[];
  private readonly reach: Float64Array;
  private ended: boolean;

  constructor(
    private readonly problem: BoundedProblem,
    private readonly options: MinimiseOptions,
  ) {
    this.best = iterateAt(problem, options.start);
    this.values = [this.best.value];
    this.reach = new Float64Array(options.start.length);
    this.ended = this.best.value === Infinity;
  }

  get iterations(): number {
    return this.values.length - 1;
  }

  readonly proceed = async (): Promise<boolean> => {
    const { tolerance, leastGain = -Infinity, maxIterations, proceed } = this.options;
    this.ended ||=
      isLevel(this.problem, this.best, tolerance) ||
      this.iterations >= maxIterations ||
      (this.values.at(-11) ?? Infinity) - this.best.value < leastGain ||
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
  const { precise, newton = 'soon' } = options;
  const size = options.start.length;
  const cheap = probePlan(size, problem.series);
  const search = new Search(problem, options);
  let { guide } = options;
  const budget = size * (newton === 'late' ? patience.late : patience.soon);
  let spentCheaply = newton === 'at-once' ? Infinity : 0;
  for (let stalls = 0; stalls < maxStalls && (await search.proceed()); guide = undefined) {
    const { best: before, iterations, proceed } = search;
    const isWhole: boolean =
      !guide && size <= mostVariables && (stalls > 0 || spentCheaply >= budget || size < fewVariables);
    const plan = isWhole ? probePlan(size) : without(cheap, guide?.places ?? []);
    const at = precise ? iterateAt(precise, before.point) : before;
    const curvature = await probeCurvature(precise ?? problem, at, { ...plan, proceed });
    if (!curvature) break;

    const probes = plan.singles.length + plan.groups.length;
    // A round is long enough to repay its probes. A step with a whole Hessian costs several gradients.
    const count = 15 + (isWhole || guide ? size / 10 : probes / 2);
    await search.takeSteps(preconditionerOf({ ...curvature, ...guide }), { count, afresh: isWhole });
    spentCheaply = isWhole ? 0 : spentCheaply + probes + search.iterations - iterations;
    stalls = hasGained(problem, before, search.best) ? 0 : stalls + 1;
  }
  return { ...search.best, iterations: search.iterations };
}
