import '@tensorflow/tfjs-backend-cpu';
import { describe, expect, it } from 'vitest';
import { fitSpec, prepareFit } from '../../src/estimate/index.js';
import { parseSpec } from '../../src/spec/parse.js';
import { InputError } from '../../src/spec/problems.js';
import { smallFleet, smallModel, smallPool, smallStock } from '../models.js';
import { bestLogR0, countedStock, counts, errorOfLogR0, fishPerRecruit, free, logR0, parameterOf } from './models.js';

const catchability = 'fleets.count.observations.index.catchability';

describe('a fit with a closed form', () => {
  it('gives the estimate, the standard errors and the predictions', async () => {
    const fit = await fitSpec(countedStock());
    expect(fit).toMatchObject({ converged: true, verdict: { outcome: 'converged', hessian: 'positive-definite' } });
    expect(fit.parameters[0].value).toBeCloseTo(bestLogR0, 8);
    expect(fit.parameters[0].standardError).toBeCloseTo(errorOfLogR0, 10);
    for (const { spawningOutput, recruits } of [...fit.totals, ...fit.stocks, ...fit.timeSeries, ...fit.virgin]) {
      expect(Math.log(recruits.value)).toBeCloseTo(bestLogR0, 8);
      expect(recruits.standardError! / recruits.value).toBeCloseTo(errorOfLogR0, 10);
      expect(spawningOutput.standardError! / spawningOutput.value).toBeCloseTo(errorOfLogR0, 10);
    }
    expect(fit.datasets[0].predicted[3]).toBeCloseTo(Math.exp(bestLogR0) * fishPerRecruit, 3);
    expect(fit.numbersAtAge.rows[4].numbers[2]).toBeCloseTo(Math.exp(bestLogR0 - 0.4), 4);
    expect(fit.components.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(fit.objective, 10);
    const { covariance, ...plain } = fit;
    expect(covariance).toHaveLength(1);
    expect(JSON.parse(JSON.stringify(plain))).toEqual(plain);
  });

  it('gives the error of a parameter that is searched in logs on its natural scale', async () => {
    const fit = await fitSpec(countedStock({ pool: { logR0: 5 }, index: { catchability: free(0.01) } }));
    const [{ value, standardError, scale }] = fit.parameters;
    expect(scale).toBe('log');
    expect(Math.log(value)).toBeCloseTo(bestLogR0 - 5, 8);
    expect(standardError! / value).toBeCloseTo(errorOfLogR0, 7);
  });

  it('keeps the errors of separate stocks apart, and adds their variances in the total', async () => {
    const sides = ['east', 'west'];
    const bySide = (make) => Object.fromEntries(sides.map((side) => [side, make(side)]));
    const { fleets, data } = countedStock();
    const fit = await fitSpec(
      countedStock({
        habitats: sides,
        stocks: bySide(() => smallStock()),
        recruitment: bySide((side) => smallPool({ logR0: free(5), split: [{ habitat: side, share: 1 }] })),
        fleets: bySide((side) => ({ ...fleets.count, habitats: [side] })),
        data: {
          indices: sides.flatMap((fleet, place) =>
            data.indices.map((row) => ({ ...row, fleet, sd: 0.2 * (place + 1) })),
          ),
        },
      }),
    );
    const inUnits = (rows) =>
      rows
        .filter(({ year }) => year === 2005)
        .map(({ recruits }) => recruits.standardError / Math.exp(bestLogR0) / errorOfLogR0);
    const near = (...values) => values.map((value) => expect.closeTo(value, 6));
    expect(inUnits(fit.timeSeries)).toEqual(near(1, 0, 0, 2));
    expect(inUnits(fit.stocks)).toEqual(near(1, 2));
    expect(inUnits(fit.totals)).toEqual(near(Math.sqrt(5)));
  });

  it("takes the early iterations on tfjs's cpu backend, and finishes in double precision", async () => {
    const fit = await fitSpec(countedStock({ pool: { logR0: 5 }, index: { catchability: free(0.01) } }), {
      backend: 'tfjs-cpu',
    });
    expect(Math.log(fit.parameters[0].value)).toBeCloseTo(bestLogR0 - 5, 7);
  });

  it('says how to get tfjs-node when it is absent', async () => {
    const attempt = fitSpec(countedStock(), { backend: 'tfjs-node' });
    await expect(attempt).rejects.toThrow(InputError);
    await expect(attempt).rejects.toThrow(/npm install @tensorflow\/tfjs-node/);
  });
});

describe('the verdict', () => {
  it('names a parameter on a bound, and leaves its gradient out', async () => {
    const fit = await fitSpec(countedStock({ pool: { logR0: free(5, { min: 2, max: 6 }) } }));
    expect(fit).toMatchObject({ converged: true, maxGradient: 0, verdict: { onBound: [logR0] } });
    expect(fit.parameters[0]).toMatchObject({ value: 6, status: 'upper-bound' });
    expect(fit.parameters[0].standardError).toBeUndefined();
    expect(fit.verdict.message).toContain(`${logR0} (upper, 6)`);
  });

  it('names one that only a soft bound holds', async () => {
    const fit = await fitSpec(
      countedStock({ pool: { logR0: free(5, { min: 2, max: bestLogR0 - 0.01, softBounds: true }) } }),
    );
    expect(fit.verdict).toMatchObject({ outcome: 'converged', onBound: [], nearBound: [logR0] });
  });

  it.each([
    ['far from a bound of a wide range', { min: bestLogR0 - 20 * errorOfLogR0, max: 9999 }, []],
    ['within a standard error of a bound', { min: 0, max: bestLogR0 + errorOfLogR0 / 2 }, [logR0]],
    ['within a standard error of its only bound', { max: bestLogR0 + errorOfLogR0 / 2 }, [logR0]],
    ['as near on the log scale', { max: bestLogR0 + errorOfLogR0 / 2, scale: 'log' }, [logR0]],
    ['two standard errors from its only bound', { max: bestLogR0 + 2 * errorOfLogR0, scale: 'log' }, []],
    ['in the middle of a range narrower than its error', { min: bestLogR0 - 0.02, max: bestLogR0 + 0.02 }, []],
  ])('judges nearness by the standard error, for a parameter %s', async (_, bounds, nearBound) => {
    const fit = await fitSpec(countedStock({ pool: { logR0: free(bestLogR0 - 0.01, bounds) } }));
    expect(fit.verdict).toMatchObject({ outcome: 'converged', onBound: [], nearBound });
  });

  it.each([
    [{ min: bestLogR0 - 1, max: 9999 }, []],
    [{ min: 2, max: bestLogR0 - 0.01, softBounds: true }, [logR0]],
  ])("judges it by the parameter's own size where there is no Hessian: %o", async (bounds, nearBound) => {
    const fit = await fitSpec(countedStock({ pool: { logR0: free(bestLogR0 - 0.5, bounds) } }), { hessian: false });
    expect(fit.verdict).toMatchObject({ onBound: [], nearBound });
  });

  it('takes a positive parameter that shrinks to nothing as on its bound', async () => {
    const fit = await fitSpec(countedStock({ index: { extraSd: free(0.1, { scale: 'log' }) } }));
    expect(fit.verdict.onBound).toEqual(['fleets.count.observations.index.extraSd']);
    expect(parameterOf(fit, logR0).standardError).toBeCloseTo(errorOfLogR0, 6);
  });

  it.each(['log', 'linear'])('names two parameters that appear only as a product, on the %s scale', async (scale) => {
    const fit = await fitSpec(countedStock({ index: { catchability: free(2, { scale }), extraSd: 0 } }));
    const [size, share] = [parameterOf(fit, logR0), parameterOf(fit, catchability)];
    expect(fit).toMatchObject({
      converged: true,
      verdict: { hessian: 'singular', confounded: [[logR0, catchability]] },
    });
    expect(size.value + Math.log(share.value)).toBeCloseTo(bestLogR0, 7);
    expect([size.standardError, share.standardError, fit.totals[0].spawningOutput.standardError]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it.each([true, false])(
    'names one that affects nothing, and keeps the valid errors (Hessian: %s)',
    async (hessian) => {
      const spec = countedStock({
        stocks: {
          snapper: smallStock({ weight: { curve: 'logistic', midpoint: 3, slope: 1, asymptote: free(4, { max: 9 }) } }),
        },
      });
      const fit = await fitSpec(spec, { hessian });
      expect(fit.verdict.withoutEffect).toEqual(['stocks.snapper.weight.asymptote']);
      const [{ spawningOutput, recruits }] = fit.totals;
      expect(spawningOutput.standardError).toBeUndefined();
      expect(recruits.standardError).toEqual(hessian ? expect.closeTo(recruits.value * errorOfLogR0, 5) : undefined);
    },
  );

  it('leaves a saddle point on which it starts', async () => {
    // q = 1 + a·b, where a = b = 0 has no gradient, and the priors are too weak to hold them there.
    const factor = () =>
      free(0, { min: -9, max: 9, scale: 'linear', prior: { distribution: 'normal', mean: 0, sd: 1 } });
    const spec = countedStock({
      pool: { logR0: 6 },
      index: { catchability: { ...factor(), times: factor(), plus: 1 } },
    });
    const saddle = await fitSpec(spec, { evaluateOnly: true, hessian: true });
    expect(saddle).toMatchObject({ converged: false, covariance: undefined, verdict: { hessian: 'indefinite' } });
    const fit = await fitSpec(spec);
    expect(fit.converged).toBe(true);
    expect(fit.objective).toBeLessThan(saddle.objective - 10);
  });

  it('says so when the iterations run out', async () => {
    const fit = await fitSpec(countedStock({ pool: { logR0: free(15) } }), { maxIterations: 1 });
    expect(fit).toMatchObject({
      converged: false,
      effort: { iterations: 1 },
      verdict: { outcome: 'not-converged', steepest: logR0 },
    });
    expect(fit.parameters[0].standardError).toBeUndefined();
  });
});

describe('starting and stopping', () => {
  it('only evaluates when asked to', async () => {
    const fit = await fitSpec(countedStock(), { evaluateOnly: true, start: { [logR0]: 7 } });
    const misfit = counts.reduce(
      (sum, count) => sum + (Math.log(count / fishPerRecruit) - 7) ** 2 / 0.08 + Math.log(0.2),
      0,
    );
    expect(fit).toMatchObject({ converged: false, covariance: undefined, verdict: { outcome: 'evaluated' } });
    expect(fit.objective).toBeCloseTo(misfit, 9);
  });

  it('evaluates a model with no parameters and no data', async () => {
    const fit = await fitSpec(parseSpec(smallModel()));
    expect(fit).toMatchObject({ converged: true, objective: 0, parameters: [] });
    expect(fit.fleets[3].apicalF).toBeCloseTo(0.2, 12);
    expect(fit.totals[0].recruits).toEqual({ value: expect.closeTo(1000, 8) });
  });

  it('leaves parameters where they are when there are no data', async () => {
    const fleets = { line: smallFleet({ fishing: { method: 'effort', effort: free(0.2) } }) };
    const fit = await fitSpec(parseSpec(smallModel({ fleets })));
    expect(fit.parameters).toMatchObject([{ value: 0.2, status: 'no-effect' }]);
  });

  it('refuses an unknown name and a value out of bounds', async () => {
    const estimator = prepareFit(countedStock({ pool: { logR0: free(5, { min: 2, max: 9 }) } }));
    await expect(estimator.fit({ start: { 'recruitment.snapper.logRO': 5 } })).rejects.toThrow(
      `Did you mean "${logR0}"?`,
    );
    await expect(estimator.fit({ hold: { [logR0]: 10 } })).rejects.toThrow(
      'cannot be held at 10: its bounds are 2 and 9',
    );
  });

  it('holds a parameter, and takes other observations without disturbing the first', async () => {
    const settings = { index: { catchability: free(2) } };
    const first = prepareFit(countedStock(settings));
    const doubled = first.withData(countedStock({ ...settings, values: counts.map((count) => 2 * count) }));
    const hold = { [catchability]: 1 };
    expect(doubled.objective).toBe(first.objective);
    expect(parameterOf(await doubled.fit({ hold }), logR0).value).toBeCloseTo(bestLogR0 + Math.LN2, 7);
    const fit = await first.fit({ hold });
    expect(parameterOf(fit, logR0).value).toBeCloseTo(bestLogR0, 7);
    expect(parameterOf(fit, catchability)).toMatchObject({ value: 1, status: 'held' });
    expect(first.withData(countedStock()).objective).not.toBe(first.objective);
  });
});

describe('a start that is not finite', () => {
  it('names the observation', async () => {
    const spec = countedStock({
      survey: { selectivity: { age: { value: 1, blocks: [{ from: 2004, to: 2004, value: 0 }] } } },
    });
    const error = await fitSpec(spec).catch((thrown) => thrown);
    expect(error.problems).toMatchObject([{ path: ['data', 'indices', 3] }]);
    expect(error.message).toMatch(/indices for fleet "count" in 2004 has a prediction of 0/);
  });

  it('names the process when there are no data to show it', async () => {
    const spec = parseSpec(smallModel({ stocks: { snapper: smallStock({ weight: { value: 1, timesExp: 1000 } }) } }));
    await expect(fitSpec(spec)).rejects.toThrow('The weight of stock "snapper" in 2001 is not finite');
  });

  const broken = free(1, { timesExp: 1000 });
  it.each([
    ['natural mortality of stock "snapper"', { stocks: { snapper: smallStock({ naturalMortality: broken }) } }],
    [
      'growth of stock "snapper"',
      {
        stocks: { snapper: smallStock({ growth: { meanLength: broken, sdLength: 1 } }) },
        lengths: { bins: [10, 20] },
        survey: { selectivity: { length: { curve: 'logistic', midpoint: 12, slope: 1 } } },
      },
    ],
    ['selectivity of fleet "count"', { survey: { selectivity: { age: broken } } }],
    ['Recruitment in 2005', { pool: { logMultiplier: { value: 0, blocks: [{ from: 2005, value: 1000 }] } } }],
  ])('names the process: %s', async (words, changes) => {
    await expect(fitSpec(countedStock(changes))).rejects.toThrow(words);
  });
});
