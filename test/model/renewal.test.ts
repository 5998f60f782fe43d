import { Matrix, EigenvalueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { equilibriumRecruits } from '../../src/model/equilibrium/sustained-recruits.js';
import { medianRecruits } from '../../src/model/recruitment/stock-recruit.js';
import { randomStream } from '../../src/numerics/random.js';
import { compileFunction, constant, contract, exp, neg, ones, reshape } from '../../src/tensor/index.js';

/** R / R0 and the curve's answer to its spawn, for a matrix of spawn per recruit between sources. */
function renewal(curve: string, spawnings: number, pools: number, capped = false) {
  const size = spawnings * pools;
  const recruitment = Object.fromEntries(
    Array.from({ length: pools }, (_, pool) => [pool, { curve, spawningHabitat: 'reef' }]),
  );
  return compileFunction({ matrix: size ** 2, logAlpha: pools }, ({ matrix, logAlpha }) => {
    const shape = curve === 'ricker' ? { beta: ones([pools]), gamma: logAlpha } : { beta: exp(neg(logAlpha)) };
    const cap = capped ? constant(Array(pools).fill(1)) : undefined;
    const curves = {
      ...shape,
      cap,
      recruits: ones([spawnings, pools]),
      peakRecruits: ones([pools]),
      spawn: ones([pools]),
    };
    const spawn = reshape(matrix, [size, size]);
    const recruits = equilibriumRecruits({ spec: { recruitment } }, { spawn }, curves);
    const depletion = reshape(contract('ij,j->i', spawn, reshape(recruits, [size])), recruits.shape);
    return { recruits, renewed: medianRecruits(curves, depletion) };
  });
}

const shapes = [
  [1, 1],
  [3, 1],
  [1, 3],
  [2, 2],
];

describe.each(['beverton-holt', 'ricker'])('equilibrium recruits under %s', (curve) => {
  it.each(shapes)(
    'renew themselves, and are 0 only past collapse, with %i spawnings and %i pools',
    (spawnings, pools) => {
      const size = spawnings * pools;
      const random = randomStream(4, `${curve} ${spawnings} ${pools}`);
      for (const capped of [false, true]) {
        const compiled = renewal(curve, spawnings, pools, capped);
        for (let trial = 0; trial < 400; trial++) {
          const logAlpha = Array.from({ length: pools }, () =>
            Math.exp(random.uniform(-3, curve === 'ricker' ? 1.1 : 2.5)),
          );
          const straying = Math.exp(random.uniform(-8, -1));
          const survival = Array.from({ length: size }, () => Math.exp(random.uniform(-4, 0.5)) / spawnings);
          const matrix = Array.from({ length: size ** 2 }, (_, place) => {
            const [to, from] = [Math.floor(place / size), place % size];
            return survival[from] * random.uniform(0.6, 1) * (to % pools === from % pools ? 1 : straying);
          });
          const { recruits, renewed } = compiled.run({ matrix, logAlpha });
          const context = JSON.stringify({ matrix, logAlpha, capped });
          expect(Math.max(...recruits.map((value, place) => Math.abs(value - renewed[place]))), context).toBeLessThan(
            1e-9,
          );

          const atOrigin = Matrix.from1DArray(
            size,
            size,
            matrix.map((entry, place) => entry * Math.exp(logAlpha[Math.floor(place / size) % pools])),
          );
          const growth = Math.max(...new EigenvalueDecomposition(atOrigin).realEigenvalues);
          expect(Math.max(...recruits) > 0, context).toBe(growth > 1);
        }
      }
    },
  );
});
