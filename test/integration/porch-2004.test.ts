import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fitSpec } from '../../src/estimate/index.js';
import { readModel } from '../../src/io/model/read.js';

const fitModel = (number: number) => fitSpec(readModel(`models/porch-2004/model-${number}.yaml`));

describe("Porch's six runs, on simulated data", () => {
  it.each([1, 2, 3, 4, 5])('model %i converges from its stated starting values', async (number) => {
    const { converged, verdict } = await fitModel(number);
    expect([converged, verdict.hessian]).toEqual([true, 'positive-definite']);
  });

  it('model 6 converges, and recovers the simulated mixing', async () => {
    const { converged, verdict, parameters } = await fitModel(6);
    expect([converged, verdict.hessian]).toEqual([true, 'positive-definite']);
    const truth = Number(/adultVelocity,(.*)/.exec(readFileSync('data/gulf-simulated/truth.csv', 'utf8'))[1]);
    const { value, standardError } = parameters.find(({ name }) => name === 'parameters.adultVelocity');
    expect(Math.abs(value - truth)).toBeLessThan(3 * standardError);
    expect(standardError).toBeLessThan(0.05 * truth);
  });
});
