import { join } from 'node:path';
import { mean, sampleVariance } from 'simple-statistics';
import { beforeAll, describe, expect, it } from 'vitest';
import { projectionsOf } from '../../src/advice/index.js';
import { bootstrapTask, planBootstrap } from '../../src/diagnostics/simulation/bootstrap.js';
import { holdingModel, planInputs, truthOf } from '../../src/diagnostics/simulation/input-plan.js';
import { brokenRules, rulesOf } from '../../src/diagnostics/simulation/replicate-rules.js';
import { prepareResampler, sampleSizeWarnings, shrinkageWarnings } from '../../src/diagnostics/simulation/resample.js';
import { prepareScaling } from '../../src/diagnostics/simulation/scaled-data.js';
import { baseOf } from '../../src/diagnostics/task.js';
import { advise, bootstrap, fit, project } from '../../src/index.js';
import { conditionsOf } from '../../src/model/conditions.js';
import { buildModel } from '../../src/model/model.js';
import { scopeOf } from '../../src/model/parameters/scope.js';
import { range, total } from '../../src/numerics/lists.js';
import { randomStream } from '../../src/numerics/random.js';
import { parseSpec } from '../../src/spec/parse.js';
import { constant, knownValues } from '../../src/tensor/index.js';
import '../batch/in-process.js';
import { otolith, scratchFolder } from '../folders.js';
import { expectClose, smallFleet, smallModel, smallStock } from '../models.js';
import { assess, starterSpec } from './starter.js';

const uniform = (min: number, max: number, more = {}) => ({ distribution: 'uniform', min, max, ...more });
const unfitted = (input) => ({ spec: parseSpec(input), fit: { parameters: [] } });

describe('resampling about the observations', () => {
  const [count, shares] = [3000, [0.5, 0.3, 0, 0.2]];
  const spec = parseSpec(
    smallModel({
      fleets: {
        line: smallFleet({ observations: { ageCompositions: { distribution: 'dirichlet-multinomial', logTheta: 0 } } }),
      },
      data: {
        catches: [2004, 2005, 2006].map((year) => ({ fleet: 'line', year, unit: 'weight', value: 7, cv: 0.05 })),
        ageCompositions: [2004, 2005].map((year) => ({
          ...{ fleet: 'line', year, sampleSize: 10, bins: [1, 2, 3, 4] },
          counts: shares.map((share) => 200 * share),
        })),
      },
    }),
  );
  function draws(design) {
    const [resample, random] = [prepareResampler(buildModel(spec), new Float64Array(), design), randomStream(1)];
    return range(1, count).map(() => resample(random).data);
  }
  function expectMoments(values: number[], centre: number, sd: number) {
    expect(Math.abs(mean(values) - centre)).toBeLessThan((4 * sd) / Math.sqrt(count));
    expect(Math.abs(Math.sqrt(sampleVariance(values)) / sd - 1)).toBeLessThan(0.1);
  }

  it('has their mean, with the errors of the fit or its own, and leaves those of the fit in the rows', () => {
    const all = draws({
      errors: [
        { table: 'catches', cv: { 2005: 0.5, 2006: 0 } },
        { table: 'ageCompositions', years: { from: 2005, to: 2005 }, sampleSize: 'counts', times: 2 },
      ],
    });
    [0.05, 0.5].forEach((cv, row) =>
      expectMoments(
        all.map(({ catches }) => catches[row].value),
        7,
        7 * cv,
      ),
    );
    expect(all[0].catches[2]).toEqual(spec.data.catches[2]);
    [10, 400].forEach((fish, row) => {
      const samples = all.map(({ ageCompositions }) => ageCompositions[row]);
      expectMoments(
        samples.map(({ counts }) => counts[1] / fish),
        0.3,
        Math.sqrt((0.3 * 0.7) / fish),
      );
      expect(samples.every(({ counts, sampleSize }) => total(counts) === fish && !counts[2] && sampleSize === 10)).toBe(
        true,
      );
    });
    expect(all[0].catches[1].cv).toBe(0.05);
  });

  it("takes a row's number of fish, and warns of an estimated weight without one", () => {
    const weighted = structuredClone(spec);
    weighted.fleets.line.observations.ageCompositions.logTheta = { value: 0, phase: 1 };
    expect(sampleSizeWarnings(buildModel(weighted), {}).join()).toContain('compositions of line');
    weighted.data.ageCompositions[0].fishSampled = 75;
    const { data } = prepareResampler(buildModel(weighted), Float64Array.of(0), {})(randomStream(1));
    expect(data.ageCompositions.map(({ counts }) => total(counts))).toEqual([75, 10]);
    expect(sampleSizeWarnings(buildModel(weighted), {})).toEqual([]);
  });

  it('draws recaptures as Poisson about those observed', () => {
    const data = {
      tagReleases: [{ name: 'spring', year: 2003, age: 3, value: 100 }],
      tagRecaptures: [{ release: 'spring', fleet: 'line', year: 2004, value: 60 }],
    };
    const resample = prepareResampler(buildModel(parseSpec(smallModel({ data }))), new Float64Array(), {});
    const random = randomStream(1);
    const all = range(1, count).map(() => total(resample(random).data.tagRecaptures.map(({ value }) => value)));
    expectMoments(all, 60, Math.sqrt(60));
  });

  it('can have their median instead, and warns where that matters', () => {
    const wide = { errors: [{ table: 'catches', cv: 0.5 }] };
    const warnings = (design) => shrinkageWarnings(buildModel(spec), new Float64Array(), design);
    // 1 − 1 / √(1 + 0.5²)
    expect(warnings(wide).join()).toContain('11% lower');
    expect([warnings({}), warnings({ ...wide, lognormalCentre: 'median' })]).toEqual([[], []]);
    const all = draws({ lognormalCentre: 'median', errors: [{ table: 'catches', cv: 0.5 }] });
    expectMoments(
      all.map(({ catches }) => Math.log(catches[0].value)),
      Math.log(7),
      Math.sqrt(Math.log(1.25)),
    );
  });
});

