import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative, sep } from 'node:path';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { readDiagnostics, readPosteriorDraws } from '../../../src/commands/diagnostics/diagnostics-files.js';
import { fitSpec } from '../../../src/estimate/index.js';
import * as library from '../../../src/index.js';
import { useFileSystem } from '../../../src/io/files/file-system.js';
import { sha256 } from '../../../src/io/files/hash.js';
import { kindOfResult } from '../../../src/io/run/results.js';
import { nodeFileSystem } from '../../../src/node/file-system.js';
import { parseSpec } from '../../../src/spec/parse.js';
import '../../batch/in-process.js';
import { filesIn, otolith, scratchFolder, writeFiles } from '../../folders.js';
import { smallModel, smallPool } from '../../models.js';
import { sampleFiles, sampleFolder } from '../samples.js';

const { advise, compare, exportRun, fit, jitter, openRun, project, refpoints, report, residuals, sample } = library;

/** Nothing here needs to outlast a power cut. */
const quickDisk = { ...nodeFileSystem, create: writeFileSync };
afterEach(() => (useFileSystem(quickDisk), vi.restoreAllMocks()));

function copyOf(run, filter = () => true) {
  const copy = scratchFolder();
  cpSync(run, copy, { recursive: true, filter });
  return copy;
}
const visible = (path) => !basename(path).startsWith('.');
const refit = (run) => fit(otherModel, { out: run, evaluate: true });

/** Two fits of different models. The first has results, and the second has none. */
let full, bare, otherModel;
beforeAll(async () => {
  useFileSystem(quickDisk);
  otherModel = sampleFolder({ 'model.yaml': sampleFiles['model.yaml'].replace('0.3', '0.2') });
  full = (await fit(sampleFolder(), { out: scratchFolder() })).path;
  bare = (await refit(scratchFolder())).path;
  await refpoints(full);
  await project(full);
  await residuals(full);
  await jitter(full, { n: 1 });
  await sample(full, { chains: 1, warmup: 10, draws: 4, maxDepth: 2 });
  await advise(full);
  await compare([full, bare]);
  await exportRun(full, { format: 'stockplotr' });
  await report(full);
});

/** As the first release left a run: no stamps, and a hidden list of names. */
function asVersionOne(run) {
  const copy = copyOf(run);
  rmSync(join(copy, 'written.txt'));
  for (const name of readdirSync(copy).filter((name) => name.endsWith('.json') && name !== 'spec.json')) {
    const rest = { ...JSON.parse(readFileSync(join(copy, name), 'utf8')), stamp: undefined, hasCovariance: undefined };
    writeFiles(copy, { [name]: JSON.stringify(name === 'results.json' ? { ...rest, formatVersion: 1 } : rest) });
  }
  const later = readdirSync(copy).filter((name) => !existsSync(join(bare, name)));
  return writeFiles(copy, { '.results': later.map((name) => `${name}\n`).join('') });
}

describe('a result of another fit', () => {
  const stamped = () => readdirSync(full).filter(kindOfResult);
  /** One run's files copied over another's. */
  const mixed = (under = full) => writeFiles(copyOf(under), filesIn(bare));

  it.each([
    ['with a stamp', () => mixed()],
    ['without one', () => mixed(asVersionOne(full))],
  ])('%s is left out of the report, and named', async (_, make) => {
    const [run, clean] = [make(), copyOf(bare)];
    const { stderr } = await otolith('report', run);
    expect(stamped()).toHaveLength(7);
    for (const name of stamped()) expect(stderr.split(`${name}: is not a result of this run's fit`)).toHaveLength(2);
    await report(clean);
    const page = (path) => readFileSync(join(path, 'report.html'), 'utf8').replaceAll(' of this fit', '');
    expect(page(run)).toBe(page(clean));
    expect(openRun(run).fit.covariance).toBeUndefined();
  });

  it.each([
    ['refpoints', refpoints],
    ['project', project],
    ['advise', advise],
    ['compare', (run) => compare([run])],
    ['export', (run) => exportRun(run, { format: 'stockplotr' })],
  ])('is named by %s', async (_, command) => {
    expect((await command(mixed())).warnings.join()).toContain('jitter.json: is not a result');
  });

  it('gives a projection no draws', async () => {
    await expect(project(mixed(), { posterior: true })).rejects.toThrow('has no posterior draws of its fit');
  });

  it('is not taken for the fit itself', () => {
    const run = writeFiles(copyOf(full), { 'fit.json': readFileSync(join(bare, 'fit.json')) });
    expect(() => openRun(run)).toThrow('of another fit');
  });

  it('is stamped as such when --out puts it into a run, even of version 1', async () => {
    const run = asVersionOne(full);
    await compare([bare], { out: run });
    expect((await report(run)).warnings.filter((text) => text.includes('is not a result'))).toEqual([
      expect.stringContaining('compare.json'),
    ]);
  });
});

