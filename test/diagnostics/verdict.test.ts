import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { referencePointsOf } from '../../src/advice/index.js';
import { verdictOnRun } from '../../src/commands/advice/verdict.js';
import { adviceVerdictOf } from '../../src/diagnostics/verdict/verdict.js';
import { bycatch, check, fit, init, readModel, refpoints } from '../../src/index.js';
import { buildModel } from '../../src/model/model.js';
import { slipsOf } from '../../src/spec/checks/observations/slips.js';
import { otolith, scratchFolder, writeFiles } from '../folders.js';
import { pageAt } from '../report/pages.js';

const starter = readModel('example:starter');
const pool = starter.recruitment.snapper;
const failures = ({ checks }) => checks.filter(({ outcome }) => outcome === 'failed').map(({ name }) => name);
const findingOf = ({ checks }, name) => checks.find((each) => each.name === name).finding;
const fitted = (changes, options = {}) => fit({ ...starter, ...changes }, { out: scratchFolder(), ...options });

/** Every advice command and the report open with the failure, and none states a status as a fact. */
async function expectRefused(path, words) {
  for (const command of ['refpoints', 'project', 'report']) {
    const { status, stdout } = await otolith(command, path);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^THIS FIT CANNOT BEAR ADVICE/);
    expect(stdout.split('\n\n')[0]).toMatch(words);
    if (command === 'refpoints') expect(stdout).toMatch(/^total.*in doubt.*in doubt/m);
  }
  for (const file of ['refpoints.json', 'projection.json'])
    expect(JSON.parse(readFileSync(join(path, file), 'utf8')).adviceVerdict.sound).toBe(false);
  const { document, html } = pageAt(join(path, 'report.html'));
  expect(document.querySelector('.notice').textContent).toMatch(words);
  expect(html).not.toContain('✓');
  expect([...document.querySelectorAll('.tiles strong')].map((tile) => tile.textContent)).toEqual(
    Array(3).fill('! In doubt'),
  );
}

let sound;
beforeAll(async () => void (sound = await fitted({})));

