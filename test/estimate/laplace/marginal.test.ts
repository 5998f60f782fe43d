import { determinant, inverse, Matrix } from 'ml-matrix';
import { describe, expect, it, vi } from 'vitest';
import { simulateData } from '../../../src/diagnostics/simulation/simulate.js';
import { fitSpec, prepareFit } from '../../../src/estimate/index.js';
import { randomEffectsOf } from '../../../src/estimate/laplace/course.js';
import { Marginal } from '../../../src/estimate/laplace/marginal.js';
import { dot } from '../../../src/numerics/dense.js';
import { range } from '../../../src/numerics/lists.js';
import { minimise } from '../../../src/numerics/optimiser/minimise.js';
import { randomStream } from '../../../src/numerics/random.js';
import { parseSpec } from '../../../src/spec/parse.js';
import { add, compileObjective, mul, slice, sqrt, square, sub, sum } from '../../../src/tensor/index.js';
import { growth } from '../../advice/advise.js';
import { smallModel, smallPool, smallStock } from '../../models.js';
import { expectClose, finiteDifference, gradientAt } from '../../tensor/close.js';
import { countedStock, counts, fishPerRecruit, free, logR0, parameterOf } from '../models.js';

describe('a catchability that wanders, whose marginal is exactly normal', () => {
  const sd = 'fleets.count.observations.index.catchability.deviations.sd';
  const values = counts.map((count, year) => count * Math.exp(0.5 * Math.sin(year)));
  const logs = Matrix.columnVector(values.map((value) => Math.log(value / fishPerRecruit)));
  const wandering = (deviations) =>
    countedStock({ values, index: { catchability: { value: 1, deviations: { integrated: true, ...deviations } } } });

  /** The covariance of ε, which starts from 0, and that of the log counts. */
  function covariances(spread: number, correlation: number) {
    const effects = new Matrix(
      range(0, 9).map((i) => range(0, 9).map((j) => (j > i ? 0 : spread * correlation ** (i - j)))),
    );
    const process = effects.mmul(effects.transpose());
    return { process, whole: Matrix.eye(10).mul(0.04).add(process) };
  }

  it.each([
    [0, false],
    [0.6, false],
    [1, false],
    [0.6, true],
  ])(
    'has the generalised least squares of a correlation of %s (standardised: %s)',
    async (correlation, standardised) => {
      const fit = await fitSpec(wandering({ sd: 0.3, correlation, standardised }));
      const { process, whole } = covariances(0.3, correlation);
      const precision = inverse(whole);
      const mean = precision.mmul(logs).sum() / precision.sum();
      const residuals = logs.clone().sub(mean);
      const squares = residuals.transpose().mmul(precision).mmul(residuals).get(0, 0);
      expect(fit.objective).toBeCloseTo((squares + Math.log(determinant(whole))) / 2, 9);
      expect(parameterOf(fit, logR0).value).toBeCloseTo(mean, 6);
      expect(parameterOf(fit, logR0).standardError).toBeCloseTo(precision.sum() ** -0.5, 7);
      if (standardised) return;

      // Henderson's prediction error has the effects' own variance, and what they take from the mean's.
      const gain = process.mmul(precision);
      const own = process.clone().sub(gain.mmul(process)).diag();
      const errors = gain.sum('row').map((slope, year) => Math.sqrt(own[year] + slope ** 2 / precision.sum()));
      const effects = fit.parameters.filter(({ integrated }) => integrated);
      expectClose(
        effects.map(({ value }) => value),
        gain.mmul(residuals).to1DArray(),
        1e-6,
      );
      expectClose(
        effects.map(({ standardError }) => standardError),
        errors,
        1e-7,
      );
    },
  );

  it('finds the fixed effects that are confounded, and keeps the errors of the random ones', async () => {
    const deviations = { sd: 0.3, integrated: true };
    const open = await fitSpec(countedStock({ values, index: { catchability: free(1, { deviations }) } }));
    expect(open.verdict.confounded).toEqual([[logR0, 'fleets.count.observations.index.catchability']]);
    // Each effect has a share 0.09/0.13 of its residual from the mean, whose variance is 0.13/10.
    const variance = 0.09 - 0.09 ** 2 / 0.13 + (0.09 / 0.13) ** 2 * 0.013;
    expect(open.parameters.at(-1).standardError).toBeCloseTo(Math.sqrt(variance), 6);
  });

  it('reports its progress with the random effects at their mode', async () => {
    let time = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 1000));
    const reports = [];
    const onProgress = ({ values: now }) => now && reports.push(now);
    const fit = await fitSpec(wandering({ sd: free(1) }), { hessian: false, onProgress }).finally(() =>
      clock.mockRestore(),
    );
    const placeOf = (name) => fit.parameters.indexOf(parameterOf(fit, name));
    const first = fit.parameters.findIndex(({ integrated }) => integrated);
    const moved = reports.filter((now) => now[placeOf(sd)] !== 1);
    expect(moved.length).toBeGreaterThan(1);
    for (const now of moved) {
      const share = 1 / (1 + 0.04 / now[placeOf(sd)] ** 2);
      expect(now[first]).toBeCloseTo(share * (logs.get(0, 0) - now[placeOf(logR0)]), 8);
    }
  });

  it('estimates the variance of independent effects as that of the sample less that of the errors', async () => {
    const fit = await fitSpec(wandering({ sd: free(1) }));
    const variance = logs.variance({ unbiased: false });
    const { value, standardError } = parameterOf(fit, sd);
    expect(value).toBeCloseTo(Math.sqrt(variance - 0.04), 6);
    expect(standardError).toBeCloseTo((variance * Math.sqrt(2 / 10)) / (2 * value), 5);
  });
});

