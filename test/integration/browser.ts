import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const onPath = (...names: string[]) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const chromiumPath = process.env.CHROMIUM_PATH ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const firefoxPath = process.env.FIREFOX_PATH ?? onPath('firefox-esr', 'firefox');

/** Playwright drives only its own build of Firefox. Puppeteer drives any, by WebDriver BiDi. */
export async function startFirefox() {
  const { launch } = await import('puppeteer-core');
  return launch({
    browser: 'firefox',
    executablePath: firefoxPath,
    timeout: 120_000,
    defaultViewport: { width: 1366, height: 768 },
  });
}

export function startBrowser() {
  if (!chromiumPath) throw new Error('Chromium is not on the PATH. Install it, or set CHROMIUM_PATH.');
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Opens a file offline, with its folded parts open. `faults` gathers all that it logs, throws or asks for. */
export async function openPage(browser, file: string) {
  const page = await browser.newPage({ offline: true, viewport: { width: 1000, height: 900 } });
  page.setDefaultTimeout(240_000);
  const url = pathToFileURL(file).href;
  const faults: string[] = [];
  page.on('console', (message) => faults.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => faults.push(`error: ${error.message}`));
  page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
  page.on('request', (request) => request.url() !== url && faults.push(`request: ${request.url()}`));
  await page.goto(url);
  await page.evaluate(() => {
    for (const details of document.querySelectorAll('details')) details.open = true;
    for (const figure of document.querySelectorAll('figure')) figure.style.contentVisibility = 'visible';
  });
  return { page, faults };
}

/** The labels that leave their figure, or that run into another, as the browser has laid them out. */
export function crampedLabels(page): Promise<string[]> {
  return page.$$eval('figure > svg', (figures) =>
    figures.flatMap((svg) => {
      const frame = svg.getBoundingClientRect();
      // The box of a line of text is a little taller than its letters.
      const slack = 3.5;
      const labels = [...svg.querySelectorAll('text')].map((text) => ({
        text: text.textContent,
        box: text.getBoundingClientRect(),
      }));
      const overlap = (a, b) =>
        Math.min(
          Math.min(a.right, b.right) - Math.max(a.left, b.left),
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top),
        );
      return labels.flatMap(({ text, box }, place) => {
        const beyond = Math.max(
          frame.left - box.left,
          box.right - frame.right,
          frame.top - box.top,
          box.bottom - frame.bottom,
        );
        const other = labels.slice(place + 1).find((label) => overlap(box, label.box) > slack);
        return beyond > slack || other ? `${svg.ariaLabel}: "${text}" meets "${other?.text ?? 'the edge'}"` : [];
      });
    }),
  );
}