describe('the verdict on whether a fit can bear advice', () => {
  it('is quiet on a sound fit, and says which checks were not made', async () => {
    expect((await otolith('refpoints', sound.path)).stdout).toMatch(/^No check speaks against.*Not checked: jitter/);
    expect(
      failures((await refpoints(sound, { referencePoints: { status: { reference: 'msy' } } })).adviceVerdict),
    ).toEqual([]);
  });

  it('fails a model with catches alone, with or without a Hessian', async () => {
    const selectivity = { age: { curve: 'logistic', midpoint: 3, slope: 1.5 } };
    const changes = {
      fleets: { commercial: { selectivity }, recreational: { selectivity } },
      recruitment: { snapper: { ...pool, deviations: undefined } },
      data: { catches: starter.data.catches },
    };
    const run = await fitted(changes);
    await expectRefused(run.path, /do not set the size of the stock: recruitment.snapper.logR0 is confounded/);
    expect(failures(adviceVerdictOf(await fitted(changes, { hessian: false })))).toEqual(['scale']);
  });

  it('fails an R0 on its bound', async () => {
    const run = await fitted(
      { recruitment: { snapper: { ...pool, logR0: { value: 9, min: 8.8, max: 14 } } } },
      { hessian: false },
    );
    expect(findingOf(adviceVerdictOf(run), 'scale')).toMatch(/logR0 is on its lower bound/);
  });

  it('fails one catch typed in kg, which check finds by file and line', async () => {
    const folder = join(scratchFolder(), 'model');
    await init(folder);
    const lines = readFileSync(join(folder, 'catches.csv'), 'utf8').split('\n');
    const line = lines.findIndex((text) => text.startsWith('commercial,2010'));
    lines[line] = lines[line].replace(/[\d.]+(?=,[\d.]+$)/, (tonnes) => String(1000 * Number(tonnes)));
    writeFiles(folder, { 'catches.csv': lines.join('\n') });
    expect((await check(folder)).warnings).toMatchObject([
      {
        file: expect.stringMatching(/catches.csv$/),
        line: line + 1,
        message: expect.stringContaining('Check its unit'),
      },
    ]);
    const out = scratchFolder();
    expect((await otolith('fit', folder, '--out', out)).stdout).toMatch(/^THIS FIT CANNOT BEAR ADVICE/);
    await expectRefused(out, /The catch of "commercial" in 2010/);
  });

  it('fails a catch, an index or a composition that is missed by many sd', () => {
    const withRow = (table, change) => {
      const rows = sound.spec.data[table].map((row, place) => (place === 25 ? { ...row, ...change(row) } : row));
      return failures(
        adviceVerdictOf({ ...sound, spec: { ...sound.spec, data: { ...sound.spec.data, [table]: rows } } }),
      );
    };
    expect(withRow('catches', ({ value }) => ({ value: 3 * value }))).toEqual(['residuals']);
    expect(withRow('indices', ({ value }) => ({ value: 1000 * value }))).toEqual(['data', 'residuals']);
    expect(withRow('indices', ({ value }) => ({ value: 3 * value }))).toEqual([]);
    expect(
      withRow('ageCompositions', ({ counts }) => ({ counts: counts.map((_, bin) => Number(bin === 11)) })),
    ).toEqual(['residuals']);
  });

  it('fails MSY at a steepness of 1, and passes the proxy that it names', async () => {
    const run = await fitted(
      { recruitment: { snapper: { ...pool, steepness: 1 } }, referencePoints: { spr: 0.35 } },
      { from: sound },
    );
    await expectRefused(run.path, /MSY is degenerate.*--status spr --spr 0.35/);
    expect((await otolith('refpoints', run.path, '--status', 'spr', '--spr', '0.35')).stdout).toMatch(/^No check/);
  });

  it('fails a survival curve with fewer births than recruits', async () => {
    const survival = { ...pool, curve: 'survival', steepness: undefined, mortalityRelief: 0.5, power: 1 };
    const stock = starter.stocks.snapper;
    const model = (factor) => ({
      ...starter,
      stocks: { snapper: { ...stock, weight: stock.weight.map((weight) => factor * weight) } },
      recruitment: { snapper: survival },
    });
    expect((await check(model(1))).warnings).toEqual([]);
    expect((await check(model(0.05))).warnings[0].message).toMatch(/needs more births than recruits/);
    expect(failures(adviceVerdictOf(await fitted(model(0.05), { evaluate: true })))).toContain('recruitment');
  });

  const index = (fleet, passed) => ({ kind: 'index', fleet, runsTest: { passed } });
  const point = (objective) => ({ objective, value: 1, converged: true });
  const posterior = { complete: true, maxRHat: 1, divergences: 0, draws: 500, chains: [{}, {}], failures: [] };
  const jitter = { beatsBase: false, base: point(10), replicates: [point(10)], failures: [] };
  const profile = { parameter: 'M', estimated: true, baseObjective: 10, points: [point(9)] };
  it.each([
    [{ jitter }, []],
    [{ jitter: { ...jitter, beatsBase: true, replicates: [point(8)] } }, ['jitter']],
    [{ retro: { mohnsRho: { spawningOutput: 0.1 } } }, []],
    [{ retro: { mohnsRho: { spawningOutput: 0.45 } } }, ['retrospective']],
    [{ profiles: [profile] }, ['profile']],
    [{ profiles: [{ ...profile, estimated: false }] }, []],
    [{ posterior }, []],
    [{ posterior: { ...posterior, complete: false, maxRHat: 1.4 } }, ['posterior']],
    [{ posterior: { ...posterior, divergences: 50 } }, ['posterior']],
    [{ bootstrap: { replicates: [point(1)], failures: [{}, {}] } }, ['bootstrap']],
    [{ residuals: { series: [index('a', false)] } }, []],
    [{ residuals: { series: [index('a', false), index('b', false), index('c', true)] } }, []],
    [{ residuals: { series: [index('a', false), index('b', false)] } }, ['runsTests']],
  ])('judges the diagnostics that were run (%#)', (diagnostics, expected) => {
    expect(failures(adviceVerdictOf(sound, { diagnostics: { profiles: [], ...diagnostics } }))).toEqual(expected);
  });

  it('holds a better optimum against a run when a later jitter has missed it', async () => {
    const run = await fit('example:starter', { out: scratchFolder(), evaluate: true });
    await fit('example:starter', { out: run.pathOf('jitter-best'), hessian: false });
    run.writeJson('jitter.json', jitter);
    expect(failures(verdictOnRun(run))).toContain('jitter');
  });

  it("reads a run's diagnostics, for the studies too", async () => {
    const run = await fit('example:gazey-2004', { out: scratchFolder() });
    run.writeJson('jitter.json', { ...jitter, beatsBase: true, replicates: [point(8)] });
    expect(failures((await bycatch(run, { to: run.spec.years.last + 2 })).adviceVerdict)).toEqual(['jitter']);
  });
});

it.each([
  ['a value 1,000 times too high', [5, 6, 7000, 8, 9], [2]],
  ['one 1,000 times too low', [500, 600, 0.7, 800, 900], [2]],
  ['the last', [5, 6, 7, 8, 9000], [4]],
  ['two in a row', [5, 6, 7, 8, 9000, 8000, 7, 4], [4, 5]],
  ['none where a fishery begins', [0.2, 350, 360, 400, 900], []],
  ['none in a closure with a token catch', [500, 600, 0.001, 800, 900], []],
  ['none in a few catches among tokens', [0.001, 0.001, 0.001, 0.001, 0.001, 0.001, 40, 0.001], []],
])('finds slips in a series: %s', (_, values, expected) => {
  const catches = values.map((value, place) => ({ fleet: 'commercial', year: 2000 + place, value }));
  expect(slipsOf({ ...starter, data: { ...starter.data, catches } }).map(({ path }) => path[2])).toEqual(expected);
});

it("gives the last year's status ratios the standard errors that the full Jacobian gives", () => {
  const referencePoints = { status: { reference: 'msy', years: { from: 2025, to: 2025 } } };
  const { status } = referencePointsOf(buildModel(sound.spec), sound.fit, { referencePoints });
  const last = status.history.at(-1);
  expect(last.minimumRatioStandardError / status.standardErrors.minimumRatio).toBeCloseTo(1, 5);
  expect(last.fRatioStandardError / status.standardErrors.fRatio).toBeCloseTo(1, 5);
});
