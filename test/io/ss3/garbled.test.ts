import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseSpec } from '../../../src/spec/parse.js';
import { InputError } from '../../../src/spec/problems.js';
import { cases } from '../../fixtures/ss3/cases.js';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { problemsOf, read, type Files } from './reading.js';

const models = Object.values(cases).map((changes) => smallModel(changes));
const someFile = fc
  .tuple(fc.constantFrom(...models), fc.nat())
  .map(([files, pick]) => ({ files, name: Object.keys(files)[pick % Object.keys(files).length] }));
const fraction = fc.noBias(fc.nat(9999)).map((value) => value / 10_000);

function expectLocated(files: Files) {
  const problems = problemsOf(files);
  for (const { file, line, message } of problems) {
    expect(line, message).toBeLessThanOrEqual(files[file!].split('\n').length);
    expect(message).not.toMatch(/undefined|NaN/);
  }
  return problems;
}

it('a file that is cut short is refused at a line', () => {
  const property = fc.property(someFile, fraction, ({ files, name }, kept) => {
    const text = files[name].slice(0, kept * files[name].trimEnd().search(/\S+$/));
    expect(expectLocated({ ...files, [name]: text })).not.toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

it('a file with a wrong value gives a model or an error at a line, and nothing else', () => {
  const wrong = fc.constantFrom(
    ...['', 'x', '1 1', 0, 1, 2, 3, -1, -2, 0.5, 40, 999, -999, -9999, 2005, 1e9, -1e9, 1e300],
  );
  const property = fc.property(someFile, fraction, wrong, ({ files, name }, where, value) => {
    const words = files[name].split(/(\s+)/);
    const garbled = { ...files, [name]: words.with(2 * Math.floor((where * words.length) / 2), `${value}`).join('') };
    if (expectLocated(garbled).length > 0) return;
    try {
      parseSpec(read(garbled).spec);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
