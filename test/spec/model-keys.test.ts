import { expect, it } from 'vitest';
import { modelKeysPage } from '../../scripts/model-keys.js';

it('the manual lists the keys as the schema has them (`npm run docs` rewrites it)', async () => {
  await expect(modelKeysPage()).toMatchFileSnapshot('../../docs/model-keys.md');
});
