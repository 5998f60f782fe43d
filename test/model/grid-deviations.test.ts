import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { peelSpec } from '../../src/diagnostics/retro/peel.js';
import { prepareDeviationDraws } from '../../src/diagnostics/simulation/simulate-deviations.js';
import { conditionsOf } from '../../src/model/conditions.js';
import { buildModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallFleet, smallModel, valuesOf } from '../models.js';

const values = { 2007: [0.3, -0.2], 2008: [0.1, 0.5], 2009: [-0.7, 0.3] };
const [sds, yearCorrelation, binCorrelation] = [[0.4, 0.7], 0.6, -0.3];
const deviating = (changes = {}) => {
  const ageDeviations = {
    from: 2007,
    to: 2009,
    bins: { from: 2, to: 3 },
    sd: sds,
    yearCorrelation,
    binCorrelation,
    values,
    ...changes,
  };
  return smallModel({ fleets: { line: smallFleet({ selectivity: { ageDeviations } }) } });
};

const cells = range(0, 2).flatMap((year) => [0, 1].map((bin) => ({ year, bin })));
const covariance = new Matrix(
  cells.map((a) =>
    cells.map(
      (b) =>
        sds[a.bin] *
        sds[b.bin] *
        yearCorrelation ** Math.abs(a.year - b.year) *
        binCorrelation ** Math.abs(a.bin - b.bin),
    ),
  ),
);

describe('deviations by year and age', () => {
  it('have the density of a multivariate normal', () => {
    const row = Matrix.rowVector(Object.values(values).flat());
    const squares = row.mmul(inverse(covariance)).mmul(row.transpose()).get(0, 0);
    const { objective } = valuesOf(deviating(), ({ objective }) => ({ objective }));
    expectClose(objective, [(squares + Math.log(determinant(covariance))) / 2]);
  });

  it('are simulated with that covariance', () => {
    const model = buildModel(parseSpec(deviating()));
    const [redraw, random] = [prepareDeviationDraws(model), randomStream(1)];
    const draws = range(1, 1500).map(() => redraw(Array(6).fill(0), random));
    for (const [a, b] of [
      [1, 1],
      [4, 4],
      [2, 3],
      [1, 3],
      [1, 5],
    ]) {
      const found = total(draws.map((draw) => draw[a] * draw[b])) / draws.length;
      expect(Math.abs(found - covariance.get(a, b))).toBeLessThan(0.04);
    }
  });

  it.each([
    [2008, {}, values[2008]],
    [2002, {}, [0, 0]],
    [2002, { before: 'mean' }, [-0.1, 0.2]],
    [2015, { after: 'nearest' }, values[2009]],
  ])('multiply selectivity in %i with %j', (year, changes, logs) => {
    const { take } = valuesOf(deviating(changes), ({ scope }) => ({
      take: conditionsOf(scope, year)[0].take(0, 'catch', 'numbers'),
    }));
    expectClose(take, [0, ...logs, 0, 0, 0].map(Math.exp));
  });

  it('lose the years that a retrospective peels', () => {
    const countIn = (peeled) => buildModel(parseSpec(peelSpec(parseSpec(deviating()), peeled))).parameters.length;
    expect([1, 2, 4].map(countIn)).toEqual([6, 4, 0]);
  });
});
