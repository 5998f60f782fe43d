import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readModel } from '../../../src/io/model/read.js';
import { modelFiles } from '../../../src/io/model/write.js';
import { parseSpec } from '../../../src/spec/parse.js';
import { scratchFolder } from '../../folders.js';
import { smallFleet, smallModel, smallStock } from '../../models.js';

const writtenAndRead = (model) => readModel(scratchFolder(Object.fromEntries(modelFiles(model, 'A heading.'))));

it('a written model reads back the same, whatever its names and digits', () => {
  const name = fc.constantFrom(
    '=cmd|x',
    '-1',
    '007',
    'NA',
    'yes',
    'null',
    'a, "b"',
    '#1',
    'a: b',
    "'=",
    'Año;',
    '1e3',
    'constructor',
    '[ 1 ]',
  );
  const positive = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
  fc.assert(
    fc.property(name, positive, fc.array(positive, { minLength: 6, maxLength: 6 }), (fleet, value, weight) => {
      const model = smallModel({
        name: fleet,
        stocks: { snapper: smallStock({ weight }) },
        fleets: { [fleet]: smallFleet() },
        data: { indices: [{ fleet, year: 2001, value, sd: value }] },
      });
      expect(writtenAndRead(model)).toEqual(parseSpec(model));
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('compositions keep their own bins and groups, and repeated samples stay apart', () => {
  const sample = { fleet: 'line', year: 2001, sampleSize: 10, bins: [1, 2] };
  const model = smallModel({
    stocks: { east: smallStock(), west: smallStock() },
    data: {
      ageCompositions: [
        { ...sample, counts: [1, 2] },
        { ...sample, counts: [2, 2] },
        { ...sample, groups: ['east', 'west'], counts: [1, 2, 0, 0] },
        { ...sample, groups: ['west'], counts: [5, 6], weight: 0 },
        { ...sample, bins: [1, 2, 5], counts: [1, 2, 0] },
      ],
    },
  });
  expect(writtenAndRead(model)).toEqual(parseSpec(model));
});
