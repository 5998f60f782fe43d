/**
 * The Laplace approximation: L(θ) = f(û, θ) + ½·log det H, where û minimises the joint objective f over the random
 * effects and H is its Hessian in them (Skaug and Fournier 2006). It leaves out −½·log 2π for each random effect, as f
 * leaves out +½·log 2π in the density of each.
 */
import { addScaled, dot, entriesAt } from '../../numerics/dense.js';
import type { CompiledObjective, Differentiable } from '../../tensor/index.js';
import { InnerHessian } from './inner-hessian.js';
import { ModeFinder, type InnerFailure } from './mode.js';

/** The Hessians that the inner problem may take: from the starting values, and from an earlier mode. */
const patience = { cold: 300, warm: 30 };

/** Later searches do not start from the mode of a point that is this much worse than the one before it. */
const mostRise = 10;

/**
 * Where H turns singular, L falls without end. That shows as a slope of ½·log det H beyond this, both over one standard
 * deviation of the random effects and in the fixed effect in which L is steepest. A small sd alone can give the first.
 */
const mostSlope = 300;

function placeOfLargest(values: Float64Array): number {
  return values.reduce((best, value, place) => (Math.abs(value) > Math.abs(values[best]) ? place : best), 0);
}

/**
 * A function of all the parameters that depends on the fixed effects alone. The random effects of the first point start
 * the inner problem, and after that an earlier mode does. Where the inner problem fails, the value is NaN.
 */
export class Marginal implements Differentiable {
  readonly size: number;
  readonly hessian: InnerHessian;
  /** The latest failure, and the evaluations since. */
  failure?: InnerFailure & { since: number };
  private readonly finder: ModeFinder;
  private anchor?: { effects: Float64Array; value: number };
  /** The point at which the Hessian is factored, if that is a mode. */
  private solved?: { point: Float64Array; value: number; gradient?: Float64Array };
  private readonly isRandom: Uint8Array;

  /** `random` lists places in a point, in order of time, so that the Hessian is banded if it can be. */
  constructor(
    private readonly joint: CompiledObjective,
    readonly random: readonly number[],
    start: Float64Array,
  ) {
    this.size = joint.size;
    this.hessian = new InnerHessian(joint, random, start);
    this.finder = new ModeFinder(joint, random, this.hessian);
    this.isRandom = new Uint8Array(joint.size);
    for (const place of random) this.isRandom[place] = 1;
  }

  /** To be called when the joint objective is given other data. */
  forget(): void {
    this.solved = undefined;
    if (this.anchor) this.anchor.value = Infinity;
  }

  private fail(failure: InnerFailure): undefined {
    this.failure = { ...failure, since: 0 };
    return undefined;
  }

  private solve(x: ArrayLike<number>, anchor = this.anchor): Marginal['solved'] {
    const { random, isRandom } = this;
    if (this.solved?.point.every((value, place) => isRandom[place] || value === x[place])) return this.solved;
    this.solved = undefined;
    const point = Float64Array.from(x);
    anchor?.effects.forEach((effect, i) => (point[random[i]] = effect));
    const failure = this.finder.find(point, anchor ? patience.warm : patience.cold);
    if (failure) return this.fail(failure);
    if (this.failure) this.failure.since++;
    const value = this.joint.value(point) + this.hessian.halfLogDeterminant();
    if (!anchor || value < anchor.value + mostRise) this.anchor = { effects: entriesAt(point, random), value };
    return (this.solved = { point, value });
  }

  /**
   * The point with its random effects at their mode, if they have one. `hessian` is then factored there. If an earlier mode
   * does not lead to it, the point's own random effects are tried.
   */
  modeAt(x: ArrayLike<number>): Float64Array | undefined {
    const own = { effects: entriesAt(x, this.random), value: Infinity };
    return (this.solve(x) ?? (this.anchor && this.solve(x, own)))?.point.slice();
  }

  /** The point of the latest evaluation, with its random effects at their mode. */
  readonly latest = (): Float64Array | undefined => this.solved?.point;

  value(x: ArrayLike<number>): number {
    return this.solve(x)?.value ?? NaN;
  }

  /** The gradient of ½·log det H as the mode follows the fixed effects: g − f″·H⁻¹·gᵤ, where g is that with the mode still. */
  private determinantSlopes(point: Float64Array): { slopes: Float64Array; pull: Float64Array; skew: number } {
    const slopes = this.hessian.determinantGradient(point);
    const own = entriesAt(slopes, this.random);
    const pull = own.slice();
    this.hessian.solve(pull);
    addScaled(slopes, -1, this.hessian.timesChange(point, pull));
    return { slopes, pull, skew: Math.sqrt(dot(own, pull)) };
  }

  /** The same at any point, with no inner problem, so that differences of it have no noise from one. */
  determinantSlopesAt(point: Float64Array): Float64Array | undefined {
    this.solved = undefined;
    this.hessian.read(point);
    const failed = this.hessian.factorise();
    if (failed < 0) return this.determinantSlopes(point).slopes;
    this.finder.forgetFactor();
    return this.fail({ cause: 'not-a-minimum', place: this.random[failed] });
  }

  valueAndGradient(x: ArrayLike<number>, gradient: Float64Array): number {
    const solved = this.solve(x);
    if (!solved) return gradient.fill(NaN)[0];
    if (!solved.gradient) {
      this.joint.valueAndGradient(solved.point, gradient);
      const { slopes, pull, skew } = this.determinantSlopes(solved.point);
      addScaled(gradient, 1, slopes);
      for (const place of this.random) gradient[place] = 0;
      solved.gradient = gradient.slice();
      const steepest = placeOfLargest(gradient);
      if (Math.min(skew, Math.abs(gradient[steepest]), slopes[steepest] * Math.sign(gradient[steepest])) > mostSlope) {
        this.fail({ cause: 'nearly-singular', place: this.random[placeOfLargest(pull)] });
      }
    }
    gradient.set(solved.gradient);
    return solved.value;
  }
}