describe('a new fit leaves no result behind', () => {
  const withCrlf = (run) =>
    writeFiles(
      run,
      Object.fromEntries(
        Object.entries(filesIn(run)).flatMap(([name, text]) =>
          name.endsWith('.bin') ? [] : [[name, text.replace(/\r?\n/g, '\r\n')]],
        ),
      ),
    );
  const withoutExport = (run) => (rmSync(join(run, 'stockplotr'), { recursive: true }), run);

  it.each([
    ['in a copy without hidden files', () => copyOf(full, visible)],
    ['after every file got CRLF', () => withCrlf(copyOf(full))],
    ['of version 1', () => asVersionOne(full)],
    ['of version 1 without hidden files', () => withoutExport(copyOf(asVersionOne(full), visible))],
    ['of version 1 with CRLF', () => withCrlf(asVersionOne(full))],
  ])('%s', async (_, make) => {
    const run = make();
    await refit(run);
    expect(readdirSync(run)).toEqual(readdirSync(bare));
  });

  it('that --out put there', async () => {
    const run = copyOf(bare);
    await compare([run], { out: join(run, '.') + sep });
    await library.juveniles(
      { formatVersion: 1, eggsPerRecruit: 30, stages: [{ duration: 1, naturalMortality: 1, ricker: 1 }] },
      { out: run },
    );
    await refit(run);
    expect(readdirSync(run)).toEqual(readdirSync(bare));
  });
});

describe('a run of format version 1', () => {
  it('keeps its results when stamped ones are added, with or without its hidden list', async () => {
    for (const run of [asVersionOne(full), copyOf(asVersionOne(full), visible)]) {
      await refpoints(run);
      expect(openRun(run).readJson('refpoints.json').stamp).toBe(openRun(full).results.stamp);
      expect(readDiagnostics(run)).toEqual(readDiagnostics(full));
      expect(readPosteriorDraws(run)).toHaveLength(4);
      expect((await report(run)).warnings).toEqual((await report(copyOf(full))).warnings);
      expect(readFileSync(join(run, '.results'), 'utf8')).toContain('refpoints-curves.csv\n');
    }
  });

  it('keeps the start with which it was fitted, where that had a multiplier on recruits', async () => {
    const regime = (pool) =>
      smallModel({
        initial: { fishing: 'first-year' },
        recruitment: { snapper: smallPool({ logMultiplier: -0.3, ...pool }) },
      });
    const { path, fit: stored } = await fit(regime({ multipliesInitial: true }), { out: scratchFolder() });
    const run = asVersionOne(path);
    writeFiles(run, { 'spec.json': JSON.stringify(parseSpec(regime({}))) });
    expect((await fitSpec(openRun(run).spec)).totals).toEqual(stored.totals);
    expect((await fitSpec(parseSpec(regime({})))).totals).not.toEqual(stored.totals);
  });

  it('opens whole after its release was killed in a refit', () => {
    const run = asVersionOne(full);
    cpSync(asVersionOne(bare), join(run, '.clearing'), { recursive: true, filter: visible });
    writeFiles(run, { '.clearing/.old/.keep': '' });
    renameSync(join(run, 'results.json'), join(run, '.clearing/.old/results.json'));
    expect(openRun(run).results.objective).toBe(openRun(bare).results.objective);
    expect(readdirSync(run)).toEqual(readdirSync(bare).filter((name) => name !== 'written.txt'));
  });
});

describe("the user's work", () => {
  it('is set aside by a new fit, wherever it is', async () => {
    const run = copyOf(full);
    openRun(run).writeText('report.docx', 'as written');
    const mine = { 'report.docx': 'a', 'status.csv': 'b', 'inputs/catches.csv': 'c', 'stockplotr/plots.R': 'd' };
    writeFiles(run, { ...mine, 'report-edited-1.docx': 'earlier' });
    const { stderr } = await otolith('fit', otherModel, '--evaluate', '--out', run);
    expect(filesIn(run)).toMatchObject({
      'report-edited-1.docx': 'earlier',
      'report-edited-2.docx': 'a',
      'status-edited-1.csv': 'b',
      'inputs-edited-1/catches.csv': 'c',
      'stockplotr-edited-1/plots.R': 'd',
    });
    expect(stderr.match(/is kept as/g)).toHaveLength(4);
  });

  it('is set aside in a run of version 1, and in a run inside the run', async () => {
    const run = asVersionOne(full);
    cpSync(bare, join(run, 'jitter-best'), { recursive: true });
    await refit(writeFiles(run, { 'report.docx': 'a', 'jitter-best/notes.txt': 'b' }));
    expect(filesIn(run)).toMatchObject({
      'report-edited-1.docx': 'a',
      'jitter-best-edited-1/notes.txt': 'b',
    });
  });

  it('is set aside by the command that writes that file', async () => {
    const run = writeFiles(copyOf(bare), { 'status.csv': 'mine' });
    expect((await refpoints(run)).warnings.join()).toContain('kept as status-edited-1.csv');
    expect((await refpoints(run)).warnings.join()).not.toContain('kept as');
    expect(filesIn(run)['status-edited-1.csv']).toBe('mine');
  });
});

