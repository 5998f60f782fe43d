import { expect, it } from 'vitest';
import { usualRuns } from '../../src/diagnostics/sensitivity/usual.js';
import { fitSpec } from '../../src/estimate/index.js';
import { countedStock, free } from '../estimate/models.js';

it('holds the named parameters that only a dropped index uses, and leaves free those that it shares', async () => {
  const survey = (name: string) => ({
    type: 'survey',
    observations: { index: { catchability: { sameAs: name }, extraSd: { sameAs: 'extra' } } },
  });
  const spec = countedStock({
    parameters: { east: free(0.5), west: free(2), extra: free(0.1) },
    fleets: { east: survey('east'), west: survey('west') },
    data: { indices: ['east', 'west'].map((fleet) => ({ fleet, year: 2001, value: 100, sd: 0.2 })) },
  });
  const runs = usualRuns({ spec, fit: await fitSpec(spec, { evaluateOnly: true }) });
  expect(runs.find(({ name }) => name === 'Without index east').held).toEqual({ 'parameters.east': 0.5 });
});
