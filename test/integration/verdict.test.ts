import { expect, it } from 'vitest';
import { check, fit, refpoints } from '../../src/index.js';
import { scratchFolder } from '../folders.js';
import { describeShared, sharedPath } from '../shared.js';

/** The findings of the checks that fail at SS3's estimates, where nothing is searched for. */
async function failuresOf(model, referencePoints?) {
  const from = sharedPath('data', model, 'ss3-output', 'ss3.par');
  const run = await fit(sharedPath('data', model), { out: scratchFolder(), from, evaluate: true });
  const { checks } = (await refpoints(run, { referencePoints })).adviceVerdict;
  return checks.flatMap(({ name, outcome, finding }) =>
    outcome === 'failed' && name !== 'convergence' ? finding : [],
  );
}

describeShared('the verdict on real assessments', () => {
  it.each(['vermilion-snapper', 'sedar52-red-snapper'])(
    'is quiet on %s, for all its large residuals',
    async (model) => {
      expect(await failuresOf(model)).toEqual([]);
    },
  );

  it('fails the MSY of flathead sole, whose steepness is 1, and passes its proxy', async () => {
    const model = 'real-ss3/flathead-bsai-2024';
    expect(await failuresOf(model)).toEqual([expect.stringMatching(/MSY is degenerate.*F at 40% SPR/)]);
    expect(await failuresOf(model, { status: { reference: 'spr' } })).toEqual([]);
  });

  it('calls the places of a model that came with areas areas', async () => {
    expect((await check(sharedPath('data', 'sedar52-red-snapper'))).habitatWord).toBe('area');
  });
});
