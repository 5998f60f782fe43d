import { join } from 'node:path';
import { expect, it } from 'vitest';
import { advise, bridge, fit } from '../../src/index.js';
import { expectBridged, figuresOf } from '../diagnostics/bridged.js';
import { scratchFolder } from '../folders.js';
import { describeShared, sharedPath } from '../shared.js';

describeShared('a bridge between SS3 folders', () => {
  it('goes from SEDAR 45 in 3.24 to its successor in 3.30', async () => {
    const [old, now] = ['324', '330'].map((version) => sharedPath('data', 'real-ss3', `sedar45-vs-${version}`));
    const folder = scratchFolder();
    const { steps, complete, run } = await bridge(old, now, { out: join(folder, 'new'), byKind: true, workers: 1 });
    expect(complete).toBe(true);
    // The 3.30 control file adjusts the sample sizes, and its forecast file has another benchmark.
    expect(steps.slice(-2).map(({ name }) => name)).toEqual([
      'Weights of the compositions',
      'Benchmarks and rules of advice',
    ]);
    const before = await advise(await fit(old, { out: join(folder, 'old') }));
    expectBridged(steps, figuresOf(before), figuresOf(await advise(run)));
  }, 600_000);
});
