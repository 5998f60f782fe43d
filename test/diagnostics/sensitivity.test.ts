import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { sensitivitiesOf } from '../../src/commands/diagnostics/alternatives/sensitivity-file.js';
import { appraise, markOf } from '../../src/diagnostics/sensitivity/appraisal.js';
import { summariseSensitivity } from '../../src/diagnostics/sensitivity/sensitivity.js';
import { advise, compare, fit, sensitivity } from '../../src/index.js';
import { axesOf } from '../../src/report/axes.js';
import { alternativesSections } from '../../src/report/diagnostics/alternatives/sections.js';
import { flatten } from '../../src/report/page/blocks.js';
import { scratchFolder } from '../folders.js';
import { starterSpec } from './starter.js';

/** The models of a file, or of the usual set, by name. No fit is needed but for the estimates that are given. */
function modelsOf({ change = undefined, text = undefined, estimates = {}, files = {} }) {
  const parameters = Object.entries(estimates).map(([name, value]) => ({ name, value }));
  const file = text && join(scratchFolder({ 'runs.yaml': text, ...files }), 'runs.yaml');
  const { variants, ...rest } = sensitivitiesOf({ spec: starterSpec(change), fit: { parameters } as never }, file);
  return { ...rest, models: Object.fromEntries(variants.map(({ name, spec }) => [name, spec])) };
}

describe('the usual set', () => {
  it('has what the model has, and says what it skipped', () => {
    const { models, skipped } = modelsOf({ change: (spec) => (spec.recruitment.snapper.steepness = 0.99) });
    expect(Object.keys(models)).toEqual(['Low M', 'High M', 'Low steepness', 'Without index video']);
    expect(skipped.map(({ name }) => name)).toEqual(['High steepness', 'Release mortality']);
    expect(models['High M'].stocks.snapper.naturalMortality).toBe(0.24);
    expect(models['Low steepness'].recruitment.snapper.steepness).toBe(0.89);
  });

  it('moves an estimate from where it ended, and fixes it there', () => {
    const { models } = modelsOf({
      change({ stocks, recruitment, fleets }) {
        stocks.snapper.naturalMortality = { value: 0.2, min: 0.1, max: 0.3 };
        Object.assign(recruitment.snapper, { steepness: undefined, alpha: { value: 9, min: 2, max: 13 } });
        fleets.video.selectivity.age.midpoint = { value: 2, phase: 2 };
        fleets.video.observations.index = { logCatchability: { value: 0, phase: 1 } };
      },
      estimates: {
        'stocks.snapper.naturalMortality': 0.28,
        'recruitment.snapper.alpha': 12,
        'fleets.video.observations.index.logCatchability': -3,
      },
    });
    expect(models['High M'].stocks.snapper.naturalMortality).toEqual({ value: 0.336, estimate: false });
    // h = α / (4 + α) is 0.75, and α = 4h / (1 − h) at 0.85.
    expect(models['High steepness'].recruitment.snapper.alpha.value).toBeCloseTo(3.4 / 0.15, 9);
    expect(models['Without index video'].fleets.video.observations.index).toMatchObject({
      weight: 0,
      logCatchability: { value: -3, estimate: false },
    });
  });

  it('moves each level of release mortality, and none past 1', () => {
    const { models } = modelsOf({
      change({ fleets }) {
        const releaseMortality = { value: 0.8, blocks: [{ from: 2008, value: 0.2 }] };
        Object.assign(fleets.commercial, { retention: 0.9, releaseMortality });
        const age = { curve: 'logistic', midpoint: 0.5, slope: 0.9, left: 1, asymptote: 0.1 };
        Object.assign(fleets.recreational, { retention: 0.5, releaseMortality: { age } });
      },
    });
    const { commercial, recreational } = models['High release mortality'].fleets;
    expect(commercial.releaseMortality).toMatchObject({ value: 1, blocks: [{ value: 0.3 }] });
    expect(recreational.releaseMortality.age).toMatchObject({ midpoint: 0.5, slope: 0.9, left: 1, asymptote: 0.15 });
  });
});

