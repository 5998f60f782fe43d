import { addScaled, dot } from '../dense.js';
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

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.secants.length;
  }

  clear(): void {
    this.secants.length = 0;
  }

  add(from: Iterate, to: Iterate): void {
    const step = to.point.slice();
    const change = to.gradient.slice();
    addScaled(step, -1, from.point);
    addScaled(change, -1, from.gradient);
    const product = dot(step, change);
    if (!(product > 0)) return;
    if (this.secants.push({ step, change, product }) > this.capacity) this.secants.shift();
  }

  /** The quasi-Newton step from a gradient, with the blocked variables kept still. */
  direction(gradient: Float64Array, blocked: readonly number[], precondition: Preconditioner): Float64Array {
    const vector = gradient.map((slope) => -slope);
    const keepStill = (): void => blocked.forEach((place) => (vector[place] = 0));
    // A step that owed much of its curvature to variables that are now blocked says little about the others.
    const usable = this.secants.filter(({ step, change, product }) => {
      return Math.abs(blocked.reduce((sum, place) => sum + step[place] * change[place], 0)) < 0.1 * product;
    });
    const weights = new Float64Array(usable.length);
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
