import { describe, expect, it } from 'vitest';
import { jsonSchemas } from '../../scripts/json-schema.js';
import { modelKeysPage } from '../../scripts/model-keys.js';
import { parseSpec } from '../../src/spec/parse.js';
import { smallModel, smallPool } from '../models.js';

it('the manual lists the keys as the schema has them (`npm run docs` rewrites it)', async () => {
  await expect(modelKeysPage()).toMatchFileSnapshot('../../docs/model-keys.md');
});

describe('keys that exist only to match another program', () => {
  const habits = ['addedSpawn', 'countsOwnRecruits', 'equilibriumProbability', 'recent', 'softBounds', 'solver'];
  const [own, apart] = modelKeysPage().split('## Keys that match SS3');
  const keysIn = (text: string) => [...text.matchAll(/^\| `(\w+)`/gm)].map(([, key]) => key);

  it('are listed in a section of their own, and nowhere else', () => {
    expect(keysIn(apart)).toEqual(expect.arrayContaining(habits));
    expect(keysIn(own).filter((key) => habits.includes(key))).toEqual([]);
    expect(keysIn(own)).toEqual(expect.arrayContaining(['logR0', 'velocity', 'prehistoric']));
  });

  it.each(Object.entries(jsonSchemas()))('carry the mark in %s', (_, schema) => {
    const marked = new Set();
    JSON.stringify(schema, (key, node) => {
      if ([node, node?.anyOf?.[0]].some((form) => form?.['x-matches'] === 'SS3') && key !== '0') marked.add(key);
      return node;
    });
    expect(marked).toEqual(new Set(keysIn(apart.split('###')[0])));
  });

  it('keep their values, defaults and checks', () => {
    const withPool = (pool) => parseSpec(smallModel({ recruitment: { snapper: smallPool(pool) } }));
    expect(withPool({ addedSpawn: 0.1 })).toMatchObject({
      recruitment: { snapper: { addedSpawn: 0.1 } },
      spawning: { cohortYear: 'recruitment' },
    });
    expect(() => withPool({ addedSpawn: -1 })).toThrow(/addedSpawn/);
  });
});
