import { describe, expect, it } from 'vitest';
import { chainTask } from '../../src/diagnostics/posterior/chains.js';
import { supportOf, whiteningFor } from '../../src/diagnostics/posterior/preconditioner.js';
import { summarisePosterior } from '../../src/diagnostics/posterior/summary.js';
import { buildModel } from '../../src/model/model.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallFleet, smallModel, smallPool } from '../models.js';
import { assess, runTask } from './starter.js';

const settings = { seed: 1, warmup: 150, draws: 1000, targetAcceptance: 0.8, maxDepth: 8 };

async function posteriorOf(input, fPrior = 'uniform') {
  const assessment = await assess(parseSpec(input), { hessian: false });
  const model = buildModel(assessment.spec);
  const support = supportOf(model, assessment.fit, fPrior);
  const whitening = await whiteningFor(assessment, support);
  const batch = await runTask(chainTask, { ...settings, spec: assessment.spec, support, whitening }, 2);
  return { model, support, batch, result: summarisePosterior(model, { ...settings, support }, batch) };
}

function expectMoments({ parameters }, name, mean, sd) {
  const found = parameters.find((parameter) => parameter.name === name);
  expect(found.effectiveSize, name).toBeGreaterThan(400);
  expect(Math.abs(found.mean - mean), name).toBeLessThan((4 * sd) / Math.sqrt(found.effectiveSize));
  expect(Math.abs(found.sd / sd - 1), name).toBeLessThan(0.15);
}

describe('the posterior', () => {
  it('is the prior where there are no data: on a log scale, on a bound, or without curvature', async () => {
    const { result, model, support, batch } = await posteriorOf(
      smallModel({
        recruitment: {
          snapper: smallPool({
            logR0: { value: 7, prior: { distribution: 'normal', mean: 7, sd: 0.3 } },
            steepness: { value: 0.7, min: 0.4, max: 1 },
          }),
        },
        parameters: {
          logged: { value: 2, scale: 'log', prior: { distribution: 'gamma', mean: 3, sd: 1.5 } },
          pressed: { value: 1, min: 0, prior: { distribution: 'normal', mean: -1, sd: 1 } },
          endless: { value: 5, phase: 1 },
        },
      }),
    );
    expectMoments(result, 'recruitment.snapper.logR0', 7, 0.3);
    expectMoments(result, 'recruitment.snapper.steepness', 0.7, 0.6 / Math.sqrt(12));
    expectMoments(result, 'parameters.logged', 3, 1.5);
    // A standard normal beyond 1 has mean φ(1)/(1 − Φ(1)) = 1.5251 and sd 0.4462.
    expectMoments(result, 'parameters.pressed', 0.5251, 0.4462);
    expect(result.parameters.find(({ name }) => name === 'parameters.endless')).toMatchObject({ lower: 5, upper: 5 });
    expect(result.warnings.join()).toMatch(/stay fixed: parameters.endless/);
    expect(result.complete).toBe(true);

    const unfished = result.quantities.find(({ name }) => name === 'unfishedSpawningOutput');
    expect(Math.log(unfished.upper / unfished.lower) / (2 * 1.96 * 0.3)).toBeCloseTo(1, 1);

    for (const { values } of batch.finished[0].draws) values[0] += 5;
    const apart = summarisePosterior(model, { ...settings, support }, batch);
    expect(apart.complete).toBe(false);
    expect(apart.warnings.join()).toMatch(/R-hat is above 1.01 .* worst for parameters.logged/);
  });

  it.each([
    ['uniform', 1],
    ['log-uniform', 0],
  ])('of an F seen with lognormal error is lognormal under a %s prior', async (fPrior, shift) => {
    const observations = { effort: { catchability: 1 } };
    const { result } = await posteriorOf(
      smallModel({
        fleets: { line: smallFleet({ fishing: { method: 'parameters', from: 2010 }, observations }) },
        data: { effort: [{ fleet: 'line', year: 2010, value: 0.1, sd: 0.4 }] },
      }),
      fPrior,
    );
    const mean = 0.1 * Math.exp((shift + 0.5) * 0.16);
    expectMoments(result, 'fleets.line.fishing.2010', mean, mean * Math.sqrt(Math.expm1(0.16)));
  });
});
