/** The factorisation and inverse of a Hessian of order 2,000, against ml-matrix. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { cholesky, invertFactor } from '../src/numerics/cholesky.js';
import { processorSeconds } from './timing.js';

const size = 2000;

export default async function benchmark(): Promise<void> {
  const values = Float64Array.from(
    { length: size ** 2 },
    (_, i) => 1 / (1 + Math.abs(Math.floor(i / size) - (i % size))),
  );
  const matrix = Matrix.from1DArray(size, size, values);
  let factor: Float64Array = values;
  const ours = processorSeconds(() => (factor = cholesky(values, size) as Float64Array));
  const inverse = processorSeconds(() => invertFactor(factor, size));
  const theirs = processorSeconds(() => new CholeskyDecomposition(matrix));
  const ratio = (theirs / ours).toFixed(1);
  console.log(
    `Cholesky of order ${size}: ${ours.toFixed(2)} s, ${ratio} times as fast as ml-matrix (${theirs.toFixed(2)} s).`,
  );
  console.log(`The inverse from the factor: ${inverse.toFixed(2)} s.`);
}
