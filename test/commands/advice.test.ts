import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { namesIn } from '../../src/advice/fleet-names.js';
import { basisFlags } from '../../src/cli/advice/advice-options.js';
import { fit, openRun, project, refpoints, report } from '../../src/index.js';
import { halves, mixedFishery } from '../advice/advise.js';
import { otolith, scratchFolder } from '../folders.js';

const folder = scratchFolder({
  'settings.yaml': 'projections:\n  scenarios:\n    low: { quota: 100 }\n',
  'regulations.yaml':
    'projections:\n  scenarios:\n    gentler: { f: current, changes: [{ from: 2014, fleets: [trawl], releaseMortality: 0.25 }] }\n',
  'faulty.yaml': 'projections:\n  too: 2040\n',
});
const path = join(folder, 'run');
const json = async (...args: string[]) => JSON.parse((await otolith(...args, '--json')).stdout);

beforeAll(() =>
  fit(mixedFishery({ projections: { shares: halves, scenarios: { own: { f: 'spr' }, other: { f: 'none' } } } }), {
    out: path,
  }),
);

describe('a list with spaces for its commas, as PowerShell hands it over', () => {
  it.each([
    ['refpoints', '--spr', '0.26,0.4', '--count', 'sport,trawl', '--multiplier', 'sport=2,trawl=5E-01'],
    ['project', '--scenario', 'own,other', '--f', '0.1,0.75xspr', '--effort', 'sport=2@2014,trawl=0.5@2015'],
  ])('is the same list to %s', async (command, ...flags) => {
    const withCommas = await json(command, path, ...flags);
    expect(withCommas.problems).toBeUndefined();
    expect(await json(command, path, ...flags.map((flag) => flag.replace(',', ' ')))).toEqual(withCommas);
  });

  it('keeps the spaces within a name', () => {
    const known = ['Shrimp', 'Shrimp East', 'hand line', 'video'];
    expect(namesIn(['hand line Shrimp East Shrimp', 'video vidoe', 'long line'], known)).toEqual([
      ...['hand line', 'Shrimp East', 'Shrimp'],
      ...['video', 'vidoe'],
      'long line',
    ]);
    expect(basisFlags.multiplier.read('Shrimp East=0.6 hand line=2', undefined)).toEqual([
      { fleet: 'Shrimp East', multiplier: 0.6 },
      { fleet: 'hand line', multiplier: 2 },
    ]);
  });
});

describe('refpoints', () => {
  it('writes totals as plain numbers, and the same figures as tidy tables', async () => {
    const { msy, status } = await refpoints(path);
    const run = openRun(path);
    expect(run.readJson('refpoints.json').msy).toMatchObject({
      spawningOutput: msy.spawningOutput,
      landings: msy.landings,
    });
    const row = run
      .readCsv('refpoints.csv')
      .find(({ point, part, name, quantity }) => `${point} ${part} ${name} ${quantity}` === 'msy fleet sport landings');
    expect(Number(row.value)).toBeCloseTo(msy.fleets[1].landings, 4);
    expect(run.readCsv('refpoints-curves.csv')).toHaveLength(101);
    expect(Number(run.readCsv('status.csv').at(-1).targetRatio)).toBeCloseTo(status.targetRatio, 6);
  });

  it('lets flags override the settings', async () => {
    const flags = [
      '--spr',
      '0.26,0.4',
      '--remove',
      'trawl',
      '--multiplier',
      'sport=2',
      '--shares',
      '--status',
      'spr',
      '--minimum-stock-size',
      '1-M',
    ];
    const { spr, otherSpr, status, current } = await json('refpoints', path, ...flags);
    expect([
      spr.spr,
      otherSpr[0].spr,
      spr.heldF,
      current.scaledF,
      spr.fleets[0].landings / spr.landings,
      status.minimumStockSize / spr.spawningOutput,
    ]).toEqual([0.26, 0.4, 0, 0.8, 0.51, 0.8].map((value) => expect.closeTo(value, 8)));
  });

  it('states the definition of F, and the verdict', async () => {
    const { status, stdout } = await otolith('refpoints', path);
    expect(status).toBe(0);
    expect(stdout).toMatch(/total .* yes .* yes[^]*F is the weight that all fleets kill/);
  });
});