describe('an edit under inputs/', () => {
  const edited = () =>
    writeFiles(copyOf(full), { 'inputs/catches.csv': sampleFiles['catches.csv'].replace('9500', '9900') });

  it('stops a fit of the run, which names the command that takes the edit', async () => {
    const [run, out] = [edited(), scratchFolder()];
    const { status, stderr } = await otolith('fit', run, '--out', out);
    expect([status, readdirSync(out)]).toEqual([2, []]);
    expect(stderr).toContain(`${join(run, 'inputs', 'catches.csv')}: was edited after the fit`);
    const { spec } = await fit(/otolith fit (\S+) --out/.exec(stderr)[1], { out: run, evaluate: true });
    expect(spec.data.catches[1].value).toBe(9900);
    expect(readdirSync(run)).toEqual(readdirSync(bare));
  });

  it('is named when the run serves as a model', async () => {
    expect((await otolith('check', edited())).stderr).toContain('catches.csv: was changed after the fit');
  });

  it('that leaves the model as it was is passed on under its own hash', async () => {
    const resaved = sampleFiles['catches.csv'].replaceAll(',', '\t');
    const run = writeFiles(copyOf(full), { 'inputs/catches.csv': resaved });
    const { results } = await fit(run, { out: scratchFolder(), evaluate: true });
    expect(results.inputs.files).toContainEqual({ path: 'inputs/catches.csv', sha256: sha256(resaved) });
  });
});

describe('a file that another program holds', () => {
  /** As on Windows: neither it nor a folder above it can be moved or replaced, for so many tries. */
  function lock(file, tries = Infinity) {
    vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
    useFileSystem({
      ...quickDisk,
      rename(from, to) {
        if ([from, to].some((path) => !relative(path, file).startsWith('..')) && tries-- > 0)
          throw Object.assign(new Error('busy'), { code: 'EBUSY', syscall: 'rename' });
        renameSync(from, to);
      },
    });
  }

  it.each([
    ['totals.csv', refit],
    [join('inputs', 'catches.csv'), refit],
    ['refpoints.json', (run) => refpoints(run, { referencePoints: { spr: 0.5 } })],
    ['status.csv', (run) => refpoints(run, { referencePoints: { spr: 0.5 } })],
    ['projection-fleets.csv', (run) => project(run, { referencePoints: { spr: 0.5 } })],
    ['advice-scenarios.csv', (run) => advise(run, { referencePoints: { spr: 0.5 } })],
    ['posterior-summary.csv', (run) => sample(run, { chains: 1, warmup: 10, draws: 5, maxDepth: 2 })],
    ['compare.html', (run) => compare([run])],
  ])('%s is named, and nothing changes', async (name, command) => {
    const run = copyOf(full);
    const results = () => Object.entries(filesIn(run)).filter(([name]) => !name.startsWith('batches'));
    const before = results();
    lock(join(run, name));
    await expect(command(run)).rejects.toThrow(
      `${join(run, name)}: cannot be written: it is open in another program; close it there. Nothing was changed`,
    );
    expect(results()).toEqual(before);
  });

  it('is waited for briefly', async () => {
    const run = copyOf(full);
    lock(join(run, 'totals.csv'), 4);
    await refit(run);
    expect(filesIn(run)).toEqual(filesIn(bare));
  });
});

it('a change that names a file outside its run is refused', () => {
  const run = copyOf(bare);
  writeFiles(run, { '.changing/a.leaving/plan.json': JSON.stringify({ leaving: [{ name: '../x' }], arriving: [] }) });
  expect(() => openRun(run)).toThrow('was not written by otolith');
});

it('a change that is planning is waited for, and dropped if its process seems dead', async () => {
  const run = writeFiles(copyOf(bare), { '.changing/a.planning/new/status.csv': 'never committed' });
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.spyOn(Atomics, 'wait').mockImplementation(() => ((now += 1000), 'timed-out'));
  const opened = openRun(run);
  expect(now).toBe(0);
  opened.writeText('notes.txt', 'later');
  expect(now).toBeGreaterThan(10_000);
  expect(readdirSync(run)).toEqual([...readdirSync(bare), 'notes.txt'].sort());
});
