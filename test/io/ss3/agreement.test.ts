import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readSs3 } from '../../../src/io/formats/ss3/index.js';
import { parseSpec, specWarnings } from '../../../src/spec/parse.js';
import { cases, expectedResults } from '../../fixtures/ss3/cases.js';
import { smallModel } from '../../fixtures/ss3/small-model.js';
import { describeShared, sharedPath } from '../../shared.js';
import { differences, evaluateAt, folderFiles, memoryFiles, readReport, type Results } from './compare.js';

function expectAgreement(ours: Results, theirs: Results, allowed: (likelihood: number) => number) {
  const { spawn, recruits, likelihoods } = differences(ours, theirs);
  expect(spawn, 'spawn').toBeLessThan(1e-4);
  expect(recruits, 'recruits').toBeLessThan(1e-4);
  for (const [name, difference] of Object.entries(likelihoods))
    expect(Math.abs(difference), name).toBeLessThan(allowed(theirs.likelihoods[name] ?? 0));
}

describeShared('a published SS3 model', () => {
  describe.each([
    'sedar52-red-snapper',
    'vermilion-snapper',
    'ss3-tests/Hake_2018',
    'ss3-tests/Simple_with_Discard',
    'ss3-tests/two_morph_seas_areas',
  ])('%s', (name) => {
    const files = folderFiles(sharedPath('data', name));
    const output = (file: string) => readFileSync(sharedPath('data', name, 'ss3-output', file), 'utf8');

    it("has SS3's spawn, recruits and likelihoods at SS3's estimates", () => {
      expectAgreement(evaluateAt(files, output('ss3.par')), readReport(output('Report.sso')), () => 0.01);
    });

    it('is read without a warning', () => {
      const { spec, warnings } = readSs3(files);
      expect([...warnings, ...specWarnings(parseSpec(spec))]).toEqual([]);
    });
  });
});

describe('a small model has the values that SS3 gave, with', () => {
  const expected = expectedResults();
  it.each(Object.keys(cases))('%s', (name) => {
    const ours = evaluateAt(memoryFiles(smallModel(cases[name])), expected[name].par);
    // SS3 reports six digits.
    expectAgreement(ours, expected[name], (likelihood) => 1e-4 + 2e-5 * Math.abs(likelihood));
    expect(ours.estimated).toBe(expected[name].estimated);
  });
});

it("Lorenzen's M, scaled over a range of one age, is Lorenzen's M at that age", () => {
  const [overRange, atAge] = ['6 4 4', '2 4'].map((mortality) => evaluateAt(memoryFiles(smallModel({ mortality }))));
  expectAgreement(overRange, atAge, () => 1e-9);
});
