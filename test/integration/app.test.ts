import { strToU8, unzipSync, zipSync } from 'fflate';
import { writeXlsx } from 'hucre/xlsx';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { app as writeApp, fit, openRun, retro } from '../../src/index.js';
import { packagePath } from '../../src/io/files/package.js';
import { filesIn, scratchFolder } from '../folders.js';
import { describeShared, describeUnless, sharedPath } from '../shared.js';
import { openApp } from './app-page.js';
import { firefoxPath, startBrowser, startFirefox } from './browser.js';
import { runOtolith } from './built.js';

const starter = filesIn(packagePath('models/starter'));
const jsonOf = async (...args: string[]) => JSON.parse((await runOtolith([...args, '--json'])).stdout);
const numberIn = (cell: string) => Number(cell.replaceAll(',', ''));

let browser, file, app, ofStarter;
beforeAll(async () => {
  browser = await startBrowser();
  file = writeApp({ out: join(scratchFolder(), 'otolith.html') }).path;
  ofStarter = await fit('example:starter', { out: join(scratchFolder(), 'snapper') });
});
afterAll(() => browser?.close());
afterEach(async () => {
  const { faults = [], page } = app ?? {};
  app = undefined;
  await page?.context().close();
  expect(faults).toEqual([]);
});

async function downloadedRun(name: string) {
  await app.step('Keep');
  return join(scratchFolder(unzipSync(readFileSync(await app.download(app.button('Zip'))))), name);
}

describeShared('SEDAR 52 in the page', () => {
  it("is dropped, stopped, fitted again to the command line's objective, advised on and downloaded", async () => {
    const model = sharedPath('data', 'sedar52-red-snapper');
    const { page, button, shows } = (app = await openApp(browser, file));
    await app.drop(model);
    await shows('Ready to fit');
    await page.getByLabel('Advise under').selectOption('gulf');
    await button('Fit').click();
    await page.getByRole('img', { name: 'The search' }).waitFor();
    await button('Stop').click();
    await shows('The fit was stopped.');
    await button('Start again').click();
    await shows('The fit converged');
    await app.step('What if');
    await page.getByLabel('Share of group1', { exact: true }).fill('40');
    await app.answered();
    const table = await app.management();
    const [command, overlay] = await page.locator('.recipe pre').allTextContents();
    expect(command).toBe('otolith advise sedar52-red-snapper --preset gulf --with what-if-advice.yaml');

    const run = await downloadedRun('sedar52-red-snapper');
    const own = await jsonOf('fit', model, '--no-hessian', '--out', scratchFolder());
    const {
      results,
      fit: { totals },
    } = openRun(run);
    expect(Math.abs(results.objective - own.objective)).toBeLessThan(1e-6);
    expect([results.verdict.hessian, totals.at(-1).spawningOutput.standardError > 0]).toEqual([
      'positive-definite',
      true,
    ]);
    const settings = join(scratchFolder({ 'asked.yaml': overlay }), 'asked.yaml');
    for (const [column, flags] of Object.entries({ Base: [], 'What if': ['--with', settings] })) {
      const [first] = (await jsonOf('advise', run, '--preset', 'gulf', ...flags)).scenarios[0].years;
      expect(numberIn(table['OFL in 2017'][column])).toBe(Math.round(first.oflTonnes));
      expect(numberIn(table['ABC of group1'][column])).toBe(Math.round(first.sectors[0].abcTonnes));
    }
  });
});

