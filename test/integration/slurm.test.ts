import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { filesIn, scratchFolder } from '../folders.js';
import { copyOf, runOtolith, startOtolith, until } from './built.js';
import { hasSlurm, startSlurm } from './slurm-cluster.js';

describe.skipIf(!hasSlurm && !process.env.CI)('a batch on a real Slurm', () => {
  let cluster, base;
  beforeAll(async () => {
    base = scratchFolder();
    await runOtolith(['fit', 'example:starter', '--out', base]);
    cluster = await startSlurm(scratchFolder());
  });
  afterAll(() => cluster?.stop());

  /** Starts a batch whose job is held in the queue. */
  async function submitHeld(args: string[], env = {}) {
    const started = startOtolith([...args, '--slurm', '--sbatch=--hold'], { ...cluster.env, ...env });
    const [, job] = await until(() => /Submitted Slurm job (\d+)/.exec(started.output.stderr));
    return { ...started, job };
  }

  it.each([
    ['jitter', '--n', '7'],
    ['retro', '--peels', '2'],
    ['profile', 'steepness', '--points', '3'],
    ['bootstrap', '--n', '4'],
    ['sample', '--chains', '2', '--draws', '400'],
  ])('gives the same files as local workers for %s, whatever the folder is called', async (command, ...options) => {
    const [local, remote] = [copyOf(base), copyOf(base, `Jo's "run" $HOME 50%a; x`)];
    expect(await runOtolith([command, local, ...options, '--workers', '1'])).toMatchObject({ status: 0 });
    const args = [command, remote, ...options, '--workers', '3', '--slurm', '--sbatch=--time=10'];
    expect(await runOtolith(args, cluster.env)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Submitted'),
    });
    expect(filesIn(remote)).toEqual(filesIn(local));
  });

  it('gives the same ensemble as local workers', async () => {
    const inputs =
      'inputs:\n  M: { distribution: normal, mean: 1, sd: 0.1, relative: true }\nkeep: { fromBounds: 0.01 }';
    const file = join(scratchFolder({ 'ensemble.yaml': inputs }), 'ensemble.yaml');
    const [local, remote] = [copyOf(base), copyOf(base)];
    const options = ['--n', '3', '--resample', 'observed', '--inputs', file];
    expect(await runOtolith(['bootstrap', local, ...options])).toMatchObject({ status: 0 });
    expect(await runOtolith(['bootstrap', remote, ...options, '--slurm', '--workers', '2'], cluster.env)).toMatchObject(
      { status: 0 },
    );
    expect(filesIn(remote)).toEqual(filesIn(local));
  });

  it('goes on after its command is killed, and is collected without a second job', async () => {
    const args = ['jitter', copyOf(base), '--n', '2'];
    const first = await submitHeld(args);
    first.child.kill('SIGKILL');
    const second = startOtolith([...args, '--slurm'], cluster.env);
    await until(() => second.output.stderr.includes('Slurm job') || second.child.exitCode !== null);
    cluster.slurm('scontrol', 'release', first.job);
    const { status, stdout, stderr } = await second.ended;
    expect([status, stdout]).toEqual([0, expect.stringContaining('2 of 2 jitters came back')]);
    expect(stderr).toContain(`Slurm job ${first.job} is already running`);
    expect(stderr).not.toContain('Submitted');
  });

  it('counts the replicates of a cancelled task as failed, and runs only those the next time', async () => {
    const args = ['jitter', copyOf(base), '--n', '4', '--workers', '2', '--json'];
    const { job, ended } = await submitHeld(args, { OTOLITH_DISK_WAIT: '0' });
    cluster.slurm('scancel', `${job}_1`);
    cluster.slurm('scontrol', 'release', `${job}_0`);
    const { status, stdout } = await ended;
    expect([status, JSON.parse(stdout).failures.map(({ replicate }) => replicate)]).toEqual([1, [2, 4]]);
    const again = await runOtolith([...args, '--slurm'], cluster.env);
    expect(again).toMatchObject({ status: 0, stderr: expect.stringContaining('2 of 4 are already done') });
  });

  it('throttles its array, and is not held up by SBATCH_WAIT', async () => {
    const args = ['jitter', copyOf(base), '--n', '2', '--sbatch=--array=%1'];
    const { job, ended } = await submitHeld(args, { SBATCH_WAIT: '1' });
    expect(cluster.slurm('scontrol', 'show', 'job', job)).toContain('ArrayTaskThrottle=1');
    cluster.slurm('scontrol', 'release', job);
    expect(await ended).toMatchObject({ status: 0 });
  });

  it('does not compute the finished replicates of a requeued task again', async () => {
    const run = copyOf(base);
    const { job, child } = await submitHeld(['jitter', run, '--n', '2', '--workers', '1']);
    child.kill('SIGKILL');
    const hasEnded = () => cluster.slurm('squeue', '--noheader') === '';
    cluster.slurm('scontrol', 'release', job);
    await cluster.until(hasEnded);
    const batch = join(run, 'batches', 'jitter', readdirSync(join(run, 'batches', 'jitter'))[0]);
    rmSync(join(batch, '2.json'));
    cluster.slurm('scontrol', 'requeue', job);
    await cluster.until(hasEnded);
    const log = readFileSync(join(batch, 'slurm-0.log'), 'utf8');
    expect(log).toMatch(/^Replicate 1 is already done.\nRunning replicate 2.\nDone/);
  });

  it('outlasts a controller that is away', async () => {
    // The commands give up on the controller after 2 s, and not 10.
    const impatient = join(scratchFolder(), 'slurm.conf');
    writeFileSync(impatient, `Include ${cluster.env.SLURM_CONF}\nMessageTimeout=2\n`);
    const { job, output, ended } = await submitHeld(['jitter', copyOf(base), '--n', '1'], { SLURM_CONF: impatient });
    await cluster.withoutController(() => until(() => output.stderr.includes('Unable to contact slurm controller')));
    cluster.slurm('scontrol', 'release', job);
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringContaining('1 of 1') });
  });

  it("passes on sbatch's refusal", async () => {
    const refused = await runOtolith(['jitter', copyOf(base), '--slurm', '--sbatch=--partition=none'], cluster.env);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/sbatch failed.*partition/) });
  });
});
