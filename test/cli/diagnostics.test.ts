import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { progressLine } from '../../src/cli/batch.js';
import { readDiagnostics, readPosteriorDraws } from '../../src/commands/diagnostics/diagnostics-files.js';
import { fit, openRun } from '../../src/index.js';
import '../batch/in-process.js';
import { otolith, scratchFolder } from '../folders.js';

let run;
beforeAll(async () => void (run = await fit('example:starter', { out: join(scratchFolder(), 'base') })));

describe('the commands of the diagnostics', () => {
  it('jitter says loudly when it beats the base run, and keeps that fit to start from', async () => {
    const { path } = await fit('example:starter', { out: scratchFolder(), evaluate: true });
    const { status, stdout } = await otolith('jitter', path, '--n', '1');
    expect([status, stdout]).toEqual([0, expect.stringContaining('THE BASE RUN IS NOT THE BEST FIT')]);
    expect(Number(openRun(path).readCsv('jitter.csv')[0].objective)).toBeCloseTo(run.fit.objective, 6);
    expect(openRun(join(path, 'jitter-best')).fit.objective).toBeCloseTo(run.fit.objective, 6);
  });

  it('retro writes each peel, and refuses more peels than years', async () => {
    expect((await otolith('retro', run.path, '--peels', '1')).stdout).toMatch(/Mohn's rho[^]*MASE/);
    expect([run.readCsv('retro.csv').length, run.readCsv('retro-hindcast.csv').length]).toEqual([35 + 34, 1]);
    expect(await otolith('retro', run.path, '--peels', '34')).toMatchObject({ status: 2 });
  });

  it('profile writes its components by fleet', async () => {
    expect(await otolith('profile', run.path, 'M', '--values', '0.2,0.25')).toMatchObject({ status: 0 });
    const rows = run.readCsv('profile-stocks.snapper.naturalMortality.csv').filter(({ value }) => value === '0.2');
    const { value } = run.fit.components.find(({ kind }) => kind === 'index');
    expect(Number(rows.find(({ name }) => name === 'video').objective)).toBeCloseTo(value, 5);
    expect(readDiagnostics(run).profiles).toHaveLength(1);
  });

  it('bootstrap draws the inputs of a file, and locates a fault in it', async () => {
    const folder = scratchFolder({
      'good.yaml': 'inputs:\n  steepness: { distribution: uniform, min: 0.6, max: 0.7 }\n',
      'bad.yaml': 'inputs:\n  M:\n    distribution: normal\n    mean: 0.2\n    sd: -1\n',
    });
    expect(await otolith('bootstrap', run.path, '--n', '2', '--inputs', join(folder, 'good.yaml'))).toMatchObject({
      status: 0,
    });
    for (const row of run.readCsv('bootstrap.csv')) expect(row['recruitment.snapper.steepness']).toMatch(/^0\.6/);
    const { status, stderr } = await otolith('bootstrap', run.path, '--inputs', join(folder, 'bad.yaml'));
    expect([status, stderr]).toEqual([2, expect.stringContaining('bad.yaml:5')]);
  });

  it('sample marks chains that are too short, and writes draws that can be read back', async () => {
    const { status, stdout } = await otolith('sample', run.path, '--chains', '2', '--warmup', '20', '--draws', '10');
    expect([status, stdout]).toEqual([1, expect.stringContaining('NOT CONVERGED')]);
    const draws = readPosteriorDraws(run);
    const { mean } = readDiagnostics(run).posterior.parameters[0];
    expect([draws.length, draws[0].length]).toEqual([20, run.fit.parameters.length]);
    expect(draws.reduce((sum, values) => sum + values[0] / 20, 0)).toBeCloseTo(mean, 7);
    run.writeText('posterior-draws.csv', run.readText('posterior-draws.csv').replace(/,[^,]+\n$/, ',\n'));
    expect(() => readPosteriorDraws(run)).toThrow('was edited');
  });

  it('residuals applies Francis weights only on request, and compare then warns of the objectives', async () => {
    const out = join(scratchFolder(), 'francis');
    const { francis } = JSON.parse((await otolith('residuals', run.path, '--reweight', out, '--json')).stdout);
    const multiplier = ({ spec }) => spec.fleets.commercial.observations.ageCompositions?.sampleSizeMultiplier;
    const overlaid = await fit(run.path, {
      overlays: [run.pathOf('francis.yaml')],
      out: scratchFolder(),
      evaluate: true,
    });
    expect([openRun(run.path), openRun(out), overlaid].map(multiplier)).toEqual([
      undefined,
      francis[0].suggested,
      francis[0].suggested,
    ]);
    const { inputs } = openRun(out).results;
    expect(inputs.files.map(({ sha256 }) => sha256)).toEqual(
      expect.arrayContaining(run.results.inputs.files.map(({ sha256 }) => sha256)),
    );
    expect(inputs.overlays).toEqual([expect.stringContaining('reweighted.yaml')]);
    expect(await otolith('residuals', run.path, '--reweight', run.path)).toMatchObject({ status: 2 });

    const { status, stdout, stderr } = await otolith('compare', run.path, out);
    expect([status, stderr]).toEqual([0, expect.stringContaining('francis has other data or weights than base')]);
    expect(stdout).toMatch(
      new RegExp(`Objective +${run.fit.objective.toFixed(2)} +${openRun(out).fit.objective.toFixed(2)}`),
    );
    expect(run.readCsv('compare-timeseries.csv')).toHaveLength(70);
    expect(run.readText('compare.html')).toContain('<svg');
  });

  it('show progress with the time that remains', () => {
    expect(progressLine('peels', { done: 1, count: 4, secondsLeft: 600 })).toBe(
      '25% of 4 peels done, about 10 min left',
    );
  });
});
