import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { advise, compare, fit, openRun, project, refpoints, report } from '../../src/index.js';
import { halves, mixedFishery } from '../advice/advise.js';
import { otolith, scratchFolder } from '../folders.js';
import { expectClose, smallPool } from '../models.js';
import { pageAt } from '../report/pages.js';

const folder = scratchFolder({
  'first.yaml': 'referencePoints: { spr: 0.4 }\nprojections: { scenarios: { other: null, low: { quota: 100 } } }\n',
  'second.yaml': 'referencePoints: { status: { reference: spr } }\nprojections: { to: 2013, shares: null }\n',
  'less-bycatch.yaml':
    'projections: { scenarios: { own: { changes: [{ from: 2012, fleets: [trawl], multiplier: 0.5 }] } } }\n',
  'requests.yaml': `requests:
  from: 2012
  allocations: [{ commercial: 51, recreational: 49 }, { commercial: 45, recreational: 55 }]
  sizeLimits: { fleets: [sport], sizes: [current, 40] }
  bycatchEffort: { multipliers: [1, 0.5] }
  recruitment: [current, { multiplier: 0.8 }]
projections: { stochastic: { runs: 4, recruitmentSd: 0.3 } }
`,
  'sector.yaml': 'requests:\n  allocations:\n    - { comercial: 45, recreational: 55 }\n',
  'fleet.yaml': 'requests:\n  sizeLimits:\n    sizes: [40]\n    fleets: [sprot]\n',
  'early.yaml': 'requests:\n  bycatchEffort: { multipliers: [0.5] }\n  from: 2005\n',
});
const file = (name: string) => join(folder, `${name}.yaml`);
const [path, otherPath] = ['run', 'other'].map((name) => join(folder, name));
const json = async (...args: string[]) => JSON.parse((await otolith(...args, '--json')).stdout);

const model = (changes = {}) =>
  mixedFishery({
    referencePoints: { yield: { quantity: 'kill' }, fleets: { trawl: { role: 'scaled', inYield: true } } },
    projections: { to: 2016, shares: halves, scenarios: { own: { f: 'msy' }, other: { f: 'none' } } },
    ...changes,
  });

beforeAll(async () => {
  await fit(model(), { out: path });
  await fit(model({ recruitment: { snapper: smallPool({ steepness: 0.9 }) } }), { out: otherPath });
});

it.each(['refpoints', 'project', 'advise'])(
  '%s lays several files over the model in turn, and null removes',
  async (command) => {
    const result = await json(command, path, '--with', file('first'), '--with', file('second'));
    const label = result.benchmark?.label ?? result.reference?.label ?? result[result.status.reference].label;
    expect(label).toBe('F at 40% SPR');
    if (command === 'refpoints') return;
    expect(result.scenarios.map(({ name, years }) => [name, years.length])).toEqual([
      ['own', 3],
      ['low', 3],
    ]);
    const [line, sport] = (result.projections ?? result).scenarios[0].years[0].fleets;
    expect(line.apicalF / sport.apicalF).toBeCloseTo(2, 9);
  },
);

describe('the gulf preset', () => {
  it('has the benchmarks of its assumptions, and prints them', async () => {
    const { stdout } = await otolith('advise', path, '--preset', 'gulf');
    for (const words of [
      /count landings by line, sport/,
      /trawl at its F of 2008-2010/,
      /commercial 51%/,
      /geometric mean/,
      /holds F at the MFMT/,
      /75%/,
    ])
      expect(stdout).toMatch(words);
    const { status, benchmark } = openRun(path).readJson('advice.json');
    const fleets = { trawl: { role: 'held', inYield: false } };
    const apart = await refpoints(path, {
      referencePoints: { yield: { quantity: 'landings' }, fleets, shares: halves, status: { mean: 'geometric' } },
    });
    expectClose(
      [status.fRatio, status.minimumRatio, benchmark.yield],
      [apart.status.fRatio, apart.status.minimumRatio, apart.msy.yield],
      1e-9,
    );
    expect(openRun(path).readText('advice.csv')).toMatch(/^scenario,year,ofl,abc,ofl_pounds,abc_pounds,/);
  });

  it('gives way to a P*', async () => {
    const { scenarios } = await json('advise', path, '--preset', 'gulf', '--p-star', '0.15865525', '--log-sd', '0.3');
    for (const { ofl, abc } of scenarios[0].years) expect(abc / ofl).toBeCloseTo(Math.exp(-0.3), 2);
  });
});

