import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { followPage } from './follow-page.js';

it('the tutorial runs as it is written, and prints what it shows', async () => {
  await followPage('tutorial.md');
  expect(existsSync('runs/base/report.html')).toBe(true);
});