const kinds = [
  'recruitment',
  'split',
  'effort',
  'catchability',
  'selectivity',
  'ages',
  'mortality',
  'growth',
  'survival',
];

/** Two habitats and two seasons with simulated data, in which some kinds of deviations are integrated. */
function randomModel(seed: number) {
  const random = randomStream(2016, seed);
  const chance = () => random.normal() > 0;
  const chosen = kinds.filter((_, place) => place === seed % kinds.length || random.normal() > 0.9);
  const process = (kind, sd, own = { correlation: free(chance() ? 0 : 0.4) }) =>
    chosen.includes(kind) ? { sd: free(sd), integrated: true, ...own } : undefined;
  const wandering = (kind, value, sd, link = 'log') => {
    const deviations = process(kind, sd);
    return free(value, { deviations: deviations && { ...deviations, link, standardised: chance() } });
  };
  const onGrid = { yearCorrelation: free(0.3), binCorrelation: free(0) };
  const years = range(2001, 2010);
  const ages = range(1, 6);
  const compositions = chance() ? { distribution: 'dirichlet-multinomial', logTheta: free(1) } : {};
  const spec = parseSpec(
    smallModel({
      seasons: 2,
      habitats: ['east', 'west'],
      lengths: { bins: { from: 0, to: 80, width: 10 } },
      stocks: {
        snapper: smallStock({
          naturalMortality: wandering('mortality', 0.2, 0.2),
          growth: { ...growth, asymptoticLength: wandering('growth', 60, 0.05) },
          weight: { coefficient: 2e-5, exponent: 3 },
          survivalDeviations: process('survival', 0.1, onGrid),
        }),
      },
      recruitment: {
        snapper: smallPool({
          logR0: free(7),
          deviations: process('recruitment', 0.5, { correlation: free(0.2), biasCorrection: 'full' }),
          split: [{ habitat: 'east', logWeight: wandering('split', 0.2, 0.3, 'additive') }, { habitat: 'west' }],
        }),
      },
      fleets: {
        line: {
          habitats: ['east'],
          fishing: { method: 'effort', effort: wandering('effort', 0.3, 0.2) },
          selectivity: {
            age: { curve: 'logistic', midpoint: wandering('selectivity', 2, 0.15), slope: 1.5 },
            ageDeviations: process('ages', 0.2, { ...onGrid, bins: { from: 1, to: 3 } }),
          },
          observations: { ageCompositions: compositions },
        },
        trap: { habitats: ['west'], fishing: { method: 'catch' } },
        count: { type: 'survey', observations: { index: { catchability: wandering('catchability', 1, 0.2) } } },
      },
      data: {
        catches: years.flatMap((year) => [
          { fleet: 'line', year, unit: 'weight', value: 100, sd: 0.1 },
          ...[1, 2].map((season) => ({ fleet: 'trap', year, season, unit: 'weight', value: 40, sd: 0.05 })),
        ]),
        indices: years.map((year) => ({ fleet: 'count', year, value: 1, sd: 0.2 })),
        ageCompositions: years.map((year) => ({ fleet: 'line', year, sampleSize: 50, bins: ages, counts: ages })),
      },
    }),
  );
  return { spec: simulateData(spec, { random }).spec, random };
}

