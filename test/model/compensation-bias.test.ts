import { expect, it } from 'vitest';
import { compensationBias } from '../../bench/compensation.js';

it('fits simulated late compensation without bias, where a model without it is far off', async () => {
  const rows = await compensationBias(8);
  const late = rows.filter(({ fitted }) => fitted === 'late');
  expect(late.map(({ converged }) => converged)).toEqual([8, 8, 8, 8, 8]);
  for (const { quantity, medianError } of late) expect(Math.abs(medianError), quantity).toBeLessThan(0.05);
  const early = rows.find(({ fitted, quantity }) => fitted === 'early' && quantity === 'bycatch F');
  expect(early.medianError).toBeGreaterThan(0.15);
}, 120_000);
