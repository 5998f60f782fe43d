import { readFileSync } from 'node:fs';
import { Validator } from '@cfworker/json-schema';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { jsonSchemas } from '../../../scripts/json-schema.js';
import { packagePath } from '../../../src/io/files/package.js';
import { sampleFiles } from '../samples.js';

const schemas = jsonSchemas();
const published = (file: string) => JSON.parse(JSON.stringify({ ...schemas[file], $id: `file:///${file}` }));
const [ofModel, ofOverlay] = Object.keys(schemas).map((file) => new Validator(published(file), '7'));
ofModel.addSchema(published('overlay.schema.json'));

const errorsOf = (text: string, validator = ofModel) => validator.validate(parse(text)).errors;
const example = (name: string) => readFileSync(packagePath('models', name), 'utf8');

it('the JSON Schema takes model files, those that extend others, and overlays', () => {
  for (const name of ['starter/model.yaml', 'porch-2004/model-1.yaml', 'porch-2004/model-6.yaml'])
    expect(errorsOf(example(name))).toEqual([]);
  expect(errorsOf(example('sedar52-as-porch.yaml'), ofOverlay)).toEqual([]);
  expect(errorsOf(sampleFiles['model.yaml'].replace('recruitment:', '  other: { like: pargo }\nrecruitment:'))).toEqual(
    [],
  );
  expect(errorsOf('extends: a\nfleets: { a: null }\ndata: { indices: { drop: { year: { from: 3 } } } }')).toEqual([]);
});

it('the JSON Schema refuses a misspelt key, and a missing one', () => {
  expect(errorsOf(sampleFiles['model.yaml'].replace('slope', 'slop'))).not.toEqual([]);
  expect(errorsOf(sampleFiles['model.yaml'].replace(/^units.*$/m, ''))).not.toEqual([]);
  expect(errorsOf('extends: a\nfleet: {}')).not.toEqual([]);
});
