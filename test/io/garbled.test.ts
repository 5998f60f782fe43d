import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packagePath } from '../../src/io/files/package.js';
import { loadModel } from '../../src/io/model/read.js';
import { readYaml } from '../../src/io/yaml/read.js';
import { discardsSchema } from '../../src/spec/studies/discards.js';
import { juvenilesSchema } from '../../src/spec/studies/juveniles.js';
import { InputError } from '../../src/spec/problems.js';
import { scratchFolder, writeFiles } from '../folders.js';
import { garbled } from './garble.js';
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

function expectReadOrPlaced(read: () => unknown) {
  try {
    read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.problems.length).toBeGreaterThan(0);
    for (const problem of error.problems)
      expect(problem).toMatchObject({ file: expect.any(String), line: expect.any(Number) });
  }
}

it.each(Object.keys(files))('%s, cut or garbled, gives a model or problems with their places', (name) => {
  const folder = sampleFolder(files);
  const read = () => loadModel(folder, { overlays: [`${folder}/overlay.yaml`] });
  expect(read().spec.data.ageCompositions).toHaveLength(3);
  fc.assert(
    fc.property(garbled(files[name]), (bytes) => {
      writeFiles(folder, { [name]: bytes });
      expectReadOrPlaced(read);
    }),
    { seed: 8, numRuns: name.endsWith('.yaml') ? 150 : 50 },
  );
});

it.each([
  ['powers-brooks-2004.yaml', juvenilesSchema],
  ['martell-2012.yaml', discardsSchema],
])('%s, cut or garbled, is read or gives problems with their places', (name, schema) => {
  const folder = scratchFolder();
  fc.assert(
    fc.property(garbled(readFileSync(packagePath('models', name), 'utf8')), (bytes) => {
      expectReadOrPlaced(() => readYaml(`${writeFiles(folder, { [name]: bytes })}/${name}`, schema));
    }),
    { seed: 8, numRuns: 40 },
  );
});