it("gives a request its own OFL from its first year, and `project` says when it has the base's", async () => {
  const [base, asked] = [[], [file('less-bycatch')]].map((files) => advise(path, { preset: 'gulf', with: files }));
  const [[before, after], [baseBefore, baseAfter]] = [await asked, await base].map(
    ({ scenarios }) => scenarios[0].years,
  );
  expect([before.benchmarks, after.benchmarks]).toEqual(['base', 'own']);
  expectClose([before.ofl], [baseBefore.ofl], 1e-9);
  expect(Math.abs(after.ofl / baseAfter.ofl - 1)).toBeGreaterThan(0.01);
  expect((await project(path, { with: [file('less-bycatch')] })).warnings.join()).toMatch(
    /"own": the OFL.*base benchmarks/,
  );
});

describe('a grid of requests', () => {
  it('has every combination, a base cell that equals the base, and sectors at their shares', async () => {
    const { scenarios } = await advise(path, { preset: 'gulf', with: [file('requests')] });
    const cells = scenarios.filter(({ request }) => request);
    expect(cells).toHaveLength(16);
    expect({ ...cells[0], name: 'own', request: undefined }).toEqual(scenarios[0]);
    expect(cells.map(({ benchmarks }) => benchmarks).lastIndexOf('base')).toBe(1);
    expect(new Set(cells.map(({ years }) => years.at(-1).ofl)).size).toBe(16);
    const { request, years, rebuildProbability } = cells[15];
    expect(request).toEqual({ allocation: '45:55', sizeLimit: '40 cm', bycatchEffort: '0.5', recruitment: '× 0.8' });
    expectClose(
      years.slice(0, 2).map(({ abc, sectors }) => sectors[0].abc / abc),
      [0.51, 0.45],
      1e-8,
    );
    expect(rebuildProbability).toBeLessThanOrEqual(1);
  });

  it.each([
    ['advise', 'sector', /sector\.yaml:3: .*each sector: commercial \(line\)/],
    ['advise', 'fleet', /fleet\.yaml:4: .*Did you mean "sport"/],
    ['advise', 'early', /early\.yaml:3: .*must be a year from 2011/],
    ['project', 'requests', /requests\.yaml:1: .*only "otolith advise"/],
  ])('is refused by %s with %s.yaml', async (command, name, message) => {
    expect(await otolith(command, path, '--with', file(name))).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

it('gives a run one status in advise, the report and compare, and names the settings', async () => {
  const options = { preset: 'gulf', with: [file('first'), file('second')] } as const;
  const advice = await advise(path, options);
  await refpoints(path);
  const page = pageAt((await report(path)).path);
  const comparison = await compare([path, otherPath]);
  const ratios = [
    page.rows('Stock status', { Quantity: 'F current / MFMT' })[0].Estimate,
    page.rows('Benchmarks and status', { Quantity: 'F current / MFMT' })[0].Value,
    comparison.runs[0].quantities.find(({ name }) => name === 'fRatio').value,
  ];
  expectClose(ratios, Array(3).fill(advice.status.fRatio), 1e-6);
  for (const text of [page.html, comparison.benchmarks])
    expect(text).toContain('the gulf preset, first.yaml, second.yaml');
  expect(page.sections[1]).toContain('Advice');

  const [{ ofl, abc }] = (await advise(otherPath, options)).scenarios[0].years;
  expect(comparison.runs[1].advice.limits).toMatchObject({ year: 2011, ofl, abc });
  await advise(otherPath);
  expect((await compare([path, otherPath])).warnings.join()).toMatch(/other has benchmarks of its own/);
});

it("does not take the two names of SS3's eggs for other units", async () => {
  const runs = ['thousands × fecundity', 'fecundity units'].map((spawn, place) => {
    const run = openRun([path, otherPath][place]);
    return { ...run, spec: { ...run.spec, units: { ...run.spec.units, spawn } } };
  });
  expect((await compare(runs)).warnings.join()).not.toMatch(/other units/);
});
