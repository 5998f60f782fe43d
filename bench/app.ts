/** The web page in Chromium against the command line, on SEDAR 52 with standard errors. Times are by the wall clock. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app } from '../src/index.js';
import { openApp } from '../test/integration/app-page.js';
import { chromiumPath, startBrowser } from '../test/integration/browser.js';
import { data, inCopyOf, isSkipped, sedar, timeFit } from './processes.js';

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each runs in the page, and gives the seconds from a user's act to the frame that shows its result. */
const untilDrawn = (act: string, isDone: string): string => `new Promise((resolve) => {
  const start = performance.now();
  const observer = new MutationObserver(() => {
    if (!(${isDone})) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - start) / 1000)));
  });
  observer.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
  ${act};
})`;
const fitting = untilDrawn(
  `document.querySelector('.side > .main').click()`,
  `document.querySelector('.ending')?.textContent.startsWith('Converged')`,
);
const allocating = (share: number): string =>
  untilDrawn(
    `Object.assign(document.querySelector('[aria-label="Share of group1"]'), { value: ${share} }).dispatchEvent(new Event('input'))`,
    `document.querySelector('.answer:not(.old) .recipe')?.textContent.includes('share: ${share} ')`,
  );

/** In a browser that has just started, as the command line starts with an empty cache. */
async function timePage(file: string): Promise<{ opening: number; fit: number; allocations: number[] }> {
  const browser = await startBrowser();
  try {
    const { page, button, drop, shows, idle, step, answered } = await openApp(browser, file);
    await button(/^Starter/).waitFor();
    const start = performance.now();
    await drop(join(data, sedar));
    await shows('Ready to fit');
    const opening = (performance.now() - start) / 1000;
    await page.getByLabel('Advise under').selectOption('gulf');
    const fit = await page.evaluate(fitting);
    await idle();
    await page.waitForFunction(`document.querySelector('section') && !document.querySelector('.waiting')`);
    await step('What if');
    await answered();
    const allocations: number[] = [];
    for (const share of [45, 40, 60, 55, 35]) allocations.push(await page.evaluate(allocating(share)));
    return { opening, fit, allocations };
  } finally {
    await browser.close();
  }
}

export default async function benchmark(): Promise<void> {
  if (isSkipped()) return;
  if (!chromiumPath) return console.log('Skipped: Chromium is missing.');
  const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
  try {
    const { path, bytes } = app({ out: join(folder, 'otolith.html') });
    const rounds = [];
    while (rounds.length < 3)
      rounds.push({ command: (await inCopyOf(sedar, (copy) => timeFit(copy, []))).wall, ...(await timePage(path)) });
    const [command, opening, fit] = (['command', 'opening', 'fit'] as const).map((key) =>
      median(rounds.map((round) => round[key])),
    );
    const first = median(rounds.map(({ allocations }) => allocations[0]));
    const later = median(rounds.flatMap(({ allocations }) => allocations.slice(1)));
    console.log(`The page is ${(bytes / 1e6).toFixed(2)} MB. It opens and checks SEDAR 52 in ${opening.toFixed(2)} s.`);
    console.log(
      `The fit takes ${fit.toFixed(2)} s in the page and ${command.toFixed(2)} s on the command line: ${(fit / command).toFixed(2)} times.`,
    );
    for (const [which, seconds] of Object.entries({ 'The first': first, 'A later': later }))
      console.log(
        `${which} change of allocation is redrawn in ${seconds.toFixed(3)} s: ${(seconds / fit).toFixed(3)} of the fit.`,
      );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
