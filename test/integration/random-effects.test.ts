import { median } from 'simple-statistics';
import { expect, it } from 'vitest';
import { fitSpec } from '../../src/estimate/index.js';
import { loadModel } from '../../src/io/model/read.js';
import { parseSpec } from '../../src/spec/parse.js';
import { recoverSd } from '../models/sd-recovery.js';
import { describeShared, sharedPath } from '../shared.js';

describeShared('recruitment integrated out', () => {
  it('has a median sd within 10% of the truth over 200 simulated data sets with poor age data', async () => {
    const { truth, integrated, penalised } = await recoverSd(200);
    const errors = [integrated, penalised].map(({ sds }) => Math.abs(median(sds) / truth - 1));
    expect(integrated.converged).toBe(200);
    expect(errors[0]).toBeLessThan(0.1);
    expect(errors[1]).toBeGreaterThan(errors[0]);
  });

  it.each(['vermilion-snapper', 'sedar52-red-snapper'])(
    'converges in %s, with its sd inside its bounds',
    async (folder) => {
      const { spec } = loadModel(sharedPath('data', folder));
      Object.assign(spec.recruitment.all.deviations, { integrated: true, sd: { value: 0.3, min: 0.01, max: 2 } });
      const fit = await fitSpec(parseSpec(spec), { hessian: folder === 'vermilion-snapper' });
      expect(fit.verdict.outcome).toBe('converged');
      expect(fit.parameters.find(({ name }) => name === 'recruitment.all.deviations.sd').status).toBe('estimated');
    },
  );
});