it.each(range(0, kinds.length - 1))('has the gradient of finite differences in random model %i', (seed) => {
  const { spec, random } = randomModel(seed);
  const { model, scale, objective } = prepareFit(spec);
  const point = scale.toSearch(model.parameters.map(({ start }) => start));
  const marginal = new Marginal(objective, randomEffectsOf({ model, free: [...point.keys()] }), point);
  const gradient = gradientAt(marginal, point);
  for (let turn = 0; turn < 2; turn++) {
    const direction = point.map(() => random.normal());
    const [slope] = finiteDifference((moved) => [marginal.value(moved)], point, direction, 2e-4);
    expectClose([dot(gradient, direction)], [slope], 1e-6);
  }
});

describe('an inner problem that fails', () => {
  /** 5·(θ − 1.5)² + (2 − θ)·u²/2 has no minimum in u from θ = 2 on. */
  function ridge() {
    const joint = compileObjective(2, (x) => {
      const [fixed, effect] = [slice(x, 0, 0, 1), slice(x, 0, 1, 1)];
      return sum(add(mul(5, square(sub(fixed, 1.5))), mul(sub(2, fixed), mul(0.5, square(effect)))));
    });
    return new Marginal(joint, [1], Float64Array.of(0, 1));
  }

  it('gives no number, and says why', () => {
    const marginal = ridge();
    expect(marginal.value([1, 1])).toBeCloseTo(1.25, 12);
    expect([marginal.value([2.5, 0]), ...gradientAt(marginal, [2.5, 0])]).toEqual([NaN, NaN, NaN]);
    expect(marginal.failure).toMatchObject({ place: 1 });
    expect(marginal.value([0, 0])).toBeCloseTo(11.25 + Math.log(2) / 2, 12);
  });

  it('shortens the step', async () => {
    // The mode is √(1.6 − θ), and the marginal is 5·(θ − 1.5)² where that exists.
    const joint = compileObjective(2, (x) => {
      const [fixed, effect] = [slice(x, 0, 0, 1), slice(x, 0, 1, 1)];
      return sum(add(mul(5, square(sub(fixed, 1.5))), mul(0.5, square(sub(effect, sqrt(sub(1.6, fixed)))))));
    });
    const marginal = new Marginal(joint, [1], Float64Array.of(1, 1));
    const problem = {
      evaluate: (x, gradient) => marginal.valueAndGradient(x, gradient),
      lower: Float64Array.of(-Infinity, -Infinity),
      upper: Float64Array.of(Infinity, Infinity),
    };
    const hessianAt = async () => Float64Array.of(1e-6, 0, 0, 1);
    const { point } = await minimise(problem, {
      start: Float64Array.of(1.45, 0),
      tolerance: 1e-9,
      maxIterations: 50,
      hessianAt,
    });
    expect(marginal.failure).toMatchObject({ cause: 'not-finite' });
    expect(point[0]).toBeCloseTo(1.5, 8);
  });

  /** Student's errors curve downwards far from an observation, and these two are as far on either side. */
  function twoMinds(sd) {
    const catchability = { value: 1, deviations: { from: 2001, to: 2001, sd, integrated: true } };
    const survey = (own) => ({
      type: 'survey',
      observations: { index: { measure: 'numbers', degreesOfFreedom: 3, catchability: own } },
    });
    const indices = Object.entries({ low: 500, high: 2000 }).map(([fleet, value]) => ({
      fleet,
      year: 2001,
      month: 1,
      value,
      sd: 0.1,
    }));
    return countedStock({
      pool: { logR0: Math.log(1000 / fishPerRecruit) },
      fleets: { low: survey(catchability), high: survey({ sameAs: 'fleets.low.observations.index.catchability' }) },
      data: { indices },
    });
  }
  const effect = 'fleets.low.observations.index.catchability.deviations.2001';

  it('is refused by name where there is no other point to go to', async () => {
    await expect(fitSpec(twoMinds(1))).rejects.toThrow(`their Hessian is not positive definite at ${effect}`);
  });

  it('is named in the verdict of a search that it stops', async () => {
    const fit = await fitSpec(twoMinds(free(0.2)));
    expect(fit.converged).toBe(false);
    expect(fit.verdict.message).toMatch(new RegExp(`The inner problem.*Hessian.*${effect}`));
    expect(fit.totals[0].spawningOutput.standardError).toBeUndefined();
  });
});