describe('the page', () => {
  it('opens a stored run of version 1, and can make no request', async () => {
    const { page, shows, faults } = (app = await openApp(browser, file));
    await app.drop(packagePath('test/fixtures/version-1/run'));
    await page.getByRole('heading', { name: 'Version 1, low-m' }).waitFor();
    await shows('The objective is −13.565');
    expect(faults).toEqual([]);
    expect(await page.evaluate(() => fetch('data:,text').catch(() => 'refused'))).toBe('refused');
    expect(faults.splice(0).join()).toContain('Content Security Policy');
  });

  it('lists a fault by its line, and fits once that is mended by keyboard. A name stays text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const named = Object.entries(starter).map(([path, text]) => [
      path,
      text.replaceAll(/video/g, name).replace(/^name: .*/m, `name: ${name}`),
    ]);
    const files = Object.fromEntries(named);
    const folder = scratchFolder({
      ...files,
      'indices.csv': files['indices.csv'].replace(`${name},1998`, `x${name},1998`),
    });
    const { page, button, shows, dialogs } = (app = await openApp(browser, file));
    await app.drop(...Object.keys(files).map((path) => join(folder, path)));
    await shows('1 problem to mend');
    await button('model/indices.csv:4').press('Enter');
    await page.keyboard.press('Delete');
    await shows('Ready to fit');
    await button('Fit').press('Enter');
    await shows(`The objective is ${ofStarter.results.objective.toFixed(3)}`);
    await page.getByRole('heading', { name }).waitFor();
    await page.waitForFunction(() => !document.querySelector('.waiting'));
    await app.step('What if');
    await button('Model (refits)').click();
    await page.getByLabel(`Weight of Indices: ${name}`, { exact: true }).press('ArrowRight');
    await app.answered();
    await shows('weight: 1.1');
    expect([await page.locator('img').count(), dialogs]).toEqual([0, []]);
  });

  it('reads a zip with a workbook, and refuses one that leaves its folder and a model that is too large', async () => {
    const rows = starter['indices.csv']
      .trim()
      .split('\n')
      .map((line) => line.split(','));
    const model = starter['model.yaml'].replace('indices.csv', 'indices.xlsx');
    const entries = Object.entries({ ...starter, 'model.yaml': model }).map(([name, text]) => [name, strToU8(text)]);
    const zip = zipSync({
      ...Object.fromEntries(entries),
      'indices.xlsx': await writeXlsx({ sheets: [{ name: 'Indices', rows }] }),
    });
    const folder = scratchFolder({ 'good.zip': zip, 'bad.zip': zipSync({ '../model.yaml': strToU8(model) }) });
    const { page, shows } = (app = await openApp(browser, file));
    await page.getByLabel('Choose files or a zip').setInputFiles(join(folder, 'good.zip'));
    await shows('Ready to fit');
    await app.drop(join(folder, 'bad.zip'));
    await shows('has a path that leaves it');
    const large = model
      .replace('first: 1991', 'first: 1')
      .replace('last: 12', 'last: 400')
      .replace(/weight: \[.*/, 'weight: 1');
    await page.getByLabel('The text of good/model.yaml').fill(large);
    await shows('This model is too large for a browser.');
  });

  it('opens with a run inside, shows values, diagnoses, pins, saves, and keeps all that over a reload', async () => {
    const withRun = writeApp({ out: join(scratchFolder(), 'snapper.html'), run: ofStarter }).path;
    const { page, button, shows, dialogs } = (app = await openApp(browser, withRun));
    await app.step('What if');
    await page.getByLabel('Quota, as a number').fill('900');
    await page.keyboard.press('Enter');
    await app.answered();
    await page.locator('.answer svg g[stroke-width="2"] path').last().hover({ force: true });
    expect(await page.locator('.tip').textContent()).toMatch(/^What if\nYear: 20\d\d\nYield \(tonnes\): 900$/);
    expect(readFileSync(await app.download(button('Save Table 1 as CSV')), 'utf8')).toMatch(
      /^Yield in 2026,[\d.]+,(900|899\.9999)/m,
    );
    expect(readFileSync(await app.download(button('Save Figure 1 as SVG')), 'utf8')).toMatch(/^<svg [^]*Yield and OFL/);
    await button('Pin').click();
    await shows('Beside the base');

    await app.step('Diagnostics');
    await page.getByLabel('Jitter: Starts').fill('5000');
    await button('Run: Jitter').click();
    await shows(/[1-9]\d* of 5000 done/);
    await button('Stop').click();
    await app.idle();
    await button('Run: Retrospective').click();
    await shows('Retrospective fits');
    const { peels } = openRun(await downloadedRun('snapper')).readJson('retro.json');
    const expected = (await retro(ofStarter, { workers: 1 })).peels;
    expect(peels.map(({ objective }) => objective)).toEqual(
      expected.map(({ objective }) => expect.closeTo(objective, 6)),
    );
    const word = unzipSync(readFileSync(await app.download(button('Word'))));
    expect(Object.keys(word).filter((name) => name.endsWith('.png')).length).toBeGreaterThan(15);
    expect(readFileSync(await app.download(button('HTML')), 'utf8')).toContain('Retrospective fits');
    const sent = join(scratchFolder(), 'sent.html');
    copyFileSync(await app.download(button('Page')), sent);

    await app.step('What if');
    await app.answered();
    await page.reload();
    await app.answered();
    expect([(await app.management())['Yield in 2026']['option-1'], dialogs]).toEqual(['900.0', []]);
    await page.goto(pathToFileURL(sent).href);
    await shows('Retrospective fits');
  });

  it('warns before it closes, where the browser stores nothing', async () => {
    const before = () => Object.defineProperty(window, 'indexedDB', { value: undefined });
    const { page, button, shows, dialogs } = (app = await openApp(browser, file, { before }));
    await button(/^Starter/).click();
    await shows('This tab cannot store your work');
    await page.reload();
    expect(dialogs).toEqual(['beforeunload']);
  });
});

describeUnless(firefoxPath ? undefined : 'Firefox is not on the PATH (set FIREFOX_PATH)', 'the page in Firefox', () => {
  it('fits the example, and diagnoses it', async () => {
    const firefox = await startFirefox();
    try {
      const page = await firefox.newPage();
      const faults = [];
      page.setDefaultTimeout(120_000);
      page.on('pageerror', (error) => faults.push(error.message));
      page.on('console', (message) => faults.push(message.text()));
      const shows = (text: string) =>
        page.waitForFunction((words) => document.getElementById('app').textContent.includes(words), {}, text);
      await page.goto(pathToFileURL(file).href);
      await page.locator('.examples button').click();
      await shows('Ready to fit');
      await page.locator('.side > .main').click();
      await shows(`The objective is ${ofStarter.results.objective.toFixed(3)}`);
      await page.locator('header nav button:nth-child(5)').click();
      await page.locator('[aria-label="Run: Retrospective"]').click();
      await shows('Retrospective fits');
      await shows('Your work is kept in this browser');
      expect(faults).toEqual([]);
    } finally {
      await firefox.close();
    }
  });
});
