import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { commands } from '../../src/cli/commands.js';
import { formatNumber, formatTable } from '../../src/cli/table.js';
import * as library from '../../src/index.js';
import { packagePath } from '../../src/io/files/package.js';
import { readModel } from '../../src/io/model/read.js';
import { openRun } from '../../src/io/run/run.js';
import { filesIn, otolith, scratchFolder } from '../folders.js';
import { sampleFiles, sampleFolder } from '../io/samples.js';

const jsonOf = async (...args: string[]) => JSON.parse((await otolith(...args, '--json')).stdout);

describe('the command line', () => {
  it.each(Object.keys(commands).filter((name) => !commands[name].hidden))(
    'has help with an example, a line in the manual and a function for %s',
    async (name) => {
      const { status, stdout } = await otolith(name, '--help');
      expect(status).toBe(0);
      const examples = stdout.split('\nExamples:\n')[1];
      expect(examples).toContain(`otolith ${name}`);
      expect(readFileSync(packagePath('docs', 'commands.md'), 'utf8')).toMatch(new RegExp(`^\\| \`${name}\\b`, 'm'));
      expect(library).toHaveProperty(
        { import: 'importModel', export: 'exportRun', examples: 'listExamples' }[name] ?? name,
      );
      const own = examples.split(/\n|&&/).filter((line) => line.trim().startsWith(`otolith ${name}`));
      for (const flag of own.join(' ').match(/ --[a-z-]+/g) ?? [])
        expect(stdout.split('\nExamples:\n')[0]).toContain(flag);
    },
  );

  it.each([
    [[], /Usage: otolith/],
    [['fitt'], /Did you mean fit\?/],
    [['fit'], /missing required argument 'model'/],
    [['fit', 'a', 'b'], /too many arguments/],
    [['fit', 'a', '--ot', 'b'], /Did you mean --out\?/],
    [['fit', 'a', '--backend', 'gpu'], /The choices are float64/],
    [['simulate', 'a', '--seed', '1.5'], /must be a whole number/],
    [['fit', 'no-such-model'], /^no-such-model: there is no such file or folder/],
  ])('exits with 2 for %j', async (args, message) => {
    expect(await otolith(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  it('gives problems as JSON too, and keeps a name from steering the terminal', async () => {
    const folder = sampleFolder({ 'data/indices.csv': 'fleet,year,value,cv\n\x1b[2Jx,2001,1,1' });
    const { status, stdout, stderr } = await otolith('check', folder, '--json');
    expect(status).toBe(2);
    expect(JSON.parse(stdout).problems).toMatchObject([{ file: join(folder, 'data/indices.csv'), line: 2 }]);
    expect(stderr).not.toContain('\x1b');
  });

  it('prints tables with numbers to the right', () => {
    expect([2032, 0.123456, 12345.6, 1.234e15, NaN].map((value) => formatNumber(value))).toEqual([
      '2032',
      '0.1235',
      '12346',
      '1.234e15',
      '-',
    ]);
    expect(formatTable([{ fleet: 'line', apicalF: 0.5 }, { fleet: 'shrimp' }])).toBe(
      'fleet   apical f\nline      0.5000\nshrimp         -',
    );
  });
});

describe('check', () => {
  it('says what a model holds', async () => {
    expect(await jsonOf('check', sampleFolder())).toMatchObject({
      name: 'Tiny',
      parameters: 2,
      rows: { catches: 3, indices: 3, ageCompositions: 2 },
      warnings: [],
    });
  });
});

describe('fit', () => {
  it('writes the files of the contract, and starts from an earlier run', async () => {
    const [model, out] = [sampleFolder(), scratchFolder()];
    const { status, stdout } = await otolith('fit', model, '--out', out);
    expect([status, stdout]).toEqual([0, expect.stringContaining(`The run is in ${out}`)]);
    const results = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
    expect(results).toMatchObject({ formatVersion: 2, converged: true, version: expect.any(String) });
    expect(results.maxGradient).toBeLessThan(1e-4);
    expect(filesIn(out)['timeseries.csv']).toMatch(/^year,stock,habitat,spawning_output,recruits,biomass/);

    const again = await jsonOf('fit', out, '--from', out, '--evaluate', '--out', out);
    expect(again.objective).toBeCloseTo(results.objective, 10);
    expect(again.verdict.outcome).toBe('evaluated');
    expect(filesIn(join(out, 'inputs'))).toEqual(sampleFiles);

    const { run, inputs } = await jsonOf(
      'fit',
      out,
      '--with',
      join(scratchFolder({ 'm.yaml': 'priorWeight: 2' }), 'm.yaml'),
      '--out',
      out,
    );
    expect(readModel(join(run, inputs.model)).priorWeight).toBe(1);
    expect(Object.values(filesIn(join(run, 'inputs')))).toContain(sampleFiles['model.yaml']);
  });

  it('leaves out the Hessian on request', async () => {
    const out = scratchFolder();
    await otolith('fit', sampleFolder(), '--out', out, '--no-hessian');
    expect(openRun(out).fit).not.toHaveProperty('covariance');
  });

  it('leaves an earlier run whole when the input is bad', async () => {
    const out = scratchFolder();
    await otolith('fit', sampleFolder(), '--out', out);
    const before = filesIn(out);
    expect((await otolith('fit', sampleFolder({ 'ages.csv': '' }), '--out', out)).status).toBe(2);
    expect(filesIn(out)).toEqual(before);
  });

  it('refuses to write into the folder of the model', async () => {
    const folder = sampleFolder();
    expect((await otolith('fit', folder, '--out', folder)).status).toBe(2);
    expect(filesIn(folder)).toEqual(sampleFiles);
  });

  it('keeps its best point on Ctrl-C, and exits with 1', async () => {
    const out = scratchFolder();
    const listeners = process.listeners('SIGINT');
    // Ctrl-C comes as soon as the command listens for it.
    process.on('newListener', function press(event, listener) {
      if (event !== 'SIGINT') return;
      process.off('newListener', press);
      queueMicrotask(listener);
    });
    const running = otolith('fit', sampleFolder(), '--out', out);
    expect(await running).toMatchObject({ status: 1, stdout: expect.stringContaining('--from') });
    expect(openRun(out).results).toMatchObject({ converged: false, verdict: { outcome: 'interrupted' } });
    expect(process.listeners('SIGINT')).toEqual(listeners);
  });
});

describe('init, examples and simulate', () => {
  it('init writes a model without warnings, and only once', async () => {
    const folder = scratchFolder();
    expect((await otolith('init', folder)).status).toBe(0);
    expect((await jsonOf('check', folder)).warnings).toEqual([]);
    expect((await otolith('init', folder)).status).toBe(2);
  });

  it('examples lists each with a summary, and their copies find their data', async () => {
    const { examples } = await jsonOf('examples');
    expect(examples.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['example:starter', 'example:porch-2004/model-6']),
    );
    expect(examples.filter(({ summary }) => summary === '')).toEqual([]);
    const out = scratchFolder();
    await otolith('examples', '--out', out);
    expect(
      (await otolith('import', join(out, 'models/porch-2004/model-2.yaml'), '--out', join(out, 'whole'))).status,
    ).toBe(0);
  });

  it('simulate gives the same data for the same seed, and says that they are simulated', async () => {
    const drawn = async (seed) =>
      filesIn((await jsonOf('simulate', sampleFolder(), '--seed', seed, '--out', scratchFolder())).folder);
    const [first, same, other] = [await drawn('1'), await drawn('1'), await drawn('2')];
    expect(same).toEqual(first);
    expect(other['indices.csv']).not.toBe(first['indices.csv']);
    expect(first['model.yaml']).toContain('name: Tiny (simulated data)');
    expect(first['truth.csv']).toContain('recruitment.pargo.logR0,9\n');
  });

  it("simulate draws from a run's estimates, which a fit then recovers", async () => {
    const [run, data, refit] = [scratchFolder(), scratchFolder(), scratchFolder()];
    await otolith('fit', 'example:starter', '--out', run, '--no-hessian');
    const { truth } = await jsonOf('simulate', run, '--out', data);
    await otolith('fit', data, '--out', refit);
    const [estimate, again] = [run, refit].map((path) => openRun(path).fit.parameters[0]);
    expect(truth[estimate.name]).toBe(estimate.value);
    expect(Math.abs(again.value - estimate.value)).toBeLessThan(3 * again.standardError);
  });
});
