/** What one node cannot show, on a mock of Slurm's commands. The real ones run in test/integration/slurm.test.ts. */
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LostContact } from '../../src/batch/dispatch.js';
import { openStore } from '../../src/batch/store.js';
import { runBatchCommand } from '../../src/cli/batch.js';
import { openFolder } from '../../src/io/folder.js';
import { runOnSlurm } from '../../src/node/slurm.js';
import { scratchFolder } from '../folders.js';

/** The clock moves only while the batch sleeps. */
const mock = vi.hoisted(() => ({ seconds: 0, calls: [], commands: {}, onTime() {} }));

vi.mock('node:timers/promises', () => ({
  async setTimeout(milliseconds) {
    mock.seconds += milliseconds / 1000;
    mock.onTime();
  },
}));

vi.mock('node:child_process', () => ({
  execFile(program, args, _options, done) {
    mock.calls.push(program);
    try {
      done(null, { stdout: mock.commands[program](args) });
    } catch ({ message }) {
      done({ code: 1, stderr: message });
    }
  },
}));

const away = 'slurm_load_jobs error: Unable to contact slurm controller (connect failure)';
const submissions = () => mock.calls.filter((program) => program === 'sbatch').length;

function fail(message: string): never {
  throw new Error(message);
}

/** A batch of one replicate. Once submitted, its job runs until the second `ends`, and its file is seen from `shown`. */
function batchThat({ ends, shown = ends, listing = () => '7 RUNNING', sbatch = [] }) {
  const store = openStore(openFolder(scratchFolder()));
  mock.commands = {
    sbatch: () => '7',
    squeue: (args) => (submissions() === 0 ? '' : mock.seconds < ends ? listing(args) : '7 COMPLETED'),
  };
  mock.onTime = () => mock.seconds >= shown && store.write(1, { output: {} });
  return { store, run: () => runOnSlurm({ store, pending: [1], sbatch, onProgress() {}, onNote() {} }) };
}

beforeEach(() => {
  Object.assign(mock, { seconds: 0, calls: [] });
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * mock.seconds);
});
afterEach(() => void (vi.restoreAllMocks(), vi.unstubAllEnvs()));

describe('a batch on Slurm', () => {
  it('waits for a result that the disk shows a minute late, and no longer', async () => {
    expect((await batchThat({ ends: 1, shown: 62 }).run()).size).toBe(0);
    expect(mock.seconds).toBeLessThan(63);
  });

  it('writes nothing in the place of a result that is later still', async () => {
    const { store, run } = batchThat({ ends: 1, shown: 1000 });
    expect((await run()).get(1)).toContain('ended without a result');
    expect(store.ended().size).toBe(0);
  });

  it.each(['SUSPENDED', 'REQUEUED', 'REQUEUE_HOLD'])('waits for a task that is %s', async (state) => {
    const listing = (args) => (args.includes('--states=all') ? `7 COMPLETED\n7 ${state}` : '');
    expect((await batchThat({ ends: 1000, listing }).run()).size).toBe(0);
  });

  it.each([
    ['far,near', []],
    ['', ['--clusters=far,near']],
  ])('follows its job to another cluster, with SBATCH_CLUSTERS "%s" and %j', async (variable, sbatch) => {
    vi.stubEnv('SBATCH_CLUSTERS', variable);
    const { run } = batchThat({ ends: 1000, sbatch });
    mock.commands = {
      sbatch: () => '7;far',
      squeue: (args) =>
        args.some((arg) => arg.startsWith('--clusters=far')) ? `CLUSTER: far\n${submissions() ? '7 PENDING' : ''}` : '',
    };
    expect([(await run()).size, submissions()]).toEqual([0, 1]);
  });

  it('outlasts a failover, whatever Slurm says meanwhile', async () => {
    const listing = () =>
      mock.seconds < 180 ? fail(mock.seconds < 60 ? away : "'far' can't be reached") : '7 RUNNING';
    expect((await batchThat({ ends: 300, listing }).run()).size).toBe(0);
  });

  it('gives up on the controller after ten minutes, and a later command finds the job where it went', async () => {
    const listing = (args) => (mock.seconds < 700 ? fail(away) : args.includes('--clusters=far') ? '7 RUNNING' : '');
    const { run } = batchThat({ ends: 2000, listing });
    mock.commands.sbatch = () => '7;far';
    const terminal = { interruption: () => new AbortController().signal, warn: vi.fn() };
    const outcome = await runBatchCommand(terminal, { nouns: 'jitters', start: run });
    expect(outcome).toMatchObject({ converged: false, json: { interrupted: true } });
    expect(terminal.warn).toHaveBeenCalledWith(expect.stringContaining('has not answered for 600 s'));
    expect([(await run()).size, submissions()]).toEqual([0, 1]);
  });

  it('does not submit again when only the answer to sbatch was lost', async () => {
    const { run } = batchThat({ ends: 10 });
    mock.commands.sbatch = () => fail('Batch job submission failed: Socket timed out on send/recv operation');
    expect([(await run()).size, submissions()]).toEqual([0, 1]);
  });

  it('takes its waits from the environment', async () => {
    const { run } = batchThat({ ends: 10 });
    mock.commands.squeue = () => fail(away);
    vi.stubEnv('OTOLITH_CONTROLLER_WAIT', '0');
    await expect(run()).rejects.toThrow(LostContact);
    expect(mock.calls).toEqual(['squeue']);
    vi.stubEnv('OTOLITH_DISK_WAIT', '2 min');
    await expect(run()).rejects.toThrow('OTOLITH_DISK_WAIT is "2 min", and must be a number of seconds.');
  });
});
