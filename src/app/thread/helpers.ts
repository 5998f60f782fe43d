/** Replicates and Hessians on all cores. A page from disk has no shared memory, so helpers are sent copies. */
import type { Dispatch } from '../../batch/dispatch.js';
import type { Processors } from '../../batch/processors.js';
import type { Runner } from '../../batch/runner.js';
import type { HessianRequest } from '../../estimate/index.js';
import { range, total } from '../../numerics/lists.js';
import type { SerializedObjective } from '../../tensor/index.js';
import type { FileChanges } from '../messages.js';
import { applyChanges, contentsOf, takeChanges } from './files.js';

export type ToHelper =
  /** The first comes with the folder of its batch. The answers are the share done, and then the files that it wrote. */
  | { kind: 'replicate'; replicate: number; path: string; files: FileChanges }
  /** It answers with each batch of columns in turn. */
  | {
      kind: 'hessian';
      objective: SerializedObjective;
      point: Float64Array;
      batches: [place: number, columns: number[]][];
    };

let runner: Runner | undefined;

export async function help(asked: ToHelper): Promise<void> {
  if (asked.kind === 'hessian') {
    const { point, batches } = asked;
    const objective = (await import('../../tensor/index.js')).restoreObjective(asked.objective);
    for (const [place, columns] of batches) {
      const out = new Float64Array(columns.length * point.length);
      objective.hessianColumns(point, columns, out);
      postMessage([place, out]);
    }
    return;
  }
  applyChanges(asked.files);
  runner ??= await (await import('../../batch/runner.js')).openRunner(asked.path);
  await runner(asked.replicate, (done) => postMessage(done));
  postMessage(takeChanges());
}

let mostThreads = Infinity;

/** Each helper holds the whole model, so a large one has fewer. */
export function limitThreads(count: number): void {
  mostThreads = Math.max(1, Math.floor(count));
}

const threads = (): number => Math.min(mostThreads, navigator.hardwareConcurrency || 1);

/** One that takes its thread down has failed, and a new thread goes on. */
async function runReplicates(
  { store, pending, workers = threads(), signal, onProgress }: Dispatch,
  script: string,
): Promise<void> {
  const { path } = store.folder;
  const job = contentsOf(path);
  const waiting = pending.toReversed();
  const done = new Map<number, number>();
  const report = (replicate: number, share: number): void => onProgress(total(done.set(replicate, share).values()));
  const stopped = new Promise<undefined>((resolve) => signal?.addEventListener('abort', () => resolve(undefined)));

  const runOn = (helper: Worker, replicate: number, files: FileChanges): Promise<FileChanges | ErrorEvent> =>
    new Promise((resolve) => {
      helper.onmessage = ({ data }: MessageEvent<number | FileChanges>) =>
        typeof data === 'number' ? report(replicate, data) : resolve(data);
      helper.onerror = resolve;
      helper.postMessage({ kind: 'replicate', replicate, path, files } satisfies ToHelper);
    });

  async function work(): Promise<void> {
    let helper: Worker | undefined;
    for (let replicate; !signal?.aborted && (replicate = waiting.pop()) !== undefined;) {
      const files = helper ? [] : job;
      helper ??= new Worker(script);
      const ending = await Promise.race([runOn(helper, replicate, files), stopped]);
      if (!ending) break;
      if (Array.isArray(ending)) {
        for (const [file, content] of ending)
          if (content) store.folder.writeBytes(file.slice(path.length + 1), content);
      } else {
        ending.preventDefault();
        store.write(replicate, { failure: `Its worker stopped. ${ending.message}` });
        helper.terminate();
        helper = undefined;
      }
      report(replicate, 1);
    }
    helper?.terminate();
  }

  await Promise.all(Array.from({ length: Math.min(workers, pending.length) }, work));
  signal?.throwIfAborted();
}

const columnsInBatch = 8;

/** In milliseconds: the work for which it pays to start a helper, and that between two looks at the messages. */
const [leastWork, patience] = [400, 40];

/** Lets messages in, without the delay of a timer. */
export function turn(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(0);
  }).finally(() => port1.close());
}

/** This thread works from the first batch on, and its helpers from the last back, so one that fails costs only time. */
async function hessianColumns(
  { objective, point, columns, signal, onProgress }: HessianRequest,
  script: string,
): Promise<Float64Array | undefined> {
  const out = new Float64Array(columns.length * point.length);
  const count = Math.ceil(columns.length / columnsInBatch);
  const columnsOf = (batch: number): number[] => columns.slice(batch * columnsInBatch, (batch + 1) * columnsInBatch);
  const startOf = (batch: number): number => batch * columnsInBatch * point.length;
  const finished = new Set<number>();
  const helpers: Worker[] = [];

  function startHelpers(many: number): void {
    const serialized = objective.serialize();
    for (let own = 0; own < many; own++) {
      const helper = new Worker(script);
      helper.onerror = (error) => error.preventDefault();
      helper.onmessage = ({ data: [batch, values] }: MessageEvent<[number, Float64Array]>) => {
        out.set(values, startOf(batch));
        finished.add(batch);
      };
      const batches = range(0, count - 1)
        .filter((batch) => batch % many === own)
        .reverse();
      helper.postMessage({
        kind: 'hessian',
        objective: serialized,
        point,
        batches: batches.map((batch) => [batch, columnsOf(batch)]),
      } satisfies ToHelper);
      helpers.push(helper);
    }
  }

  try {
    for (let batch = 0, looked = performance.now(); batch < count && !signal?.aborted; batch++) {
      if (finished.has(batch)) continue;
      const started = performance.now();
      objective.hessianColumns(point, columnsOf(batch), out.subarray(startOf(batch)));
      finished.add(batch);
      // The first batch includes compiling, so the second is the one to time.
      const many = Math.min(4, threads(), Math.floor(((performance.now() - started) * (count - 2)) / leastWork)) - 1;
      if (batch === 1 && many > 0) startHelpers(many);
      if (performance.now() - looked < patience) continue;
      onProgress?.(finished.size / count);
      await turn();
      looked = performance.now();
    }
    return finished.size === count ? out : undefined;
  } finally {
    for (const helper of helpers) helper.terminate();
  }
}

export function webProcessors(blob: Blob): Processors {
  const script = URL.createObjectURL(blob);
  return {
    runReplicates: (dispatch) => runReplicates(dispatch, script),
    hessianColumns: (request) => hessianColumns(request, script),
  };
}
