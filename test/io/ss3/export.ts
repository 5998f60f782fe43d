import { expect } from 'vitest';
import { readSs3 } from '../../../src/io/formats/ss3/index.js';
import { writeSs3 } from '../../../src/io/formats/ss3/write/index.js';
import { structureOf } from '../../../src/model/parameters/structure.js';
import { parseSpec } from '../../../src/spec/parse.js';
import { cases, expectedResults } from '../../fixtures/ss3/cases.js';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { differences, evaluateAt, memoryFiles } from './compare.js';

const expected = expectedResults();

/** Exports a model at its starting values. */
export function exported(spec) {
  const { parameters } = structureOf(spec).registry;
  const { files, ...rest } = writeSs3(
    spec,
    Float64Array.from(parameters, ({ start }) => start),
  );
  return { files: Object.fromEntries(files), ...rest };
}

export const smallSpec = (name: string) =>
  parseSpec(readSs3(memoryFiles(smallModel(cases[name])), { parFile: expected[name].par }).spec);

/** Exports a small model, and holds what its files give to what SS3 gave for the original. */
export function expectRoundTrip(name: string) {
  const written = exported(smallSpec(name));
  const again = evaluateAt(memoryFiles(written.files), undefined);
  const { spawn, recruits } = differences(again, expected[name]);
  const { TOTAL } = expected[name].likelihoods;
  expect(Math.max(spawn, recruits), 'spawning output and recruits').toBeLessThan(1e-4);
  // SS3 reports six digits.
  expect(Math.abs(written.objective - TOTAL), 'objective').toBeLessThan(1e-4 + 2e-5 * Math.abs(TOTAL));
  expect(again.estimated, 'estimated parameters').toBe(expected[name].estimated);
  return written;
}
