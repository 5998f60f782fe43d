/** Drives the web page in Chromium, as a user would. */
import { pathToFileURL } from 'node:url';

/** Opens the page offline. `faults` gathers all that it logs, throws or asks for, and `dialogs` the kinds that it shows. */
export async function openApp(
  browser,
  file: string,
  { viewport = { width: 1366, height: 768 }, before = () => {} } = {},
) {
  const context = await browser.newContext({ offline: true, viewport });
  context.setDefaultTimeout(90_000);
  await context.addInitScript(before);
  const page = await context.newPage();
  const url = pathToFileURL(file).href;
  const [faults, dialogs]: string[][] = [[], []];
  page.on('console', (message) => faults.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => faults.push(`error: ${error.message}`));
  page.on('dialog', (dialog) => dialogs.push(dialog.type()) && dialog.accept());
  // A thread's script is a blob, which the page makes from its own text.
  page.on(
    'request',
    (request) =>
      request.isNavigationRequest() || /^(blob|data):/.test(request.url()) || faults.push(`request: ${request.url()}`),
  );
  await page.goto(url);

  const button = (name: string | RegExp) => page.getByRole('button', { name, exact: true });
  const idle = () => page.locator('footer:not(.busy)').waitFor();
  return {
    page,
    faults,
    dialogs,
    button,
    idle,
    step: (name: string) => page.getByLabel('Steps').getByText(name).click(),
    shows: (text: string | RegExp) => page.getByText(text).first().waitFor(),
    checked: () => page.locator('.model [role=status]:not([aria-busy=true])').waitFor(),
    answered: () => page.locator('.answer:not([aria-busy=true])').waitFor(),

    /** Drops files or folders from the disk. */
    async drop(...files: string[]) {
      await idle();
      const session = await context.newCDPSession(page);
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await session.send('Input.dispatchDragEvent', {
          type,
          x: 600,
          y: 300,
          data: { items: [], files, dragOperationsMask: 1 },
        });
    },

    /** Gives the path of what a button saves. */
    async download(control): Promise<string> {
      const [saved] = await Promise.all([page.waitForEvent('download'), control.click()]);
      await idle();
      return saved.path();
    },

    /** The management table, by the headings of its rows and columns. */
    async management(): Promise<Record<string, Record<string, string>>> {
      const [[, ...columns], ...rows] = await page.$$eval('.answer tr', (all) =>
        all.map((row) => [...row.cells].map((cell) => cell.textContent)),
      );
      return Object.fromEntries(
        rows.map(([name, ...cells]) => [
          name,
          Object.fromEntries(columns.map((column, place) => [column, cells[place]])),
        ]),
      );
    },
  };
}
