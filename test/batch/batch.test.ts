import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { processors, useProcessors } from '../../src/batch/processors.js';
import { openRunner } from '../../src/batch/runner.js';
import { openFolder } from '../../src/io/folder.js';
import { fit, jitter, openRun } from '../../src/index.js';
import { filesIn, scratchFolder } from '../folders.js';
import { threads } from './in-process.js';

let original, leftAlone;
function copyOfRun() {
  const folder = scratchFolder();
  cpSync(original, folder, { recursive: true });
  return folder;
}

beforeAll(async () => {
  original = (await fit('example:starter', { out: scratchFolder() })).path;
  const run = copyOfRun();
  await jitter(run, { n: 3 });
  leftAlone = filesIn(run);
});
beforeEach(() => threads.reset());

describe('a batch', () => {
  it('that was stopped goes on where it was, and leaves the same files as one left alone', async () => {
    const [run, controller, notes] = [copyOfRun(), new AbortController(), []];
    const stopped = jitter(run, { n: 3, signal: controller.signal, onProgress: () => controller.abort() });
    await expect(stopped).rejects.toThrow(/aborted/);
    expect(openRun(run).has('jitter.csv')).toBe(false);
    await jitter(run, { n: 3, onNote: (note) => notes.push(note) });
    expect([threads.ran, notes]).toEqual([[1, 2, 3], ['Resuming: 1 of 3 are already done.']]);
    expect(filesIn(run)).toEqual(leftAlone);
  });

  it('counts and shows a failure, and tries it again when it is extended', async () => {
    const run = copyOfRun();
    threads.failing.add(2);
    const { failures, complete } = await jitter(run, { n: 2 });
    expect([complete, failures]).toEqual([false, [{ replicate: 2, message: 'No memory.' }]]);
    expect(openRun(run).readCsv('jitter.csv')[1]).toMatchObject({ objective: '', failure: 'No memory.' });
    threads.reset();
    await jitter(run, { n: 3 });
    expect(threads.ran).toEqual([2, 3]);
    expect(filesIn(run)).toEqual(leftAlone);
  });

  it('starts afresh when an option or the run has changed', async () => {
    const [run, notes] = [openRun(copyOfRun()), []];
    const options = { n: 1, onNote: (note) => notes.push(note) };
    await jitter(run, options);
    await jitter(run, { ...options, seed: 2 });
    run.spec.data.indices[0].value *= 1.0001;
    await jitter(run, { ...options, seed: 2 });
    expect(threads.ran).toEqual([1, 1, 1]);
    expect(notes).toEqual(Array(2).fill(expect.stringContaining('Starting afresh')));
  });

  it.each([
    ['another seed', { seed: 2 }],
    ['the same seed', {}],
  ])('is not harmed by one with %s that ends while its workers are starting', async (_, options) => {
    const [run, inProcess] = [copyOfRun(), processors()];
    useProcessors({
      async runReplicates(dispatch) {
        useProcessors(inProcess);
        await jitter(run, { n: 1, ...options });
        await inProcess.runReplicates(dispatch);
      },
    });
    await jitter(run, { n: 3 });
    expect(filesIn(run)).toMatchObject(leftAlone);

    threads.reset();
    await jitter(run, { n: 1, ...options });
    await jitter(run, { n: 3 });
    expect(threads.ran).toEqual([]);
  });

  it('whose folder is removed leaves the earlier results', async () => {
    const run = copyOfRun();
    await jitter(run, { n: 1 });
    const before = filesIn(run)['jitter.json'];
    const onProgress = () => rmSync(join(run, 'batches'), { recursive: true, force: true });
    await expect(jitter(run, { n: 2, onProgress })).rejects.toThrow('was removed while its replicates ran');
    expect(filesIn(run)['jitter.json']).toBe(before);
  });

  it.each([
    [{ n: 0 }, 'n is 0'],
    [{ workers: 1.5 }, 'whole number'],
    [{ sbatch: ['--time=5'] }, 'without --slurm'],
    [{ slurm: true, sbatch: ['--array=1-3'] }, 'the batch needs its own'],
    [{ slurm: true, sbatch: ['short'] }, '--name=value'],
  ])('refuses %j', async (options, message) => {
    await expect(jitter(copyOfRun(), options)).rejects.toThrow(message);
  });

  it('runs a job that version 1 left in a queue', async () => {
    const [run, batch] = [openFolder('test/fixtures/version-1/run'), openFolder(scratchFolder())];
    const { parameters, objective } = run.readJson('fit.json');
    const covariance = { $doubles: Buffer.from(run.readBytes('covariance.bin')).toString('base64') };
    const input = { spec: run.readJson('spec.json'), optimum: { parameters, covariance }, seed: 1, fraction: 0.1 };
    batch.writeJson('job.json', { task: 'jitter', input });
    await (
      await openRunner(batch.path)
    )(1);
    expect(batch.readJson('1.json').output.objective).toBeCloseTo(objective, 5);
  });

  it('says so when Slurm is not there', async () => {
    vi.stubEnv('PATH', scratchFolder());
    await expect(jitter(copyOfRun(), { slurm: true }).finally(vi.unstubAllEnvs)).rejects.toThrow('login node');
  });
});
