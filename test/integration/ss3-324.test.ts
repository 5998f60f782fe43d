import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { fit } from '../../src/commands/models/fit.js';
import { loadModel } from '../../src/io/model/read.js';
import { buildModel } from '../../src/model/model.js';
import { total } from '../../src/numerics/lists.js';
import { projected } from '../advice/advise.js';
import { scratchFolder } from '../folders.js';
import { describeShared, sharedPath } from '../shared.js';

const folderOf = (name: string) => sharedPath('data', 'real-ss3', name);
const reportOf = (name: string) => join(folderOf(name), 'published', 'Report.sso.gz');

function published(name: string) {
  const text = gunzipSync(readFileSync(reportOf(name))).toString('latin1');
  const value = (label: string) => Number(new RegExp(`^ ?${label} (\\S+)`, 'm').exec(text)?.[1] ?? 0);
  const spawn = new Map([...text.matchAll(/^ ?SPB_(\d+) (\S+)/gm)].map(([, year, amount]) => [+year, +amount]));
  return { value, spawn };
}

/** The largest relative difference in spawning output, over the years that both have. */
function widestGap(ours: { year: number; spawningOutput: number }[], theirs: Map<number, number>) {
  const shared = ours.filter(({ year }) => theirs.has(year));
  const gap = Math.max(...shared.map(({ year, spawningOutput }) => Math.abs(spawningOutput / theirs.get(year)! - 1)));
  return { years: shared.length, gap };
}

function historyOf(folder: string) {
  const [header, ...rows] = readFileSync(join(folder, 'totals.csv'), 'utf8').trim().split(/\r?\n/);
  const column = header.split(',').indexOf('spawning_output');
  return rows.map((row) => row.split(',')).map((row) => ({ year: +row[0], spawningOutput: +row[column] }));
}

describeShared('real SS3 3.24 assessments', () => {
  // Widow's report gives its objective to one decimal.
  it.each([
    { name: 'sedar45-vs-324', fitted: 65, forecast: 0, objective: 0.01 },
    { name: 'sedar52-rs-324', fitted: 145, forecast: 60, objective: 0.01 },
    { name: 'widow-2015', fitted: 99, forecast: 12, objective: 0.05 },
  ])("$name has its report's results at the report's estimates", async ({ name, fitted, forecast, objective }) => {
    const { value, spawn } = published(name);
    const run = await fit(folderOf(name), { from: reportOf(name), evaluate: true, out: join(scratchFolder(), 'run') });
    expect(Math.abs(run.results.objective - value('TOTAL'))).toBeLessThan(objective);
    const ofIndices = run.results.components.filter(({ kind }) => kind === 'index' || kind === 'effort');
    expect(total(ofIndices.map(({ value }) => value))).toBeCloseTo(value('Survey'), 2);
    const history = widestGap(historyOf(run.path), spawn);
    expect(history.years).toBe(fitted);
    expect(history.gap).toBeLessThan(2e-4);
    expect(spawn.size).toBe(fitted + forecast);
    if (forecast === 0) return;

    const { reference, scenarios } = projected(loadModel(folderOf(name), { parFile: reportOf(name) }).spec);
    const future = widestGap(scenarios[0].years, spawn);
    expect(future.years).toBe(forecast);
    expect(future.gap).toBeLessThan(2e-4);
    expect(reference.spawningOutput / value('SSB_SPRtgt')).toBeCloseTo(1, 4);
    expect(reference.fishingMortality / value('Fstd_SPRtgt')).toBeCloseTo(1, 4);
  });

  it.each(['sedar45-vs-324', 'widow-2015'])('%s has the same estimates in its par file and its report', (name) => {
    const [par, report] = [join(folderOf(name), 'ss3.par'), reportOf(name)].map(
      (parFile) => buildModel(loadModel(folderOf(name), { parFile }).spec).parameters,
    );
    expect(report.map(({ name }) => name)).toEqual(par.map(({ name }) => name));
    const gaps = par.map(({ start }, place) => Math.abs(report[place].start - start) / Math.max(1, Math.abs(start)));
    expect(Math.max(...gaps)).toBeLessThan(1e-5);
  });

  it.each(['sedar45-vs-324', 'sedar52-rs-324', 'widow-2015'])(
    '%s converges from its control file to within 2%% of its report',
    async (name) => {
      const inputs = readdirSync(folderOf(name)).filter((file) => /\.(ss|ctl|dat)$/i.test(file));
      const texts = inputs.map((file) => {
        const text = readFileSync(join(folderOf(name), file), 'latin1');
        return [file, /^starter/i.test(file) ? text.replace(/(\.ctl.*\s+)1/, '$10') : text];
      });
      const run = await fit(scratchFolder(Object.fromEntries(texts)), {
        hessian: false,
        out: join(scratchFolder(), 'run'),
      });
      expect(run.results.converged).toBe(true);
      expect(widestGap(historyOf(run.path), published(name).spawn).gap).toBeLessThan(0.02);
    },
  );
});
