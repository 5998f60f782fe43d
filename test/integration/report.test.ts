import { parse } from 'csv-parse/sync';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../folders.js';
import { expectClose } from '../models.js';
import { awkward, awkwardModel } from '../report/awkward-model.js';
import { evaluatedPage, pageAt } from '../report/pages.js';
import { describeShared, sharedPath } from '../shared.js';
import { chromiumPath, crampedLabels, openPage, startBrowser } from './browser.js';
import { runOtolith } from './built.js';

const jsonIn = (folder: string, name: string) => JSON.parse(readFileSync(join(folder, name), 'utf8'));

async function succeed(...args: string[]) {
  const { status, stderr } = await runOtolith(args);
  expect(status, stderr).toBe(0);
}

async function reportOf(model: string, ...options: string[]) {
  const run = scratchFolder();
  await succeed('fit', model, '--out', run, ...options);
  await succeed('report', run);
  return join(run, 'report.html');
}

describe.skipIf(!chromiumPath && !process.env.CI)('in Chromium', () => {
  let browser;
  beforeAll(async () => (browser = await startBrowser()));
  afterAll(() => browser?.close());

  /** Offline, it logs nothing and asks for nothing. No label is cramped, and nothing is wider than the page. */
  async function expectClean(file: string) {
    const { page, faults } = await openPage(browser, file);
    expect(await crampedLabels(page)).toEqual([]);
    const overflowing = await page.$$eval(
      'html, .scroll',
      (all) => all.filter((one) => one.scrollWidth > one.clientWidth + 1).length,
    );
    expect(overflowing).toBe(0);
    expect(faults).toEqual([]);
    await page.close();
    const read = pageAt(file);
    expect(read.html).not.toMatch(/NaN|undefined|\[object|⚠/);
    return read;
  }

  it('the report of the bundled model opens cleanly, with its verdict first, and prints', async () => {
    const file = await reportOf('example:porch-2004/model-1');
    const read = await expectClean(file);
    expect(read.opening).toMatch(/The fit converged.*Stock in 2003/s);
    expect(read.labels('Kobe plot')).toEqual(expect.arrayContaining(['east', 'west']));

    const { page } = await openPage(browser, file);
    await page.emulateMedia({ media: 'print' });
    expect(await page.locator('button:visible, nav:visible').count()).toBe(0);
    // The part of a Letter page inside its margins, which is shorter than that of A4.
    await page.setViewportSize({ width: 718, height: 943 });
    const heights = await page.$$eval('.figure', (figures) => figures.map((figure) => figure.offsetHeight));
    expect(Math.max(...heights)).toBeLessThan(943);
    expect((await page.pdf()).toString('latin1')).toMatch(/^%PDF/);
  });

  it.each(['model-5', 'model-6'])("the report of Porch's %s opens cleanly, without a Hessian", async (name) => {
    const read = await expectClean(await reportOf(`example:porch-2004/${name}`, '--evaluate'));
    expect(read.opening).toContain('no standard errors');
  });

  describeShared('the report of an SS3 model', () => {
    const atEstimates = (folder: string) =>
      [sharedPath('data', folder), '--from', sharedPath('data', folder, 'ss3-output', 'ss3.par')] as const;

    it('opens cleanly for SEDAR 52, and is small enough to send', async () => {
      const file = await reportOf(...atEstimates('sedar52-red-snapper'));
      const read = await expectClean(file);
      expect(read.opening).toMatch(/The fit converged.*Stock in 2016/s);
      expect(read.document.querySelector('header').textContent).toContain('14 fishing fleets, 15 surveys');
      expect(statSync(file).size).toBeLessThan(6e6);
    });

    it.each([
      'vermilion-snapper',
      'ss3-tests/Hake_2018',
      'ss3-tests/Simple_with_Discard',
      'ss3-tests/two_morph_seas_areas',
    ])(
      'opens cleanly for %s',
      async (folder) => void (await expectClean(await reportOf(...atEstimates(folder), '--evaluate'))),
    );
  });

  it('a report shows each diagnostic that its run has', async () => {
    const run = scratchFolder();
    await succeed('fit', 'example:starter', '--out', run);
    await succeed('project', run, '--runs', '20');
    await succeed('jitter', run, '--n', '2');
    await succeed('retro', run, '--peels', '2');
    await succeed('profile', run, 'steepness', '--points', '3');
    await succeed('bootstrap', run, '--n', '4');
    await runOtolith(['sample', run, '--chains', '2', '--warmup', '20', '--draws', '20']);
    await succeed('report', run);

    const read = await expectClean(join(run, 'report.html'));
    const rho = jsonIn(run, 'retro.json').mohnsRho.spawningOutput;
    expect(read.labels('Retrospective fits').join()).toContain(Math.abs(rho).toFixed(3));
    const titles = [
      'Stochastic projections',
      'Refits from scattered starts',
      'Profile of recruitment.snapper.steepness',
    ];
    for (const title of [...titles, 'Bootstrap intervals', 'Posterior intervals', 'Trace of the final stock size'])
      expect(read.rows(title).length, title).toBeGreaterThan(0);
    // Chains this short have not mixed, and that is said beside the verdict.
    expect(read.opening).toContain('Posterior: ');
  });

  it.each([
    ['juveniles', 'powers-brooks-2004'],
    ['discards', 'martell-2012'],
  ])('the page of %s opens cleanly', async (command, example) => {
    const out = scratchFolder();
    await succeed(command, `example:${example}`, '--out', out);
    await expectClean(join(out, `${command}.html`));
  });

  it("Gazey's curves are on a page of their own and in their run's report", async () => {
    const run = scratchFolder();
    await succeed('fit', 'example:gazey-2004', '--out', run);
    await succeed('bycatch', run);
    await succeed('report', run);
    const yields = jsonIn(run, 'bycatch.json').scenarios.map(({ msy }) => msy.yield);
    for (const name of ['bycatch.html', 'report.html']) {
      const peaks = (await expectClean(join(run, name))).rows('Yield curves', { series: 'MSY' });
      expectClose(
        peaks.map(({ value }) => value),
        yields,
        1e-5,
      );
    }
  });

  it('names stay text in the page, in a saved SVG and in a saved CSV', async () => {
    const { written } = await evaluatedPage(awkwardModel);
    await expectClean(written.path);
    const { page, faults } = await openPage(browser, written.path);
    expect(await page.title()).toBe(awkward.model);
    expect(await page.evaluate(() => [window['injected'], document.scripts.length, document.images.length])).toEqual([
      undefined,
      1,
      0,
    ]);

    const folder = scratchFolder();
    const save = async (format: string) => {
      const button = page.getByRole('button', { name: `Save Figure 2 as ${format}` }).first();
      const [download] = await Promise.all([page.waitForEvent('download'), button.click()]);
      expect(download.suggestedFilename()).toMatch(
        new RegExp(`^figure-2-data-by-year-and-fleet.*\\.${format.toLowerCase()}$`),
      );
      await download.saveAs(join(folder, download.suggestedFilename()));
      return join(folder, download.suggestedFilename());
    };
    const rows = parse(readFileSync(await save('CSV')), { bom: true, columns: true });
    expect(rows[0]).toEqual({ panel: 'Landings', fleet: `'${awkward.fleet}`, year: '2005', fitted: 'TRUE' });
    expect(rows.map(({ fleet }) => fleet)).toContain(awkward.survey);

    const svg = await openPage(browser, await save('SVG'));
    expect(await svg.page.locator('parsererror, script').count()).toBe(0);
    expect(await svg.page.locator('text').allTextContents()).toContain(awkward.survey);
    expect([...faults, ...svg.faults]).toEqual([]);
  });
});
