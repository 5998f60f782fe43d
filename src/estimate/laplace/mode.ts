/** The inner problem: the random effects at which a joint objective is least, while the fixed effects stay still. */
import { dot, entriesAt } from '../../numerics/dense.js';
import { searchLine } from '../../numerics/optimiser/line-search.js';
import { iterateAt, reachOf, steepest, type BoundedProblem, type Iterate } from '../../numerics/optimiser/problem.js';
import { Secants } from '../../numerics/optimiser/secants.js';
import type { Differentiable } from '../../tensor/index.js';
import type { InnerHessian } from './inner-hessian.js';

/** Why there is no mode, with the place of the random effect that shows it. */
export interface InnerFailure {
  cause: 'not-finite' | 'not-converged' | 'not-a-minimum' | 'nearly-singular';
  place: number;
}

/**
 * Distances from the mode, in standard deviations of the random effects. The determinant's error is in proportion, so
 * the search aims at the first. It accepts the second at once, and the third once rounding has stopped it twice.
 */
const distances = { aim: 1e-10, accepted: 1e-8, rounding: 1e-5 };

const memory = 12;

export class ModeFinder {
  /** Whether the Hessian holds a factor, perhaps of an earlier point, to steer by. */
  private hasFactor = false;
  private readonly secants = new Secants(memory);
  private readonly problem: BoundedProblem;
  private readonly point: Float64Array;

  constructor(
    joint: Differentiable,
    private readonly random: readonly number[],
    private readonly hessian: InnerHessian,
  ) {
    const slopes = new Float64Array(joint.size);
    this.point = new Float64Array(joint.size);
    const evaluate = (effects: Float64Array, gradient: Float64Array): number => {
      const value = joint.valueAndGradient(this.pointWith(effects), slopes);
      for (let i = 0; i < random.length; i++) gradient[i] = slopes[random[i]];
      return value;
    };
    const [lower, upper] = [-Infinity, Infinity].map((bound) => new Float64Array(random.length).fill(bound));
    this.problem = { evaluate, lower, upper };
  }

  /** To be called when the Hessian's factor has been spoilt. */
  forgetFactor(): void {
    this.hasFactor = false;
  }

  private pointWith(effects: Float64Array): Float64Array {
    for (let i = 0; i < effects.length; i++) this.point[this.random[i]] = effects[i];
    return this.point;
  }

  private stepFrom({ gradient }: Iterate): { direction: Float64Array; distance: number } {
    const direction = this.secants.direction(gradient, [], this.hessian.solve);
    return { direction, distance: Math.sqrt(Math.abs(dot(direction, gradient))) };
  }

  /** Quasi-Newton steps that the factor steers. Each costs one gradient, so they go on until they have cost a new factor. */
  private descend(start: Iterate): { best: Iterate; distance: number } {
    let [best, last] = [start, Infinity];
    for (let steps = 0; ; steps++) {
      const { direction, distance } = this.stepFrom(best);
      const isStill = distance < distances.aim || (distance < distances.accepted && distance > last / 2);
      const isSpent = steps >= Math.min(40, 10 + this.hessian.colours) * (distance < 1e-3 ? 2 : 1);
      const line = { from: best, direction, reach: reachOf(this.problem, best.point) };
      const next = isStill || isSpent ? undefined : searchLine(this.problem, line);
      if (!next) return { best, distance };
      this.secants.add(best, next);
      [best, last] = [next, distance];
    }
  }

  /** Factors the Hessian, damped as far as it must be. It gives the place at which the undamped one failed, or −1. */
  private refactor(): number {
    const failed = this.hessian.factorise();
    this.hasFactor = failed < 0;
    for (let damping = 1e-4; !this.hasFactor && damping < 1e7; damping *= 5) {
      this.hasFactor = this.hessian.factorise(damping) < 0;
    }
    return failed;
  }

  /** Moves the random effects of a point to their mode, where the Hessian is left factored. */
  find(point: Float64Array, mostHessians: number): InnerFailure | undefined {
    const { problem, random } = this;
    this.point.set(point);
    this.secants.clear();
    let best = iterateAt(problem, entriesAt(point, random));
    if (best.value === Infinity) {
      return {
        cause: 'not-finite',
        place:
          random[
            Math.max(
              0,
              best.gradient.findIndex((slope) => !Number.isFinite(slope)),
            )
          ],
      };
    }
    for (let count = 0, stops = 0; count < mostHessians && stops < 3; count++) {
      const before = best;
      let distance = Infinity;
      if (this.hasFactor) ({ best, distance } = this.descend(best));
      this.hessian.read(this.pointWith(best.point), { isChecked: distance < 1e-2 });
      this.secants.clear();
      const failed = this.refactor();
      if (!this.hasFactor) return { cause: 'not-finite', place: random[failed] };
      const left = this.stepFrom(best).distance;
      if (left < distances.rounding || (count > 0 && best === before)) stops++;
      const isReached = distance < 1e-2 && left < (stops > 1 ? distances.rounding : distances.accepted);
      if (isReached && failed >= 0) return { cause: 'not-a-minimum', place: random[failed] };
      if (isReached) return void point.set(this.point);
    }
    return { cause: 'not-converged', place: random[Math.max(0, steepest(problem, best).place)] };
  }
}