describe('data that follow a drawn input', () => {
  const row = (year: number, quantity: string) => ({
    fleet: 'line',
    year,
    quantity,
    unit: 'numbers',
    value: 10,
    cv: 0.1,
  });
  const catches = [row(2003, 'deadDiscards'), row(2008, 'deadDiscards'), row(2008, 'discards'), row(2008, 'landings')];
  const withMortality = (releaseMortality) =>
    unfitted(smallModel({ fleets: { line: smallFleet({ retention: 0.5, releaseMortality }) }, data: { catches } }));
  function scaled(given, drawn: number[]) {
    const assessment = withMortality({ value: 0.4, blocks: [{ from: 2006, value: 0.2 }] });
    const inputs = planInputs(assessment, given);
    const model = holdingModel(assessment.spec, inputs);
    return prepareScaling(
      model,
      truthOf(model, assessment.fit),
      inputs,
    )(model.spec.data, drawn).catches.map(({ value }) => value);
  }

  it('are the dead discards of the years of a release mortality', () => {
    expectClose(scaled({ releaseMortality: uniform(0, 1) }, [0.5]), [12.5, 10, 10, 10]);
    expectClose(scaled({ 'blocks.2006': uniform(0, 1) }, [0.1]), [10, 5, 10, 10]);
    expectClose(scaled({ releaseMortality: uniform(0, 1, { also: ['blocks.2006'] }) }, [0.6]), [15, 15, 10, 10]);
  });

  it('are the rows that an input names, whether or not it is a number of the model', () => {
    const scales = [{ table: 'catches', quantities: ['landings'] }];
    const given = { releaseMortality: uniform(0, 1, { scales }), reported: uniform(1, 4, { assumed: 2, scales }) };
    expectClose(scaled(given, [0.2, 3]), [10, 10, 10, 7.5]);
  });

  it('must be named for a release mortality by age', () => {
    const assessment = withMortality({ age: [0.5, 0.4, 0.3, 0.3, 0.3, 0.3] });
    expect(() => planInputs(assessment, { 'releaseMortality.age.1': uniform(0, 1) })).toThrow('under "scales"');
  });
});

it('puts one factor on an M that comes from a table', () => {
  const valuesAtAge = range(1, 6).map((age) => ({ name: 'mortality', age, value: 0.6 / age }));
  const stocks = { snapper: smallStock({ naturalMortality: { table: 'mortality' } }) };
  const assessment = unfitted(smallModel({ stocks, data: { valuesAtAge } }));
  expect(() => planInputs(assessment, { M: uniform(1, 2) })).toThrow('relative: true');
  const model = holdingModel(assessment.spec, planInputs(assessment, { M: uniform(1, 2, { relative: true }) }));
  const rates = conditionsOf(scopeOf(model, constant([1.5])), 2005)[0].naturalMortality();
  expectClose(
    knownValues(rates),
    valuesAtAge.map(({ value }) => 1.5 * value),
  );
});

describe('a replicate without new data', () => {
  const atAge = [0.4, 0.3, ...Array(10).fill(0.2)];
  const specAt = ({ factor = 1, steepness = 0.7, sd = 0.4 }) =>
    starterSpec(({ stocks, recruitment: { snapper } }) => {
      stocks.snapper.naturalMortality = atAge.map((rate) => factor * rate);
      snapper.steepness = { value: 0.7, prior: { distribution: 'beta', mean: steepness, sd: 0.05 } };
      snapper.deviations.sd = { value: 0.4, prior: { distribution: 'lognormal', median: sd, logSd: 0.05 } };
    });

  it('is the fit of the model with M times its factor at every age, and with its priors moved', async () => {
    const base = await assess(specAt({}));
    const inputs = {
      M: uniform(1.1, 1.2, { relative: true }),
      steepness: uniform(0.8, 0.9, { moves: 'prior' }),
      sigmaR: uniform(0.5, 0.6, { moves: 'prior' }),
    };
    const refit = await bootstrapTask({ ...baseOf(base), ...planBootstrap(base, { resample: 'none', inputs }, 1) })(1);
    const [rate, steepness, sd] = Object.values(refit.inputs);
    expect(Math.abs(rate / 0.2 - 1.15)).toBeLessThan(0.05);
    const { fit: direct } = await assess(specAt({ factor: rate / 0.2, steepness, sd }), { hessian: false });
    expectClose([refit.objective], [direct.objective], 1e-8);
    expectClose(
      refit.trends.spawningOutput,
      direct.totals.map(({ spawningOutput }) => spawningOutput.value),
      1e-5,
    );
  });
});

