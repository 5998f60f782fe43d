import { describe, expect, it } from 'vitest';
import { chancesOf } from '../../src/diagnostics/one-step/laws.js';
import { oneStepResiduals } from '../../src/diagnostics/one-step/one-step.js';
import { wholeFish } from '../../src/diagnostics/one-step/sequence.js';
import { fitSpec } from '../../src/estimate/index.js';
import { normalQuantile, studentShare, varianceQuantile } from '../../src/numerics/distributions.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { expectClose, smallModel, smallPool } from '../models.js';
import { everyKind, expectWhiteNoise, simulatedResiduals } from './one-step.js';

describe('distributions', () => {
  it("agree with R's", () => {
    expectClose([0.975, 1e-20].map(normalQuantile), [1.95996398454, -9.2623400898], 1e-9);
    expectClose(
      [studentShare(-2.5, 4), studentShare(0.3, 1.5), studentShare(-1.7, 300)],
      [0.033383272406, 0.599763901598, 0.0450836836576],
      1e-9,
    );
    expectClose([varianceQuantile(0.025, 30), varianceQuantile(0.975, 4)], [0.559692408852, 2.78582169547], 3e-3);
    const { below, at, above } = chancesOf({ kind: 'binomial', count: 40, trials: 60 }, Math.log(1 / 9), 1);
    expectClose([below, at, above], [1, 5.0963043158e-26, 2.9078128929e-27], 1e-9);
  });

  it('give a beta-binomial with shapes of 1 and 1 the same chance of every count', () => {
    const { below, at, above } = chancesOf({ kind: 'beta-binomial', count: 3, trials: 9 }, 0, 2);
    expectClose([below, at, above], [0.3, 0.1, 0.6]);
  });
});

it('fractional counts are rounded without bias, and whole ones are kept', () => {
  const random = randomStream(1);
  const draws = range(1, 4000).map(() => wholeFish([0.02, 0.55, 0, 0.43], 10, random));
  expect(new Set(draws.map(String))).toEqual(new Set(['1,5,0,4', '0,6,0,4', '0,5,0,5']));
  expect(total(draws.map(([first]) => first)) / 4000).toBeCloseTo(0.2, 1);
  expect(wholeFish([3 / 7, 0, 4 / 7], 7, random)).toEqual([3, 0, 4]);
});

describe('one-step-ahead residuals', () => {
  it.each([
    ['laplace', 1],
    ['filter', 1 + 1e-12],
  ])(
    'are those of the Kalman filter for an autoregression seen with noise, by the method %s',
    async (method, weight) => {
      const [sd, correlation, noise] = [0.5, 0.7, 0.3];
      const seen = [0.4, 0.9, -0.2, 0.1, -0.8, -0.5, 0.3, 1.1, 0.6, 0];
      const catchability = { value: 1e-3, deviations: { sd, correlation, integrated: true } };
      const spec = parseSpec(
        smallModel({
          recruitment: { snapper: smallPool({ curve: 'constant', steepness: undefined }) },
          fleets: {
            survey: { type: 'survey', observations: { index: { measure: 'recruits', catchability, weight } } },
          },
          data: {
            indices: seen.map((value, year) => ({
              fleet: 'survey',
              year: 2001 + year,
              value: Math.exp(value),
              sd: noise,
            })),
          },
        }),
      );
      let [mean, variance] = [0, sd ** 2];
      const expected = seen.map((value) => {
        const [error, whole] = [value - mean, variance + noise ** 2];
        mean = correlation * (mean + (variance / whole) * error);
        variance = (correlation ** 2 * variance * noise ** 2) / whole + sd ** 2;
        return error / Math.sqrt(whole);
      });
      const result = oneStepResiduals({ spec, fit: await fitSpec(spec, { hessian: false }) });
      expect(result.method).toBe(method);
      expectClose(
        result.series[0].points.map(({ residual }) => residual),
        expected,
        1e-7,
      );
    },
  );

  it.each([
    ['exact', false],
    ['filter', true],
  ])('of simulated data of every kind are white noise, by the method %s', async (method, integrated) => {
    const results = await simulatedResiduals(everyKind({ integrated }), 3);
    expect(results[0]).toMatchObject({ method, series: { length: 10 } });
    expectWhiteNoise(results);
  });

  it('follow their seed, and show samples that have too much weight', async () => {
    const [{ fitted }] = await simulatedResiduals(everyKind({ integrated: false }), 1);
    const ages = (seed, from = fitted) =>
      oneStepResiduals(from, { seed }).series.find(({ kind }) => kind === 'ageCompositions');
    expect(ages(5)).toEqual(ages(5));
    expect(ages(5).points).not.toEqual(ages(6).points);
    const spec = structuredClone(fitted.spec);
    spec.fleets.line.observations.ageCompositions = { sampleSizeMultiplier: 9 };
    expect(ages(5, { spec, fit: await fitSpec(spec, { hessian: false }) }).sdnr).toMatchObject({
      passed: false,
      value: expect.toSatisfy((value) => value > 2),
    });
  });
});