describe('a file of sensitivities', () => {
  it('has overlays in place or in files, and crosses of them and of the usual runs', () => {
    const text = `
runs:
  Steep: { Recruitment: { snapper: { steepness: "0.95" } } }
  No video: more/no-video.yaml
crosses:
  - [[Low M, High M], [Steep, No video]]`;
    const { models } = modelsOf({ text, files: { 'more/no-video.yaml': 'fleets: { video: null }' } });
    const crosses = ['Low M + Steep', 'Low M + No video', 'High M + Steep', 'High M + No video'];
    expect(Object.keys(models)).toEqual(['Steep', 'No video', ...crosses]);
    const { stocks, recruitment } = models['Low M + Steep'];
    expect([stocks.snapper.naturalMortality, recruitment.snapper.steepness]).toEqual([0.16, 0.95]);
    expect(models['High M + No video'].data.indices).toEqual([]);
  });

  it.each([
    [
      'runs:\n  A: { priorWeight: 0 }\n  B: { recruitment: { snapper: { steepnes: 0.9 } } }',
      /runs.yaml:3: .*steepness/,
    ],
    ['runs:\n  A: lost.yaml', /runs.yaml:2: .*lost.yaml/],
    ['runs:\n  A: null', /runs.yaml:2: "A" needs its changes/],
    ['runs:\n  Base: { priorWeight: 0 }', /runs.yaml:2: "Base": another run has this name/],
    ['crosses:\n  - [Low M, Hihg steepness]', /runs.yaml:2: .*Did you mean "High steepness"/],
    ['crosses:\n  - [Low M, High M]', /runs.yaml:2: "Low M" and "High M" set the same/],
    ['stocks: { snapper: { naturalMortality: 0.3 } }', /is an overlay, and not a list of runs/],
    ['usual: no', /nothing to run/],
  ])('is refused before any fit: %j', (text, message) => {
    expect(() => modelsOf({ text })).toThrow(message);
  });
});

describe('sensitivity', () => {
  const folder = scratchFolder({
    'low-m.yaml': 'stocks: { snapper: { naturalMortality: 0.16 } }',
    'runs.yaml': `
runs:
  Low M: low-m.yaml
  Catches alone: { data: { indices: null, ageCompositions: null } }
  Another start: { recruitment: { snapper: { logR0: { value: 9 } } } }`,
  });
  const rules = { referencePoints: { spr: 0.4 }, projections: { acceptableCatch: { pStar: 0.4, logSd: 0.36 } } };
  let base;
  beforeAll(async () => void (base = await fit('example:starter', { out: join(folder, 'base'), hessian: false })));

  it("equals a fit by hand under the base run's settings of advice, and marks what cannot bear advice", async () => {
    await advise(base, rules);
    const { runs, warnings } = await sensitivity(base, { file: join(folder, 'runs.yaml'), workers: 1 });
    const overlays = [join(folder, 'low-m.yaml')];
    const byHand = await advise(
      await fit('example:starter', { out: join(folder, 'low'), overlays, hessian: false }),
      rules,
    );
    const expected = {
      ...byHand.status,
      ...byHand.scenarios[0].years[0],
      spawningOutput: byHand.status.spawningOutput,
    };
    for (const name of ['spawningOutput', 'fRatio', 'ofl', 'abc'])
      expect(runs[1].headline[name] / expected[name]).toBeCloseTo(1, 4);
    expect(runs[1].headline.benchmark).toBe('F at 40% SPR');
    expect(runs.map(({ doubts }) => doubts.length > 0)).toEqual([false, false, true, false]);
    expect(warnings.join('\n')).toMatch(
      /"Catches alone" cannot bear advice[^]*"Another start" has the base run's results/,
    );
  });

  it('goes into the report with a comparison, which says when the advice has other settings by then', async () => {
    const comparison = await compare([base, join(folder, 'low')]);
    expect(base.readText('compare.html')).toContain('Tornado plot');
    const subject = {
      fit: base.fit,
      axes: axesOf(base.spec),
      sensitivity: base.readJson('sensitivity.json'),
      comparison,
    };
    const blocksUnder = (advice) =>
      alternativesSections({ ...subject, advice } as never).flatMap(({ blocks }) => flatten(blocks));
    const blocks = blocksUnder(base.readJson('advice.json'));
    const [ofRuns, ofCompared] = blocks
      .filter(({ title }) => title?.startsWith('Tornado'))
      .map(({ panels }) => panels[3].rows);
    expect(ofRuns.map(({ run }) => run)).toEqual(
      expect.arrayContaining(['Low M', expect.stringMatching(/^Catches alone \(/)]),
    );
    expect(ofRuns.at(-1).run).toBe('Another start');
    expect(ofRuns.find(({ run }) => run === 'Low M').value / ofCompared[0].value).toBeCloseTo(1, 4);
    const stale = (all) => all.filter(({ tone }) => tone === 'bad');
    expect([stale(blocks).length, stale(blocksUnder(await advise(base))).length]).toEqual([0, 2]);
  });

  it('keeps the row of a run that failed, with its cause', () => {
    const failures = [{ replicate: 1, message: 'Out of memory.' }];
    const first = { ...appraise('Base', base), spec: base.spec };
    const result = summariseSensitivity(first, [{ name: 'Large', spec: base.spec }], { finished: [], failures });
    expect([result.complete, markOf(result.runs[1])]).toEqual([false, 'failed']);
    expect(result.warnings).toEqual(['"Large" cannot bear advice. The fit failed. Out of memory.']);
  });
});
