import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fit } from '../../src/commands/models/fit.js';
import { importModel } from '../../src/commands/models/import.js';
import { readModel } from '../../src/io/model/read.js';
import { filesIn, scratchFolder } from '../folders.js';
import { refusals, sampleFolder } from '../io/samples.js';
import { describeShared, sharedPath } from '../shared.js';

const vermilion = sharedPath('data', 'vermilion-snapper');

describeShared('an imported SS3 model', () => {
  // The same spec has the same objective everywhere, and so the same fit.
  it.each([
    'sedar52-red-snapper',
    'vermilion-snapper',
    'ss3-tests/Hake_2018',
    'ss3-tests/Simple_with_Discard',
    'ss3-tests/two_morph_seas_areas',
  ])('is the same model to the last digit: %s', (name) => {
    const { folder } = importModel(sharedPath('data', name), { out: scratchFolder() });
    expect({ ...readModel(folder), name }).toEqual({ ...readModel(sharedPath('data', name)), name });
  });

  it("fits to the same objective, and a par file starts either at SS3's optimum", async () => {
    const { folder } = importModel(vermilion, { out: scratchFolder() });
    const from = join(vermilion, 'ss3-output', 'ss3.par');
    const ofSs3 = Number(/Objective function value = (\S+)/.exec(readFileSync(from, 'utf8'))[1]);
    const objective = async (model, options) =>
      (await fit(model, { out: scratchFolder(), hessian: false, ...options })).results.objective;
    const fitted = await objective(folder);
    expect(fitted).toBeCloseTo(ofSs3, 2);
    expect(await objective(vermilion)).toBeCloseTo(fitted, 7);
    for (const model of [folder, vermilion])
      expect(await objective(model, { from, evaluate: true })).toBeCloseTo(ofSs3, 2);
  });

  it('can be extended without being imported', () => {
    const folder = scratchFolder({ 'model.yaml': `extends: ${vermilion}\nrecruitment: { '*': { steepness: 0.6 } }` });
    const base = readModel(vermilion);
    expect(readModel(folder)).toEqual({ ...base, recruitment: { all: { ...base.recruitment.all, steepness: 0.6 } } });
  });
});

it('import overwrites no file, in any letter case', () => {
  const files = { 'Catches.CSV': 'mine' };
  const out = scratchFolder(files);
  expect(refusals(() => importModel(sampleFolder(), { out }))[0]).toMatch(
    /already has catches.csv, so nothing was written/,
  );
  expect(filesIn(out)).toEqual(files);
});
