import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { dispersionOf } from '../../src/diagnostics/francis.js';
import { prepareSimulator } from '../../src/diagnostics/simulation/simulate.js';
import { buildModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { crossCheck } from '../../src/spec/checks/index.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallModel, smallPool, smallStock, valuesOf } from '../models.js';

/** With M = log 2 the ages hold these shares. */
const shares = [1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 32];
const stock = smallStock({ naturalMortality: Math.LN2 });
const sampled = (settings, samples, rest = {}) =>
  smallModel({
    stocks: { snapper: stock },
    fleets: {
      survey: {
        type: 'survey',
        observations: { ageCompositions: { distribution: 'logistic-normal', sd: 2, ...settings } },
      },
    },
    data: {
      ageCompositions: samples.map((sample, place) => ({
        ...{ fleet: 'survey', year: 2001 + place, month: 1, sampleSize: 25, bins: range(1, 6) },
        ...sample,
      })),
    },
    ...rest,
  });
const objectiveOf = (model) => valuesOf(model, ({ comparisons: [{ objective }] }) => ({ objective })).objective[0];

/** ½·log det V + ½·wᵀV⁻¹w, for the log ratios w to the last bin and V = KCKᵀ (Francis 2014). */
function byMatrices(counts: number[], expected: number[], covariance: (one: number, other: number) => number) {
  const filled = [...counts.keys()].filter((bin) => counts[bin] > 0);
  const last = filled.pop();
  const errors = Matrix.columnVector(
    filled.map((bin) => Math.log(counts[bin] / counts[last]) - Math.log(expected[bin] / expected[last])),
  );
  const contrasts = new Matrix(
    filled.map((i) =>
      filled.map((j) => covariance(i, j) - covariance(i, last) - covariance(last, j) + covariance(last, last)),
    ),
  );
  return (Math.log(determinant(contrasts)) + errors.transpose().mmul(inverse(contrasts)).mmul(errors).get(0, 0)) / 2;
}

describe('the logistic-normal', () => {
  const full = [40, 31, 9, 12, 2, 6];
  const gappy = [0, 31, 9, 0, 0, 6];

  it.each([undefined, 0.7, -0.4])(
    'is the density of the log ratios of the filled bins, with ρ of %s',
    (correlation) => {
      const covariance = (size) => (i, j) => (4 / size) * (correlation ?? 0) ** Math.abs(i - j);
      const samples = [{ counts: full }, { counts: [0, 0, 3, 0, 0, 0] }, { counts: gappy, sampleSize: 9, weight: 2 }];
      expect(objectiveOf(sampled({ correlation }, samples))).toBeCloseTo(
        byMatrices(full, shares, covariance(25)) + 2 * byMatrices(gappy, shares, covariance(9)),
        9,
      );
    },
  );

  it('has no correlation between groups, and takes pooled tails as one bin', () => {
    const two = { stocks: { a: stock, b: stock }, recruitment: { a: smallPool(), b: smallPool() } };
    const sample = { groups: ['a', 'b'], counts: [...full, ...gappy] };
    const pooled = [1 / 2, 1 / 4, 1 / 8, 1 / 8];
    expect(objectiveOf(sampled({ correlation: 0.6, pooledLastBins: 2 }, [sample], two))).toBeCloseTo(
      byMatrices([40, 31, 9, 20, 0, 31, 9, 6], [...pooled, ...pooled], (i, j) =>
        i < 4 === j < 4 ? 0.16 * 0.6 ** Math.abs(i - j) : 0,
      ),
      9,
    );
  });

  it('is simulated with its covariance, and keeps its empty bins', () => {
    const spec = parseSpec(sampled({ sd: 0.5, correlation: 0.8 }, [{ counts: gappy }, { counts: full }]));
    const simulator = prepareSimulator(buildModel(spec));
    const random = randomStream(3);
    const draws = range(1, 4000).map(() => simulator.observe([], random).data.ageCompositions.map((row) => row.counts));
    const meanSquare = (valueOf) => total(draws.map((draw) => valueOf(draw) ** 2)) / draws.length;
    expect(draws[0][0].map((share) => share > 0)).toEqual(gappy.map((count) => count > 0));
    const ratio = meanSquare(([counts]) => Math.log(counts[2] / counts[5] / 4));
    expect(ratio / (2 * 0.01 * (1 - 0.8 ** 3))).toBeCloseTo(1, 1);

    const meanAge = (all) => total(all.map((share, age) => share * age));
    const ofOneFish = total(shares.map((share, age) => share * (age - meanAge(shares)) ** 2));
    const fitted = { logSd: [0.1], correlation: [0.8] };
    const variance = (dispersionOf(spec.data.ageCompositions[1], shares, { fitted, position: 0 }) * ofOneFish) / 25;
    expect(meanSquare(([, counts]) => meanAge(counts) - meanAge(shares)) / variance).toBeCloseTo(1, 1);
  });

  it.each([
    [{ sd: undefined }, /needs an `sd`/],
    [{ addedConstant: 1e-7 }, /outlier of each empty bin/],
    [{ correlation: 1 }, /under 1/],
    [{ distribution: 'multinomial' }, /sd has no effect/],
  ])('refuses %o', (settings, message) =>
    expect(() => parseSpec(sampled(settings, [{ counts: full }]))).toThrow(message),
  );

  it('warns of a sample that says nothing', () => {
    const { warnings } = crossCheck(parseSpec(sampled({}, [{ counts: [0, 0, 3, 0, 0, 0] }])));
    expect(warnings.map(({ message }) => message).join()).toMatch(/all its fish in one bin/);
  });
});
