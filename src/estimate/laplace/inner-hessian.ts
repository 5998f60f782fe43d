/** H, the Hessian of a joint objective in its random effects: its factor, and the slopes of its determinant. */
import { addScaled } from '../../numerics/dense.js';
import {
  findPattern,
  isComplete,
  isDense,
  readMatrix,
  seedOf,
  type Pattern,
  type Product,
} from '../../numerics/sparse/pattern.js';
import type { CompiledObjective } from '../../tensor/index.js';

/** The fits of one compiled model with the same random effects share their pattern. */
const patterns = new WeakMap<CompiledObjective, { key: string; pattern: Pattern }>();

export class InnerHessian {
  private pattern: Pattern;
  private matrix: Float64Array;
  private factor: Float64Array;
  private readonly work: Record<'v' | 'w' | 'product' | 'part', Float64Array>;

  /** `random` lists places in a point. Those that act on each other should be near each other in the list. */
  constructor(
    private readonly joint: CompiledObjective,
    private readonly random: readonly number[],
    start: Float64Array,
  ) {
    const [v, w, product] = Array.from({ length: 3 }, () => new Float64Array(joint.size));
    this.work = { v, w, product, part: new Float64Array(random.length) };
    const known = patterns.get(joint);
    // A correlation of exactly 0 would hide entries whose slopes are not 0.
    const general = start.map((value, place) => value || (2 + Math.sin(place)) / 40);
    this.pattern =
      known?.key === random.join()
        ? known.pattern
        : this.patternAt(Number.isFinite(joint.value(general)) ? general : start);
    this.matrix = new Float64Array(this.pattern.envelope.length);
    this.factor = this.matrix.slice();
  }

  /** The products that one reading of H takes. */
  get colours(): number {
    return this.pattern.colours.length;
  }

  private spread(part: Float64Array, into: Float64Array): Float64Array {
    for (let i = 0; i < part.length; i++) into[this.random[i]] = part[i];
    return into;
  }

  /** The joint Hessian times a change of the random effects. It is overwritten by the next. */
  timesChange(point: Float64Array, change: Float64Array): Float64Array {
    this.joint.hessianTimes(point, this.spread(change, this.work.v), this.work.product);
    return this.work.product;
  }

  private productAt(point: Float64Array): Product {
    const { random, work } = this;
    return (vector) => {
      const product = this.timesChange(point, vector);
      for (let i = 0; i < random.length; i++) work.part[i] = product[random[i]];
      return work.part;
    };
  }

  private patternAt(point: Float64Array, known?: Pattern): Pattern {
    const pattern = findPattern(this.random.length, this.productAt(point), known);
    patterns.set(this.joint, { key: this.random.join(), pattern });
    return pattern;
  }

  /** Reads H at a point. If `isChecked`, a pattern that has lost an entry is first widened. */
  read(point: Float64Array, { isChecked = false } = {}): void {
    const times = this.productAt(point);
    readMatrix(this.pattern, times, this.matrix);
    if (!isChecked || !this.matrix.every(Number.isFinite) || isComplete(this.pattern, this.matrix, times)) return;
    this.pattern = this.patternAt(point, this.pattern);
    this.matrix = readMatrix(this.pattern, times);
    this.factor = this.matrix.slice();
  }

  /**
   * Factors H, with `damping` times the size of its diagonal added. It gives the first random effect at which that is not
   * positive definite, as its place in their list, or else −1.
   */
  factorise(damping = 0): number {
    const { factor } = this;
    const { envelope } = this.pattern;
    factor.set(this.matrix);
    for (let i = 0; damping > 0 && i < envelope.size; i++) {
      factor[envelope.placeOf(i, i)] += damping * (1 + Math.abs(factor[envelope.placeOf(i, i)]));
    }
    return envelope.factor(factor);
  }

  /** Multiplies a vector over the random effects, in place, by H⁻¹. */
  readonly solve = (vector: Float64Array): void => this.pattern.envelope.solve(this.factor, vector);

  halfLogDeterminant(): number {
    return this.pattern.envelope.halfLogDeterminant(this.factor);
  }

  /**
   * The gradient of ½·log det H in all parameters, at the point where it was factored. That is ½·Σ H⁻¹ᵢⱼ·∇Hᵢⱼ, over the
   * entries of each colour in turn. For a dense H it is cheaper as ½·Σ zᵀ·∇H·z, over the columns z of L⁻ᵀ.
   */
  determinantGradient(point: Float64Array): Float64Array {
    const { joint, pattern, factor } = this;
    const { v, w, product, part } = this.work;
    const gradient = new Float64Array(joint.size);
    const inverse = isDense(pattern) ? undefined : new Float64Array(factor.length);
    if (inverse) pattern.envelope.invert(factor, inverse);
    for (const colour of pattern.colours) {
      seedOf(colour, part);
      if (!inverse) pattern.envelope.solveUpper(factor, part);
      this.spread(part, v);
      if (inverse) {
        w.fill(0);
        for (let k = 0; k < colour.rows.length; k++) w[this.random[colour.rows[k]]] = inverse[colour.places[k]];
      }
      joint.curvatureGradient(point, v, inverse ? w : v, product);
      addScaled(gradient, 0.5, product);
    }
    return gradient;
  }
}
