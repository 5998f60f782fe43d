import { determinant, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { chainInput, chainTask, warmUpTask } from '../../src/diagnostics/posterior/chains.js';
import { coordinatesOf, potentialOf } from '../../src/diagnostics/posterior/density.js';
import { preconditionerFor, supportOf } from '../../src/diagnostics/posterior/preconditioner.js';
import { summarisePosterior } from '../../src/diagnostics/posterior/summary.js';
import { buildModel, traceModel } from '../../src/model/model.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { compileObjective } from '../../src/tensor/index.js';
import { smallFleet, smallModel, smallPool } from '../models.js';
import { assess, runTask } from './starter.js';

const settings = { seed: 1, warmup: 150, draws: 1000, targetAcceptance: 0.8, maxDepth: 8 };

async function posteriorOf(input, fPrior = 'uniform') {
  const assessment = await assess(parseSpec(input), { hessian: false });
  const model = buildModel(assessment.spec);
  const support = supportOf(model, assessment.fit, fPrior);
  const prepared = { ...settings, spec: assessment.spec, support, ...(await preconditionerFor(assessment, support)) };
  const warmUps = await runTask(warmUpTask, prepared, 2);
  const batch = await runTask(chainTask, chainInput(prepared, warmUps.finished), 2);
  return {
    model,
    support,
    batch,
    powers: prepared.powers,
    result: summarisePosterior(model, { ...settings, support }, batch),
  };
}

const plainObjective = (model) =>
  compileObjective(model.parameters.length, (values) => traceModel(model, values).objective);

const landings = (fleet, year, value, changes = {}) => ({
  fleet,
  year,
  value,
  quantity: 'landings',
  unit: 'numbers',
  sd: 0.1,
  ...changes,
});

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

  it('of a stock whose catches press F against its bound is what quadrature gives', async () => {
    const { model, support, result } = await posteriorOf(
      smallModel({
        recruitment: {
          snapper: smallPool({ logR0: { value: 7, prior: { distribution: 'normal', mean: 7, sd: 0.3 } } }),
        },
        fleets: { line: smallFleet({ fishing: { method: 'parameters', max: 1 } }) },
        data: { catches: [2009, 2010].map((year) => landings('line', year, 1500, { sd: 0.15 })) },
      }),
      'log-uniform',
    );
    expect(coordinatesOf(model, support).nominal).toHaveLength(1);
    const objective = plainObjective(model);
    const midpoints = (low, high) => range(0, 35).map((step) => low + ((high - low) * (step + 0.5)) / 36);
    const rates = midpoints(Math.log(0.05), 0).map(Math.exp);
    const grid = midpoints(5.5, 8.5).flatMap((logR0) => rates.flatMap((a) => rates.map((b) => [logR0, a, b])));
    const weights = grid.map((values) => Math.exp(-objective.value(values)));
    const expected = (of) => total(grid.map((values, place) => of(values) * weights[place])) / total(weights);
    expect(expected((values) => Number(values[2] > 0.85))).toBeGreaterThan(0.05);
    model.parameters.forEach(({ name }, place) => {
      const mean = expected((values) => values[place]);
      expectMoments(result, name, mean, Math.sqrt(expected((values) => (values[place] - mean) ** 2)));
    });
  });

  it('of the sd of deviations that no data see is its prior, as they are drawn in units of it', async () => {
    const sd = { value: 0.5, min: 0.01, prior: { distribution: 'gamma', mean: 0.5, sd: 0.1 } };
    const { result, powers } = await posteriorOf(
      smallModel({ parameters: { walk: { value: 1, estimate: false, deviations: { sd } } } }),
    );
    powers.forEach((power) => expect(power).toBeCloseTo(1, 3));
    expect(powers).toHaveLength(10);
    expectMoments(result, 'parameters.walk.deviations.sd', 0.5, 0.1);
    expectMoments(result, 'parameters.walk.deviations.2005', 0, Math.sqrt(0.26));
  });
});

describe("the sampler's coordinates", () => {
  const years = range(2006, 2010);
  const fleet = (fishing, changes = {}) => smallFleet({ fishing, ...changes });
  const midpoint = { value: 2, min: 1, max: 4 };
  const deviations = { from: 2005, to: 2008, min: -3, max: 5, sd: { value: 0.4, min: 0.1, max: 2 } };

  it.each([
    ['one season', {}, [undefined]],
    ["Pope's approximation", { catchEquation: 'pope' }, [undefined]],
    ['two seasons', { seasons: [4, 8] }, [1, 2]],
  ])('carry their exact Jacobian, with %s and a fleet whose F is solved', (_, changes, seasons) => {
    const model = buildModel(
      parseSpec(
        smallModel({
          ...changes,
          recruitment: { snapper: smallPool({ deviations }) },
          fleets: {
            line: fleet(
              { method: 'parameters', max: 0.3 },
              { selectivity: { age: { curve: 'logistic', midpoint, slope: 1.5 } } },
            ),
            net: fleet({ method: 'parameters' }, { seasons: [seasons.length] }),
            trap: fleet({ method: 'catch' }, { seasons: [1] }),
          },
          data: {
            catches: years.flatMap((year) => [
              ...seasons.map((season) => landings('line', year, 300, { season })),
              landings('net', year, 100),
              landings('trap', year, 50),
            ]),
          },
        }),
      ),
    );
    const size = model.parameters.length;
    const support = { sampled: range(0, size - 1).reverse(), estimates: new Float64Array(size), fPrior: 'uniform' };
    const { nominal, scaled } = coordinatesOf(model, support);
    expect([nominal.length, scaled.length]).toEqual([2, 4]);
    const potential = compileObjective(size, potentialOf(model, support), { data: Float64Array.of(1, 0.6, 0, -0.8) });
    const [objective, random] = [plainObjective(model), randomStream(1)];
    const gaps = range(1, 4).map(() => {
      const point = support.sampled.map((place) => random.normal(model.parameters[place].fleet ? 6 : 0, 0.3));
      const jacobian = Matrix.from1DArray(size, size, potential.watchedJacobian(point));
      return (
        potential.value(point) - objective.value(potential.watch(point)) + Math.log(Math.abs(determinant(jacobian)))
      );
    });
    for (const gap of gaps) expect(gap).toBeCloseTo(gaps[0], 6);
  });
});
