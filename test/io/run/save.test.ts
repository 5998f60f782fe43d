import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { fitSpec } from '../../../src/estimate/index.js';
import { useFileSystem } from '../../../src/io/files/file-system.js';
import { loadModel, readModel } from '../../../src/io/model/read.js';
import { openRun } from '../../../src/io/run/run.js';
import { saveRun } from '../../../src/io/run/save.js';
import { nodeFileSystem } from '../../../src/node/file-system.js';
import { filesIn, scratchFolder, writeFiles } from '../../folders.js';
import { refusals, sampleFiles, sampleFolder } from '../samples.js';

/** After this many changes to the disk every further one fails, as if the process had been killed. */
const disk = { changesLeft: Infinity };
const mortal =
  (change) =>
  (...args) => {
    if (disk.changesLeft-- <= 0) throw new Error('killed');
    return change(...args);
  };
const { rename, remove } = nodeFileSystem;
useFileSystem({ ...nodeFileSystem, rename: mortal(rename), remove: mortal(remove), create: writeFileSync });

let first, second;
beforeAll(async () => {
  const fitted = async (changes, hessian) => {
    const model = loadModel(sampleFolder(changes));
    return {
      model,
      fit: await fitSpec(model.spec, { hessian }),
      settings: { hessian, evaluate: false, backend: 'float64' },
    };
  };
  first = await fitted({}, true);
  second = await fitted({ 'model.yaml': sampleFiles['model.yaml'].replace('0.3', '0.2') }, false);
});
const newRun = (fitted = first) => saveRun(join(scratchFolder(), 'run'), fitted);

describe('a run', () => {
  it('opens whole after it is moved, and its copy of the inputs is the same model', () => {
    const moved = join(scratchFolder(), 'moved');
    renameSync(newRun().path, moved);
    const { spec, fit, results } = openRun(moved);
    expect(spec).toEqual(first.model.spec);
    expect(fit.covariance).toEqual(first.fit.covariance);
    expect(JSON.stringify(fit.totals)).toBe(JSON.stringify(first.fit.totals));
    expect(readModel(join(moved, results.inputs.model))).toEqual(spec);
    expect(filesIn(join(moved, 'inputs'))).toEqual(sampleFiles);
  });

  it('has a hash that follows the model, and not how it was saved', () => {
    const resaved = loadModel(sampleFolder({ 'catches.csv': sampleFiles['catches.csv'].replaceAll(',', '\t') }));
    const [hash, same, other] = [first, { ...first, model: resaved }, second].map(
      (fitted) => newRun(fitted).results.inputHash,
    );
    expect(same).toBe(hash);
    expect(other).not.toBe(hash);
  });

  it('has tables that agree with the data and with each other', () => {
    const run = newRun();
    const sum = (rows, key) => rows.reduce((total, row) => total + Number(row[key]), 0);
    expect(sum(run.readCsv('likelihood.csv'), 'value')).toBeCloseTo(run.results.objective, 9);
    const weights = [0.5, 1.5, 3];
    const fish = run.readCsv('numbers-at-age.csv').filter(({ year }) => year === '2003');
    expect(
      sum(
        fish.map(({ age, numbers }) => ({ mass: numbers * weights[age - 1] })),
        'mass',
      ),
    ).toBeCloseTo(+run.readCsv('timeseries.csv')[2].biomass, 6);
    const landings = run.readCsv('predictions.csv').filter(({ kind }) => kind === 'landings');
    expect(landings.map(({ observed }) => observed)).toEqual(['1200.5', '9500', '8800']);
    run
      .readCsv('fleets.csv')
      .forEach((row, year) => expect(+row.landingsWeight).toBeCloseTo(+landings[year].predicted, 6));
    const ages = run.readCsv('compositions.csv').filter(({ sample }) => sample === '2');
    expect(ages.map(({ observed }) => +observed)).toEqual([0, 0.3, 0.7]);
    expect(sum(ages, 'predicted')).toBeCloseTo(1, 9);
  });

  it('names its damage', () => {
    for (const name of ['fit.json', 'spec.json', 'covariance.bin', 'results.json']) {
      const { path } = newRun();
      writeFiles(path, { [name]: readFileSync(join(path, name)).subarray(0, 20) });
      expect(refusals(() => openRun(path))[0]).toContain(name);
    }
  });

  it('from a later release is neither opened nor overwritten', () => {
    const run = newRun();
    run.writeJson('results.json', { ...run.results, formatVersion: 3 });
    for (const action of [() => openRun(run.path), () => saveRun(run.path, second)])
      expect(refusals(action)[0]).toMatch(/Install a newer otolith/);
  });
});

describe('a new fit', () => {
  it("takes the old one's results away, and leaves the user's files", () => {
    const run = newRun();
    run.writeCsv('profile-logR0.csv', [{ a: 1 }]);
    run.subfolder('batches').subfolder('jitter').writeJson('1.json', {});
    writeFiles(run.path, { 'notes.txt': 'mine', 'plots/spawn.R': 'mine' });
    saveRun(run.path, second);
    expect(filesIn(run.path)).toEqual({
      ...filesIn(newRun(second).path),
      'notes.txt': 'mine',
      'plots/spawn.R': 'mine',
    });
  });

  it('keeps a command that began on the old one from writing', () => {
    const run = newRun();
    saveRun(run.path, second);
    expect(refusals(() => run.writeJson('refpoints.json', {}))[0]).toMatch(/was fitted again/);
  });

  it('that was interrupted does not replace one that converged', () => {
    const { path, results } = newRun();
    const fit = { ...second.fit, converged: false, verdict: { ...second.fit.verdict, outcome: 'interrupted' } };
    expect(saveRun(path, { ...second, fit }).path).toBe(join(path, 'interrupted'));
    expect(openRun(path).results.objective).toBe(results.objective);
    saveRun(path, second);
    expect(existsSync(join(path, 'interrupted'))).toBe(false);
  });

  it('never overwrites what is not a run', () => {
    for (const files of [{ 'thesis.txt': 'mine' }, { 'results.json': '{ "formatVersion": 1 }' }]) {
      const folder = scratchFolder(files);
      expect(refusals(() => saveRun(folder, first))[0]).toMatch(/is not a run, so it is left alone/);
      expect(refusals(() => saveRun(join(folder, Object.keys(files)[0]), first))[0]).toMatch(/is not a folder/);
      expect(filesIn(folder)).toEqual(files);
    }
  });

  it('killed at any step leaves the old run or the new, whole', () => {
    const old = newRun();
    old.writeJson('jitter.json', {});
    const visible = (path) => JSON.stringify(Object.entries(filesIn(path)).filter(([name]) => !name.startsWith('.')));
    const outcomes = [visible(old.path), visible(newRun(second).path)];
    const seen = new Set();
    const path = join(scratchFolder(), 'run');
    for (let steps = 0, killed = true; killed; steps += steps < 30 ? 5 : 1) {
      rmSync(path, { recursive: true, force: true });
      cpSync(old.path, path, { recursive: true });
      disk.changesLeft = steps;
      try {
        saveRun(path, second);
        killed = false;
      } catch (error) {
        expect(error.message).toBe('killed');
      }
      disk.changesLeft = Infinity;
      openRun(path);
      seen.add(outcomes.indexOf(visible(path)));
    }
    expect([...seen]).toEqual([0, 1]);
    expect(readdirSync(path).filter((name) => name.startsWith('.'))).toEqual([]);
  });
});
