import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { exportRun, fit, update } from '../../src/index.js';
import { packagePath } from '../../src/io/files/package.js';
import { cases } from '../fixtures/ss3/cases.js';
import { runSs3 } from '../fixtures/ss3/run.js';
import { filesIn, scratchFolder } from '../folders.js';
import { expectRoundTrip, exported, smallSpec } from '../io/ss3/export.js';
import { mislabelled, specAtPar } from '../io/ss3/labels.js';
import { describeShared, sharedPath } from '../shared.js';

const hasSs3 = Boolean(process.env.SS3_PATH);
if (!hasSs3) console.warn('Skipping the runs of SS3 on the exports: SS3_PATH is not set.');

const objectiveIn = (par: string) => Number(/Objective function value = (\S+)/.exec(par)![1]);

/** If SS3 is there, runs it on some files and holds it to an objective. */
function expectOfSs3(files: Record<string, string>, objective: number, options = {}) {
  if (!hasSs3) return;
  const { report, par } = runSs3(files, options);
  // The report has six digits. The par file has all, but of SS3's first pass, in which a mirror may be stale.
  const theirs = Math.abs(objective) < 10_000 ? Number(/^TOTAL (\S+)/m.exec(report)![1]) : objectiveIn(par);
  expect(Math.abs(theirs - objective), "SS3's objective").toBeLessThan(0.01);
}

/** The small models that SS3 can express and that are not written yet, as the manual lists them. */
const unwritten = [
  'K by age, from the oldest',
  'cohort growth that is not 1 before its first change',
  'M at breakpoints, with settlements at two ages',
  'M at age, interpolated from two settlements',
  'the survival curve, which ignores a regime',
  'a dogleg on a mirror at age',
  'deviations by year and length, with an sd for each bin',
];

describe('the export of a small SS3 model', () => {
  it.each(Object.keys(cases).filter((name) => !unwritten.includes(name)))('is the same model, with %s', (name) => {
    const { files, objective } = expectRoundTrip(name);
    expectOfSs3(files, objective);
  });

  it.each(unwritten)('is refused, with %s', (name) => {
    expect(() => exported(smallSpec(name))).toThrow('cannot be exported to SS3');
  });
});

async function exportedFit(model: string, options = {}) {
  const run = await fit(model, { out: scratchFolder(), hessian: false, ...options });
  const { folder, confirmation } = await exportRun(run, { format: 'ss3', out: scratchFolder() });
  return { run, files: filesIn(folder), ...confirmation! };
}

describe('the export of a model that never came from SS3', () => {
  it('has its objective, but for the logarithms of the sd of its catches', async () => {
    const { run, files, objective, differences } = await exportedFit(packagePath('models/starter'));
    const constant = run.spec.data.catches.reduce((sum, { cv }) => sum + Math.log(Math.log1p(cv! ** 2)) / 2, 0);
    expect(Math.abs(objective + constant - run.fit.objective)).toBeLessThan(0.01);
    expect(differences).toEqual([expect.stringContaining('logarithm of the sd of each catch')]);
    expectOfSs3(files, run.fit.objective - constant);
  });
});

describeShared('the export of a real assessment', () => {
  const within = (name: string) =>
    existsSync(sharedPath('data', name)) ? readdirSync(sharedPath('data', name)).map((one) => join(name, one)) : [];
  const models = [...within('real-ss3'), ...within('ss3-tests'), 'sedar52-red-snapper', 'vermilion-snapper'].filter(
    (name) => existsSync(sharedPath('data', name, 'ss3-output', 'ss3.par')),
  );

  it('is tried for all', () => expect(models.length).toBeGreaterThanOrEqual(31));

  it.each(models)('%s gives SS3 the objective of the original, and has its labels', (name) => {
    const folder = sharedPath('data', name);
    const { files, differences } = exported(specAtPar(folder));
    expect(differences).toEqual([]);
    expect(mislabelled(folder)).toEqual([]);
    expectOfSs3(files, objectiveIn(readFileSync(join(folder, 'ss3-output', 'ss3.par'), 'utf8')), { isSmall: false });
  });

  it('has the objective of vermilion snapper after an update', async () => {
    const out = scratchFolder();
    await update(sharedPath('data', 'vermilion-snapper'), { add: sharedPath('faults', 'vermilion-update'), out });
    const { run, files, objective } = await exportedFit(out);
    expect(objective).toBeCloseTo(run.fit.objective, 4);
    expectOfSs3(files, run.fit.objective);
  });

  it('has the objective of a model of 3.24', async () => {
    const { run, files, objective } = await exportedFit(sharedPath('data', 'real-ss3', 'sedar45-vs-324'), {
      evaluate: true,
    });
    expect(objective).toBeCloseTo(run.fit.objective, 4);
    expectOfSs3(files, run.fit.objective);
  });
});
