import { beforeAll, describe, expect, it } from 'vitest';
import { jitterTask, summariseJitter } from '../../src/diagnostics/jitter.js';
import { baseOf } from '../../src/diagnostics/task.js';
import { assess, runTask } from './starter.js';

const settings = { seed: 1, fraction: 0.2 };

describe('jitters', () => {
  let base, batch;
  beforeAll(async () => {
    base = await assess();
    batch = await runTask(jitterTask, { ...baseOf(base), ...settings }, 3);
  });

  it('come back to the one optimum of a well-posed model, each by its own path', () => {
    const { optima, beatsBase, complete, warnings } = summariseJitter(base, settings, batch);
    expect(optima).toMatchObject([{ isBase: true, replicates: [1, 2, 3] }]);
    expect([beatsBase, complete, warnings]).toEqual([false, true, []]);
    expect(new Set(batch.finished.map(({ maxGradient }) => maxGradient)).size).toBe(3);
  });

  it('do not depend on what their worker ran before', async () => {
    const alone = await jitterTask({ ...baseOf(base), ...settings })(3);
    expect({ replicate: 3, ...alone }).toEqual(batch.finished[2]);
  });

  it('are listed by optimum, with a loud warning for one that beats the base run, and with all failures', () => {
    const refit = (replicate, change, converged = true) => {
      return { ...batch.finished[0], replicate, converged, objective: base.fit.objective + change };
    };
    const finished = [refit(1, 3), refit(2, -2), refit(3, 0.0002), refit(4, 3.0001), refit(5, 1, false)];
    const result = summariseJitter(base, settings, { finished, failures: [{ replicate: 6, message: 'No memory.' }] });
    expect(result.optima.map(({ replicates }) => replicates)).toEqual([[2], [3], [1, 4]]);
    expect(result.replicates.map(({ optimum }) => optimum)).toEqual([3, 1, 2, 3, undefined]);
    expect([result.beatsBase, result.complete]).toEqual([true, false]);
    expect(result.warnings).toEqual([
      'THE BASE RUN IS NOT THE BEST FIT: jitter 2 has an objective lower by 2.000.',
      '1 of 6 jitters failed. The first: No memory.',
      '1 of 6 jitters did not converge.',
    ]);
  });
});
