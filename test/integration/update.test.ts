import { expect, it } from 'vitest';
import { openRun, reportNames } from '../../src/index.js';
import { expectBridged, figuresOf } from '../diagnostics/bridged.js';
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

    const [old, now] = ['last-year', 'this-year'].map((name) => openRun(`runs/${name}`));
    const { steps } = now.readJson('bridge.json');
    const [before, after] = [old, now].map((run) => figuresOf(run.readJson('advice.json')));
    expectBridged(steps, before, after);
    expect(steps.at(-1).name).toBe('Moving on to 2020');
    const { runs, skipped } = now.readJson('sensitivity.json');
    expect([runs.length, skipped, runs.flatMap(({ doubts }) => doubts)]).toEqual([18, [], []]);
    const titles = Object.values((await reportNames(now)).exhibits);
    expect(titles).toContain('Waterfall from the old model to the new');
    expect(titles).toContain('Tornado plot of the sensitivity runs');
  }, 600_000);
});
