import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { optionTables } from './option-tables.js';

const page = fileURLToPath(new URL('../../../docs/coming-from-ss3.md', import.meta.url));

it('the manual lists the options as the code has them (`vitest -u` rewrites the list)', async () => {
  const [prose] = readFileSync(page, 'utf8').split('### The starter file');
  await expect(prose + optionTables()).toMatchFileSnapshot(page);
});
