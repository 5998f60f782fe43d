import { mean, sampleCorrelation, sampleStandardDeviation } from 'simple-statistics';
import { beforeAll, describe, expect, it } from 'vitest';
import { referencePointsOf } from '../../src/advice/index.js';
import { bootstrapFile } from '../../src/diagnostics/simulation/bootstrap-settings.js';
import { prepareSummary } from '../../src/diagnostics/simulation/bootstrap-summary.js';
import { bootstrapTask } from '../../src/diagnostics/simulation/bootstrap.js';
import { drawWithin } from '../../src/diagnostics/simulation/drawn-inputs.js';
import { planInputs } from '../../src/diagnostics/simulation/input-plan.js';
import { baseOf } from '../../src/diagnostics/task.js';
import { buildModel } from '../../src/model/model.js';
import { randomStream } from '../../src/numerics/random.js';
import { assess, runTask, starterSpec } from './starter.js';

let base;
beforeAll(async () => void (base = await assess()));

describe('a bootstrap', () => {
  it('spreads a well-determined parameter as its standard error does', async () => {
    const settings = { seed: 1, inputs: [] };
    const result = prepareSummary(base, settings)(await runTask(bootstrapTask, { ...baseOf(base), ...settings }, 40));
    const name = 'fleets.commercial.selectivity.age.midpoint';
    const { value, standardError } = base.fit.parameters.find((parameter) => parameter.name === name);
    const spread = result.parameters.find((parameter) => parameter.name === name);
    expect(Math.abs(spread.mean - value)).toBeLessThan(standardError);
    expect(Math.abs(spread.sd / standardError - 1)).toBeLessThan(3 / Math.sqrt(2 * 40));
    const overfishing = result.replicates.filter(({ quantities }) => quantities.fRatio > 1).length / 40;
    expect(result.probabilities.overfishing).toBe(overfishing);
  });

  it('holds a drawn M in each refit, and carries it through to reference points and status', async () => {
    const settings = { seed: 2, inputs: planInputs(base, { M: { distribution: 'uniform', min: 0.15, max: 0.3 } }) };
    const input = { ...baseOf(base), ...settings };
    const { finished } = await runTask(bootstrapTask, input, 6);
    const rates = finished.map(({ inputs }) => inputs['stocks.snapper.naturalMortality']);
    const thresholds = finished.map(({ quantities }) => quantities.sprFishingMortality);
    expect(sampleCorrelation(rates, thresholds)).toBeGreaterThan(0.95);
    expect({ replicate: 6, ...(await bootstrapTask(input)(6)) }).toEqual(finished[5]);

    const spec = starterSpec((model) => (model.stocks.snapper.naturalMortality = rates[0]));
    const start = Object.fromEntries(
      base.fit.parameters.map(({ name }, place) => [name, finished[0].values[place + 1]]),
    );
    const { msy, status } = referencePointsOf(
      buildModel(spec),
      (await assess(spec, { start, evaluateOnly: true })).fit,
    );
    expect(finished[0].quantities.msyLandings / msy.landings).toBeCloseTo(1, 6);
    expect(finished[0].quantities.minimumRatio / status.minimumRatio).toBeCloseTo(1, 6);
  });

  const uniform = { distribution: 'uniform', min: 2, max: 3 };
  it.each([
    [{ steepness: uniform }, 'its bounds of 0.2 and 1'],
    [{ 'deviations.weight': uniform }, 'is a setting'],
    [{ M: uniform, 'snapper.naturalMortality': uniform }, 'two names'],
  ])('refuses to draw %j', (inputs, message) => {
    expect(() => planInputs(base, inputs)).toThrow(message);
  });
});

describe('drawn inputs', () => {
  const anywhere = { lower: -Infinity, upper: Infinity };
  it.each([
    [{ distribution: 'gamma', mean: 0.2, sd: 0.05 }, anywhere, 0.2, 0.05],
    [{ distribution: 'beta', mean: 0.7, sd: 0.1, min: 0.2, max: 1 }, anywhere, 0.7, 0.1],
    [{ distribution: 'lognormal', median: 1, logSd: 0.2 }, anywhere, 1.0202, 0.2061],
    [{ distribution: 'normal', mean: 0, sd: 1 }, { lower: 0, upper: Infinity }, 0.7979, 0.6028],
  ])('follow %j within their bounds', (distribution, bounds, centre, sd) => {
    const random = randomStream(1);
    const draws = Array.from({ length: 4000 }, () => drawWithin(distribution, bounds, random));
    expect(Math.abs(mean(draws) - centre)).toBeLessThan((4 * sd) / Math.sqrt(4000));
    expect(sampleStandardDeviation(draws) / sd).toBeCloseTo(1, 1);
  });

  it('refuse a beta that cannot exist', () => {
    const { error } = bootstrapFile.safeParse({ inputs: { M: { distribution: 'beta', mean: 0.1, sd: 0.5 } } });
    expect(error.message).toMatch(/no beta distribution/);
  });
});
