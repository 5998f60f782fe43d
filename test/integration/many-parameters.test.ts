/** Memory is counted in matrices of parameters × parameters. `npm run bench -- memory` runs a whole fit of 10,001. */
import { describe, expect, it } from 'vitest';
import { manyParameters, peakOf } from '../../bench/many-parameters.js';
import { openModel } from '../../src/commands/models/open-model.js';
import { fitSpec } from '../../src/estimate/index.js';
import { saveRun } from '../../src/io/run/save.js';
import { scratchFolder } from '../folders.js';

describe('a model of many parameters', () => {
  it('runs batches though no string could hold its covariance, and its workers make no copies of that', async () => {
    // A diagonal stands in for the covariance, which would take a minute to compute.
    const [model, size] = [openModel(manyParameters(85, 85), {}), 85 ** 2 + 1];
    const fit = await fitSpec(model.spec, { hessian: false });
    const covariance = new Float64Array(size ** 2);
    for (let place = 0; place < size; place++) covariance[place * (size + 1)] = place === 0 ? 1e-4 : 0.03;
    const settings = { hessian: true, evaluate: false, backend: 'float64' };
    const [bare, whole] = [fit, { ...fit, covariance }].map((fit) =>
      saveRun(scratchFolder(), { model, fit, settings }),
    );
    const [without, retro] = [bare, whole].map(({ path }) => peakOf('retro', path, { peels: 2, workers: 2 }));
    expect(retro.isDone).toBe(true);
    expect((retro.bytes - without.bytes) / covariance.byteLength).toBeLessThan(2.5);
  });
});
