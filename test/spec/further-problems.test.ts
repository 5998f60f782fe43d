import { expect, it } from 'vitest';
import { parseSpec } from '../../src/spec/parse.js';
import { smallFleet, smallModel, smallPool } from '../models.js';

function faultyPaths(input: unknown) {
  try {
    parseSpec(input);
  } catch (error) {
    return error.problems.map(({ path }) => path.join('.'));
  }
  return [];
}

const index = { fleet: 'line', year: 2003, value: 1, sd: 0.2 };
const elsewhere = {
  fleets: { line: smallFleet({ habitats: ['moon'] }) },
  data: { indices: [{ ...index, value: 'high' }, index, { ...index, fleet: 'lin' }] },
};
const withPool = (changes) => ({ recruitment: { snapper: smallPool(changes) } });

it.each([
  ['text for a number', withPool({ logR0: 'ten' }), 'recruitment.snapper.logR0'],
  ['a missing number', withPool({ logR0: undefined }), 'recruitment.snapper.logR0'],
  [
    'a fault deep in a number',
    withPool({ logR0: { value: 9, prior: { distribution: 'normal', mean: 9, sd: -1 } } }),
    'recruitment.snapper.logR0.prior.sd',
  ],
  ['a faulty setting of advice', { referencePoints: { spr: 30 } }, 'referencePoints.spr'],
])('%s hides no other problem, and adds none', (_, changes, path) => {
  const others = faultyPaths(smallModel(elsewhere));
  expect(others).toHaveLength(3);
  expect(faultyPaths(smallModel({ ...elsewhere, ...changes })).sort()).toEqual([path, ...others].sort());
  expect(faultyPaths(smallModel(changes))).toEqual([path]);
});

it('a fault in the structure is not followed by its consequences', () => {
  const model = smallModel({ years: { first: 'soon', last: 2010 }, data: { indices: [index] } });
  expect(faultyPaths(model)).toEqual(['years.first']);
});
