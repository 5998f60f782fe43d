import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { readYaml } from '../../../src/io/yaml/read.js';
import { section } from '../../../src/spec/fields.js';
import { scratchFolder } from '../../folders.js';
import { refusals } from '../samples.js';

const schema = section({
  formatVersion: z.literal(1).optional(),
  name: z.string().optional(),
  stages: z.array(section({ mortality: z.number().min(0) })).optional(),
});
const read = (text: string) => readYaml(join(scratchFolder({ 'f.yaml': text }), 'f.yaml'), schema);

describe('a YAML file', () => {
  it('keeps a name that looks like a number as it was typed', () => {
    expect(read('name: 1.50')).toEqual({ name: '1.50' });
  });

  it('follows aliases and merges', () => {
    expect(read('stages: [&a { mortality: 1 }, *a, { <<: *a, mortality: 2 }]').stages).toEqual(
      [1, 1, 2].map((mortality) => ({ mortality })),
    );
  });

  it('has all its problems listed by line', () => {
    expect(refusals(() => read('nmae: x\nstages:\n  - mortality: 1\n  - mortality: -1\nname: a\nname: b'))).toEqual([
      'f.yaml:1: nmae: "nmae" is not a key here. Did you mean "name"?',
      'f.yaml:4: stages[2].mortality: mortality must be at least 0, not -1.',
      'f.yaml:6: "name" is given twice; it is also on line 5. Keep one.',
    ]);
  });

  it.each([
    ['a tab', 'stages:\n\t- mortality: 1', /^f.yaml:2: is indented with a tab/],
    ['a decimal comma between braces', 'stages: [{ mortality: 0,25 }]', /^f.yaml:1: "25" has no value.*decimal point/],
    ['no space after a colon', 'stages: [{ mortality:1 }]', /Put a space after the colon/],
    ['a key left empty', 'name: a\nstages:\n', /^f.yaml:2: "stages" has no value/],
    ['a second document', 'name: a\n---\nname: b', /^f.yaml:2: starts a second document/],
    ['a tag that would run code', 'name: !expr system("ls")', /^f.yaml:1: .*!expr/],
    ['a key that is no name', '__proto__: { name: a }', /^f.yaml:1: has a key that is not a name/],
    ['nothing', '# only a comment', /^f.yaml:1: is empty/],
    [
      'a newer format',
      'name: a\nformatVersion: 2\nnew: key',
      /^f.yaml:2: is in format version 2.*Install a newer otolith/,
    ],
    ['an alias inside its own anchor', 'stages: &a [*a]', /^f.yaml:1: \*a needs an anchor/],
  ])('is refused for %s', (_, text, message) => {
    expect(refusals(() => read(text))[0]).toMatch(message);
  });
});

describe('the limits refuse', () => {
  const chain = (length, entry) =>
    Array.from({ length }, (_, step) => `a${step}: &a${step} ${step ? entry(`*a${step - 1}`) : 1}`).join('\n');

  it.each([
    ['aliases that multiply', chain(30, (alias) => `[${Array(9).fill(alias)}]`), /more than 1000000 values/],
    ['deep nesting', `name: ${'['.repeat(60)}${']'.repeat(60)}`, /more than 50 levels/],
    ['deep nesting through aliases', chain(60, (alias) => `[${alias}]`), /more than 50 levels/],
    ['nesting that would overflow the stack', `name: ${'['.repeat(1e6)}`, /more than 50 levels/],
    ['a huge file', `# ${'x'.repeat(5 * 2 ** 20)}`, /is 6 MB, and the limit for such a file is 4 MB/],
  ])('%s', (_, text, message) => {
    expect(refusals(() => read(text))).toEqual([expect.stringMatching(message)]);
  });
});
