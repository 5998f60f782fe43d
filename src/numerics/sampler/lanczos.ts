import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { addScaled, dot } from '../dense.js';
import { randomStream } from '../random.js';

export interface Eigenpair {
  value: number;
  vector: Float64Array;
}

/** The eigenvalues at the ends of a symmetric operator's spectrum that are `wanted`, by Lanczos's method. */
export function outerEigenpairs(
  times: (vector: Float64Array) => Float64Array,
  { size, steps, wanted }: { size: number; steps: number; wanted: (value: number) => boolean },
): Eigenpair[] {
  const random = randomStream(1);
  const basis: Float64Array[] = [];
  const projected = Matrix.zeros(steps, steps);
  let next: Float64Array = new Float64Array(size).map(() => random.normal());
  for (let step = 0; step < steps; step++) {
    // Once is not enough against rounding error, where little is left of the vector.
    for (const earlier of [...basis, ...basis]) addScaled(next, -dot(next, earlier), earlier);
    const length = Math.sqrt(dot(next, next));
    basis.push(next.map((entry) => entry / length));
    next = times(basis[step]).map((entry) => entry + 1e-9 * random.normal());
    basis.forEach((earlier, place) => {
      const entry = dot(next, earlier);
      projected.set(place, step, entry).set(step, place, entry);
    });
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(projected, { assumeSymmetric: true });
  return realEigenvalues.flatMap((value, column) => {
    if (!wanted(value)) return [];
    const vector = new Float64Array(size);
    basis.forEach((each, row) => addScaled(vector, eigenvectorMatrix.get(row, column), each));
    return { value, vector };
  });
}
