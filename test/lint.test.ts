import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

it.each([
  ['model/biology/weight.ts', '../season.js', /model\/season.ts is above model\/biology\//],
  ['model/recruitment/compensation.ts', '../equilibrium/unfished.js', /model\/equilibrium\/ is above/],
  ['model/schedules/curves.ts', './at-age.js', /in a circle/],
  ['io/limits.ts', 'node:fs', /may use Node/],
])('the linter does not let %s import even a type from %s', async (file, from, message) => {
  const text = `import type { Anything } from '${from}';\nexport type Other = Anything;\n`;
  const [{ messages }] = await new ESLint().lintText(text, { filePath: `src/${file}` });
  expect(messages.map((each) => each.message).join()).toMatch(message);
});