describe('project', () => {
  it('names a new release mortality in the description of a scenario', async () => {
    const settings = join(folder, 'regulations.yaml');
    const { scenarios } = await json('project', path, '--to', '2015', '--with', settings, '--scenario', 'gentler');
    expect(scenarios.at(-1).description).toBe('current F; 25% release mortality for trawl from 2014');
  });

  it("writes the model's own scenario first, then those of the flags", async () => {
    const flags = [
      '--to',
      '2015',
      '--scenario',
      'own',
      '--f',
      '0.5xspr26',
      '--quota',
      '150',
      '--from',
      '2013',
      '--effort',
      'trawl=0@2014',
    ];
    const { scenarios } = await json('project', path, ...flags);
    const rows = openRun(path).readCsv('projection.csv');
    expect([...new Set(rows.map((row) => row.scenario))]).toEqual(['own', 'f-0.5xspr26', 'quota-150']);
    expect(Object.keys(rows[0]).slice(0, 7).join()).toBe('scenario,year,stock,habitat,spawningOutput,recruits,biomass');
    expect(rows).toHaveLength(15);
    expect(scenarios[1].description).toBe('0.5 × F at 26% SPR from 2013; 0 × effort for trawl from 2014');
    expect(scenarios[2].years.map(({ asked, fleets }) => [asked, fleets[2].apicalF > 0])).toEqual([
      [undefined, true],
      [undefined, true],
      [150, true],
      [150, false],
      [150, false],
    ]);
  });

  it("adds the scenarios of a file to the model's, and leaves no intervals of an earlier call", async () => {
    await otolith('project', path, '--with', join(folder, 'settings.yaml'), '--runs', '5', '--to', '2012');
    const names = openRun(path)
      .readCsv('projection-intervals.csv')
      .map((row) => row.scenario);
    expect([...new Set(names)]).toEqual(['own', 'other', 'low']);
    await project(path, { projections: { to: 2012 } });
    expect(openRun(path).has('projection-intervals.csv')).toBe(false);
  });

  it.each([
    [['--to', '2000'], /must be a year from 2011/],
    [['--f', 'most'], /must be like/],
    [['--hold', 'lien'], /Did you mean "line"/],
    [['--scenario', 'owm'], /Did you mean "own"/],
    [['--hold', 'trawl', '--scale', 'trawl'], /Two flags/],
    [['--posterior'], /no posterior draws/],
    [['--with', join(folder, 'faulty.yaml')], /faulty\.yaml:2: .*Did you mean "to"/],
  ])('refuses %j', async (flags, message) => {
    expect(await otolith('project', path, ...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('a status and projections on different reference points', () => {
  const onSpr = { spr: 0.4, status: { reference: 'spr' } } as const;
  const projections = { to: 2012 };
  const disagreement = ({ warnings }) => warnings.find((warning) => warning.includes('status stands on'));

  it('are warned of by both commands and the report, until either is made again', async () => {
    const words = /stand on MSY, but .* F at 40% SPR\. .*same reference-point flags/;
    await refpoints(path, { referencePoints: onSpr });
    const { stdout, stderr } = await otolith('project', path, '--to', '2012');
    expect(stdout).toContain('OFL stand on MSY');
    expect(stderr).toMatch(words);
    expect(disagreement(await refpoints(path, { referencePoints: onSpr }))).toMatch(words);
    const written = await report(path);
    expect(disagreement(written)).toMatch(words);
    expect(readFileSync(written.path, 'utf8')).toMatch(words);
    expect(disagreement(await refpoints(path))).toBeUndefined();
    expect(disagreement(openRun(path).readJson('projection.json'))).toBeUndefined();
  });

  it.each([
    [{ fleets: { trawl: { role: 'removed' } } }, /MSY under other settings \(target SSB/],
    [{ status: { minimumStockSize: 0.75 } }, /\(MSST/],
    [{ spr: [0.3, 0.5], status: { reference: 'msy' } }, /^none$/],
  ] as const)('are told by the effect of %j', async (referencePoints, words) => {
    await refpoints(path);
    expect(disagreement(await project(path, { referencePoints, projections })) ?? 'none').toMatch(words);
  });
});
