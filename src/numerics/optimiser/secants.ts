import { addScaled, blankVector, dot } from '../dense.js';
import type { Iterate } from './problem.js';

/** Multiplies a vector, in place, by an estimate of the inverse Hessian of the variables that are not blocked. */
export type Preconditioner = (vector: Float64Array, blocked: readonly number[]) => void;

interface Secant {
  step: Float64Array;
  /** Of the gradient, over that step. */
  change: Float64Array;
  product: number;
}

/** The latest steps, which correct a preconditioner as in limited-memory BFGS. */
export class Secants {
  private readonly secants: Secant[] = [];
  /** Forgotten ones, whose memory is used again. */
  private readonly spare: Secant[] = [];

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.secants.length;
  }

  clear(): void {
    this.spare.push(...this.secants.splice(0));
  }

  add(from: Iterate, to: Iterate): void {
    const { length } = to.point;
    const { step, change } = this.spare.pop() ?? { step: new Float64Array(length), change: new Float64Array(length) };
    for (let i = 0; i < length; i++) {
      step[i] = to.point[i] - from.point[i];
      change[i] = to.gradient[i] - from.gradient[i];
    }
    const product = dot(step, change);
    (product > 0 ? this.secants : this.spare).push({ step, change, product });
    if (this.secants.length > this.capacity) this.spare.push(this.secants.shift()!);
  }

  /** The quasi-Newton step from a gradient, with the blocked variables kept still. */
  direction(gradient: Float64Array, blocked: readonly number[], precondition: Preconditioner): Float64Array {
    const vector = blankVector(gradient.length);
    addScaled(vector, -1, gradient);
    const keepStill = (): void => blocked.forEach((place) => (vector[place] = 0));
    // A step that owed much of its curvature to variables that are now blocked says little about the others.
    const usable = this.secants.filter(({ step, change, product }) => {
      return Math.abs(blocked.reduce((sum, place) => sum + step[place] * change[place], 0)) < 0.1 * product;
    });
    const weights = blankVector(usable.length);
    keepStill();
    for (let k = usable.length - 1; k >= 0; k--) {
      weights[k] = dot(usable[k].step, vector) / usable[k].product;
      addScaled(vector, -weights[k], usable[k].change);
      keepStill();
    }
    precondition(vector, blocked);
    usable.forEach(({ step, change, product }, k) => {
      keepStill();
      addScaled(vector, weights[k] - dot(change, vector) / product, step);
    });
    keepStill();
    return vector;
  }
}
