import { describe, expect, it } from 'vitest';
import { openStore } from '../../src/batch/store.js';
import { runOnThreads } from '../../src/node/threads.js';
import { openFolder } from '../../src/io/folder.js';
import { scratchFolder } from '../folders.js';

/** A worker that writes its thread's number for each replicate, after `body`. */
function workerThat(body: string) {
  const source = `
    import { writeFileSync } from 'node:fs';
    import { parentPort, threadId, workerData } from 'node:worker_threads';
    parentPort.on('message', (replicate) => {
      ${body}
      writeFileSync(workerData.path + '/' + replicate + '.json', JSON.stringify({ output: { threadId } }));
      parentPort.postMessage(1);
    });`;
  return new URL(`data:text/javascript,${encodeURIComponent(source)}`);
}

const newStore = () => openStore(openFolder(scratchFolder()));

describe('runOnThreads', () => {
  it('shares the pending replicates among its workers, and reports parts of each', async () => {
    const [store, progress] = [newStore(), []];
    const dispatch = { store, pending: [2, 3, 5, 8], workers: 2, onProgress: (done) => progress.push(done) };
    await runOnThreads(dispatch, workerThat('parentPort.postMessage(0.5);'));
    expect([...store.ended()]).toEqual([2, 3, 5, 8]);
    expect(new Set([2, 3, 5, 8].map((replicate) => store.read(replicate).output.threadId)).size).toBe(2);
    expect(progress).toEqual([0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4]);
  });

  it('counts a replicate that takes its worker down as failed, and goes on with another worker', async () => {
    const store = newStore();
    const script = workerThat(
      'if (replicate === 2) process.exit(3); if (replicate === 3) throw new Error("No memory.");',
    );
    await runOnThreads({ store, pending: [1, 2, 3, 4], workers: 1, onProgress() {} }, script);
    expect([1, 2, 3, 4].map((replicate) => store.read(replicate).failure)).toEqual([
      undefined,
      'Its worker stopped. It exited with status 3.',
      'Its worker stopped. No memory.',
      undefined,
    ]);
  });

  it("gives all its workers one copy of the job's large arrays", async () => {
    const store = newStore();
    store.writeJob({ task: 'retro', input: { covariance: new Float64Array(300 ** 2).fill(7) } });
    // The first thread sees what the second writes.
    const script = workerThat(`
      const [array] = workerData.arrays.values();
      const flags = new Int32Array(array.buffer);
      if (array.at(-1) !== 7) throw new Error('Misread.');
      if (replicate === 2) Atomics.store(flags, 0, 1), Atomics.notify(flags, 0);
      else if (Atomics.wait(flags, 0, 0, 60000) === 'timed-out') throw new Error('Not shared.');`);
    await runOnThreads({ store, pending: [1, 2], workers: 2, onProgress() {} }, script);
    expect([1, 2].map((replicate) => store.read(replicate).failure)).toEqual([undefined, undefined]);
  });

  it('stops at a signal, without counting the replicate under way as failed', async () => {
    const [store, controller] = [newStore(), new AbortController()];
    const onProgress = (done) => done > 1 && controller.abort();
    const script = workerThat('if (replicate === 2) { parentPort.postMessage(0.5); for (;;); }');
    const running = runOnThreads(
      { store, pending: [1, 2, 3], workers: 1, signal: controller.signal, onProgress },
      script,
    );
    await expect(running).rejects.toThrow(/aborted/);
    expect([...store.ended()]).toEqual([1]);
  });
});

describe('a store', () => {
  it('gives back exactly what was written', () => {
    const store = newStore();
    const output = { values: Float64Array.of(0.1, NaN, -0, 1e-310).subarray(1), limits: [-Infinity, NaN, 1 / 3] };
    store.write(1, { output });
    expect(store.read(1)).toEqual({ output });
  });

  it('keeps large arrays out of the text of a job', () => {
    const store = newStore();
    const large = (first) => new Float64Array(300 ** 2 + 1).map((_, place) => first + place / 3).subarray(1);
    const job = { task: 'bridge', input: { starts: [large(1), large(2)], small: Float64Array.of(0.1) } };
    store.writeJob(job);
    expect(store.folder.readText('job.json').length).toBeLessThan(200);
    expect(store.readJob().input).toEqual(job.input);
  });

  it('never lets a failure replace an output, and takes a damaged file for none', () => {
    const store = newStore();
    store.write(1, { output: { objective: 2 } });
    store.write(1, { failure: 'Late.' });
    store.folder.writeText('2.json', '{"output": {"obj');
    expect([store.hasOutput(1), store.read(2)]).toEqual([true, undefined]);
  });
});
