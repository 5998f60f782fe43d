import { beforeAll, describe, expect, it } from 'vitest';
import { hessianOnThreads } from '../../src/node/hessian.js';
import { prepareFit, type Estimator, type Fit } from '../../src/estimate/index.js';
import { packagePath } from '../../src/io/files/package.js';
import { readModel } from '../../src/io/model/read.js';

describe('the starter model', () => {
  let estimator: Estimator;
  let base: Fit;
  beforeAll(async () => {
    estimator = prepareFit(readModel(packagePath('models', 'starter')));
    base = await estimator.fit();
  });

  it('refits from an earlier fit to the same optimum, in fewer evaluations than it has parameters', async () => {
    const { name, value, standardError } = base.parameters.find((parameter) => parameter.name.endsWith('logR0'))!;
    const options = { hold: { [name]: value + standardError! / 2 }, hessian: false };
    const [warm, cold] = [await estimator.optimise({ ...options, warmStart: base }), await estimator.optimise(options)];
    expect(warm.objective).toBeCloseTo(cold.objective, 8);
    expect(warm.effort.evaluations).toBeLessThan(base.parameters.length);
  });

  it('keeps the best point when it is aborted', async () => {
    const controller = new AbortController();
    const start = await estimator.optimise({ evaluateOnly: true });
    const fit = await estimator.fit({
      signal: controller.signal,
      onProgress: ({ phase }) => phase === 2 && controller.abort(),
    });
    expect(fit).toMatchObject({ converged: false, covariance: undefined, verdict: { outcome: 'interrupted' } });
    expect(fit.objective).toBeLessThan(start.objective);
    expect(fit.objective).toBeGreaterThan(base.objective);
  });

  it('has the same covariance when threads share the Hessian', async () => {
    // This thread waits at its third batch, so that the worker is sure to take the rest.
    const { objective } = estimator;
    let batches = 0;
    const slowed = {
      ...objective,
      hessianColumns(...given) {
        const out = given[2].buffer;
        const hasEnded = () => new Float64Array(out).at(-1) !== 0;
        const pause = new Int32Array(new SharedArrayBuffer(4));
        if (++batches === 3) for (let waits = 0; waits < 1200 && !hasEnded(); waits++) Atomics.wait(pause, 0, 0, 100);
        objective.hessianColumns(...given);
      },
    };
    const onThreads = hessianOnThreads({ threads: 2, leastWork: 1e-9 });
    const fit = await estimator.optimise({ hessianColumns: (request) => onThreads({ ...request, objective: slowed }) });
    expect(batches).toBeLessThan(5);
    expect(fit.covariance).toEqual(base.covariance);
  });
});
