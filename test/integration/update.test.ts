import { expect, it } from 'vitest';
import { openRun } from '../../src/index.js';
import { filesIn } from '../folders.js';
import { followPage } from '../follow-page.js';
import { describeShared, sharedPath } from '../shared.js';

describeShared('docs/update.md', () => {
  it('runs as it is written, and prints what it shows', async () => {
    const within = (name: string, folder: string) =>
      Object.entries(filesIn(folder)).flatMap(([file, text]) =>
        file.includes('ss3-output') ? [] : [[`${name}/${file}`, text]],
      );
    const files = [
      ...within('last-year', sharedPath('data', 'vermilion-snapper')),
      ...within('new-data', sharedPath('faults', 'vermilion-update')),
    ];
    await followPage('update.md', Object.fromEntries(files));
    const { results } = openRun('runs/this-year');
    expect([results.converged, results.final.year]).toEqual([true, 2020]);
  }, 600_000);
});