describe('an ensemble of a run', () => {
  let run;
  beforeAll(async () => void (run = await fit('example:starter', { out: join(scratchFolder(), 'base') })));

  it('counts each replicate under the first rule that it breaks', () => {
    const model = buildModel(run.spec);
    const base = truthOf(model, run.fit);
    const keep = { maxGradient: 0.01, within: { fRatio: { max: 5 }, R0: { central: 0.5 } }, fromBounds: 0.01 };
    const slope = model.parameters.findIndex(({ name }) => name.endsWith('slope'));
    const refit = (logR0: number, { maxGradient = 0.005, fRatio = 1, value = 2 } = {}) => ({
      ...{ converged: false, maxGradient, quantities: { fRatio } },
      values: base.with(0, logR0).with(slope, value),
    });
    const refits = [
      refit(5, { maxGradient: 1 }),
      refit(6, { fRatio: 6 }),
      refit(7),
      refit(8, { value: 9.95 }),
      refit(9),
    ];
    const rules = rulesOf(run, { model, base, held: [] }, keep);
    const [gradient, ratio, central, bound] = rules.map(({ rule }) => rule);
    expect(brokenRules(rules, refits)).toEqual([gradient, ratio, undefined, bound, central]);
    expect(rules[3].explain([refits[3]])).toContain('fleets.commercial.selectivity.age.slope, in 1 of the 1');
  });

  it('gives yearly bands of status, and projections in which each replicate has its own M', async () => {
    await expect(project(run, { bootstrap: true })).rejects.toThrow('Run "otolith bootstrap"');
    const design = { n: 3, resample: 'none', inputs: { M: uniform(0.15, 0.3) } };
    const rates = (await bootstrap(run, design)).replicates.map(({ inputs }) => Object.values(inputs)[0]).sort();
    const result = await bootstrap(run, { ...design, keep: { within: { M: { max: (rates[1] + rates[2]) / 2 } } } });
    expect(result.rules.map(({ leftOut }) => leftOut)).toEqual([0, 1]);

    const projections = { to: 2028, scenarios: { target: { f: 'spr' } } };
    const direct = [];
    for (const rate of rates.slice(0, 2)) {
      const own = await assess(
        starterSpec(({ stocks }) => (stocks.snapper.naturalMortality = rate)),
        { hessian: false },
      );
      direct.push({ ...projectionsOf(buildModel(own.spec), own.fit, { projections }), first: own.fit.totals[0] });
    }
    const ratios = direct.map(({ first, reference }) => first.spawningOutput.value / reference.minimumStockSize);
    expectClose([result.statusTrends.minimumRatio[0].mean], [mean(ratios)], 1e-5);

    const options = { bootstrap: true, projections: { ...projections, stochastic: { runs: 2, recruitmentSd: 0 } } };
    const [{ scenarios, stochastic }, plain] = [await project(run, options), await project(run, { projections })];
    const limits = direct.map((own) => own.scenarios[0].years[2].overfishingLimit);
    expectClose([scenarios[0].stochastic[2].overfishingLimit.mean], [mean(limits)], 1e-5);
    expectClose([scenarios[0].years[2].yield], [plain.scenarios[0].years[2].yield]);
    expectClose(
      [stochastic.status.intervals.target.mean],
      [mean(direct.map(({ reference }) => reference.spawningOutput))],
      1e-5,
    );
    const [advice, usual] = [await advise(run, options), await advise(run, { projections })];
    expect(advice.projections.stochastic).toMatchObject({ parameters: 'bootstrap', status: { replicates: 2 } });
    expectClose([advice.status.standardErrors.fRatio], [usual.status.standardErrors.fRatio], 1e-8);
  });

  it.each([
    ['errors:\n  - { table: catches, cv: 0.2 }', ':1', 'resample: observed'],
    [
      'resample: observed\nerrors:\n  - { table: catches, fleets: [comercial], cv: 0.2 }',
      ':3',
      'Did you mean "commercial"',
    ],
    ['resample: observed\nerrors:\n  - { table: ageCompositions, cv: 0.2 }', ':3', 'Give a `sampleSize`'],
    ['inputs:\n  M: { distribution: uniform, min: 0.1, max: 0.3, moves: prior }', ':2', 'whose prior'],
    ['keep:\n  within:\n    fRato: { max: 5 }', ':3', 'Did you mean "fRatio"'],
  ])('refuses %j at its line', async (text, line, message) => {
    const file = join(scratchFolder({ 'ensemble.yaml': text }), 'ensemble.yaml');
    const { status, stderr } = await otolith('bootstrap', run.path, '--inputs', file);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).toContain(`ensemble.yaml${line}`);
  });
});
