import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadModel } from '../../src/io/model/read.js';
import { InputError } from '../../src/spec/problems.js';
import { writeFiles } from '../folders.js';
import { sampleFiles, sampleFolder } from './samples.js';

const files = {
  ...sampleFiles,
  'overlay.yaml': `fleets:
  '*': { observations: { index: { weight: 2 } } }
recruitment:
  pargo: { steepness: { phase: 2 }, deviations: &walk { sd: 0.5 } }
data:
  indices: { drop: [{ year: { from: 2003 } }] }
  ageCompositions: { add: [long.csv] }
`,
  'long.csv':
    'A title\n"fleet";year;sample_size;group;age;count\nLínea;2001;20;pargo;1;0,25\nLínea;2001;20;pargo;3;0,75\n',
};

const scraps = [
  ...',;:\t\n\r "\'[]{}#&*!|>-?%@\0\ufeff0',
  'NA',
  'null',
  '1e400',
  '.nan',
  '-1',
  '99999999999',
  '*walk',
  '<<: ',
  '- ',
  '__proto__',
  'constructor',
  '\n  ',
  '[]',
  '{}',
];

const edit = fc.record({
  kind: fc.constantFrom('cut', 'delete', 'insert', 'word', 'line', 'byte'),
  at: fc.noBias(fc.nat(9999)),
  size: fc.nat(255),
  scrap: fc.constantFrom(...scraps),
});

function garble(bytes: Buffer, { kind, at, size, scrap }) {
  const place = at % (bytes.length + 1);
  const splice = (length, inserted = []) =>
    Buffer.concat([bytes.subarray(0, place), Buffer.from(inserted), bytes.subarray(place + length)]);
  if (kind === 'cut') return splice(Infinity);
  if (kind === 'delete') return splice(size % 30);
  if (kind === 'insert') return splice(0, scrap);
  if (kind === 'byte') return splice(1, [size]);
  const parts = bytes.toString().split(kind === 'word' ? /([\p{L}\d._-]+)/u : /^/m);
  parts[at % parts.length] = kind === 'word' ? scrap : parts[size % parts.length];
  return Buffer.from(parts.join(''));
}

it.each(Object.keys(files))('%s, cut or garbled, gives a model or problems with their places', (name) => {
  const folder = sampleFolder(files);
  const read = () => loadModel(folder, { overlays: [`${folder}/overlay.yaml`] });
  expect(read().spec.data.ageCompositions).toHaveLength(3);
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      writeFiles(folder, { [name]: edits.reduce(garble, Buffer.from(files[name])) });
      try {
        read();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.problems.length).toBeGreaterThan(0);
        for (const problem of error.problems)
          expect(problem).toMatchObject({ file: expect.any(String), line: expect.any(Number) });
      }
    }),
    { seed: 8, numRuns: Number(process.env.OTOLITH_GARBLE_RUNS ?? (name.endsWith('.yaml') ? 250 : 80)) },
  );
});
