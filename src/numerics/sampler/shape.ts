/**
 * A linear change of coordinates that a chain learns, so that its draws and their gradients have the same spread.
 * For a normal density that gives its covariance from however few
 * draws, so a good preconditioner is not spoilt. The last coordinates are learnt together, and the others one by one.
 */
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import type { Differentiable } from '../../tensor/index.js';
import { addScaled, multiplierOf } from '../dense.js';
import type { Point } from './leapfrog.js';

export interface Shape {
  scales: Float64Array;
  /** Multiplies the coordinates after those that have scales. */
  joint: number[][];
}

export function plainShape(size: number, joint: number): Shape {
  return { scales: new Float64Array(size - joint).fill(1), joint: Matrix.eye(joint).to2DArray() };
}

function multiplier({ scales, joint }: Shape): (vector: ArrayLike<number>, out: Float64Array) => Float64Array {
  const rows = joint.length;
  const times = rows > 0 && multiplierOf({ values: Float64Array.from(joint.flat()), rows, columns: rows });
  const last = new Float64Array(rows);
  return (vector, out) => {
    for (let axis = 0; axis < rows; axis++) last[axis] = vector[scales.length + axis];
    for (let axis = 0; axis < scales.length; axis++) out[axis] = vector[axis] * scales[axis];
    if (times) out.set(times(last), scales.length);
    return out;
  };
}

export interface Reshaped extends Differentiable {
  /** The position in the target's own coordinates. */
  original(position: Float64Array): Float64Array;
  /** The way back. */
  restated(original: Float64Array): Float64Array;
}

export function reshaped(target: Differentiable, shape: Shape): Reshaped {
  const { scales, joint } = shape;
  const undone = {
    scales: scales.map((scale) => 1 / scale),
    joint: joint.length > 0 ? inverse(joint).to2DArray() : [],
  };
  const [forward, backward, back] = [shape, { scales, joint: new Matrix(joint).transpose().to2DArray() }, undone].map(
    multiplier,
  );
  const inner = new Float64Array(target.size);
  return {
    size: target.size,
    original: (position) => forward(position, new Float64Array(target.size)),
    restated: (original) => back(original, new Float64Array(target.size)),
    value: (position) => target.value(forward(position, inner)),
    valueAndGradient(position, gradient) {
      const value = target.valueAndGradient(forward(position, inner), gradient);
      backward(gradient, gradient);
      return value;
    },
  };
}

/** Gathers the variances of the first coordinates of some vectors, and the covariances of the others. */
class Spread {
  private count = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly products: Float64Array[];

  constructor({ scales, joint }: Shape) {
    this.sums = new Float64Array(scales.length + joint.length);
    this.squares = new Float64Array(scales.length);
    this.products = joint.map((_, row) => new Float64Array(row + 1));
  }

  add(vector: Float64Array): void {
    const first = this.squares.length;
    this.count++;
    addScaled(this.sums, 1, vector);
    for (let axis = 0; axis < first; axis++) this.squares[axis] += vector[axis] ** 2;
    this.products.forEach((sums, row) => addScaled(sums, vector[first + row], vector, first, row + 1));
  }

  private centred(sum: number, i: number, j: number): number {
    return this.count > 0 ? (sum - (this.sums[i] * this.sums[j]) / this.count) / this.count : 0;
  }

  variances(ridge: number): Float64Array {
    return this.squares.map((sum, axis) => this.centred(sum, axis, axis) + ridge);
  }

  covariance(ridge: number): Matrix {
    const first = this.squares.length;
    const matrix = Matrix.zeros(this.products.length, this.products.length);
    this.products.forEach((sums, i) =>
      sums.forEach((sum, j) => {
        const entry = this.centred(sum, first + i, first + j) + (i === j ? ridge : 0);
        matrix.set(i, j, entry).set(j, i, entry);
      }),
    );
    return matrix;
  }
}

/** The most that the sd of the gradient may be in any direction. One that is stiff in places would shorten every step. */
const steepest = 1.5;

/** R, such that R⁻¹·positions·R⁻ᵀ = Rᵀ·gradients·R, but for that limit. */
function balancing(positions: Matrix, gradients: Matrix): Matrix {
  const lower = new CholeskyDecomposition(gradients).lowerTriangularMatrix;
  const product = lower.transpose().mmul(positions).mmul(lower);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(product, { assumeSymmetric: true });
  return solve(
    lower.transpose(),
    eigenvectorMatrix.mulRowVector(realEigenvalues.map((value) => Math.min(value ** 0.25, steepest))),
  );
}

export interface ShapeLearner {
  /** Takes a point in the coordinates of the present shape. */
  visit(point: Point): void;
  /** The new shape. The fewer the trajectories, the less it differs from the old. */
  learn(trajectories: number): Shape;
}

export function shapeLearner(shape: Shape): ShapeLearner {
  const [positions, gradients] = [new Spread(shape), new Spread(shape)];
  return {
    visit({ position, gradient }) {
      positions.add(position);
      gradients.add(gradient);
    },
    learn(trajectories) {
      const { scales, joint } = shape;
      const [spreads, slopes] = [positions, gradients].map((spread) => spread.variances(1 / trajectories));
      const stretches = spreads.map((spread, axis) => (spread / slopes[axis]) ** 0.25);
      const ridge = joint.length / (4 * trajectories);
      return {
        scales: scales.map((scale, axis) => scale * stretches[axis]),
        joint:
          joint.length > 0
            ? new Matrix(joint).mmul(balancing(positions.covariance(ridge), gradients.covariance(ridge))).to2DArray()
            : [],
      };
    },
  };
}
