/** The folder of a batch: all that its workers share, on one machine or many. */
import { namesIn } from '../io/files/read.js';
import type { Folder } from '../io/folder.js';
import { range } from '../numerics/lists.js';
import { formatExactJson, parseExactJson } from './exact-json.js';
import { jobFile, readJob, writeJob, type Job, type JobArrays } from './job.js';

/** How a replicate ended. */
export type Ending = { output: object } | { failure: string };

export interface Store {
  folder: Folder;
  hasJob(): boolean;
  readJob(arrays?: JobArrays): Job;
  writeJob(job: Job): void;
  /** The replicates that have a file. */
  ended(): Set<number>;
  /** Nothing if the replicate has no file, or a damaged one. */
  read(replicate: number): Ending | undefined;
  hasOutput(replicate: number): boolean;
  /** Nothing replaces an output, which another command on the same batch may have written. */
  write(replicate: number, ending: Ending): void;
  forget(replicate: number): void;
  /** Notes that a command waits for so many replicates. */
  expect(count: number): void;
  /**
   * Removes all but the replicates' files: the job, a cluster's script and logs, and what a killed writer left. It does
   * nothing while a command that expects more than the `done` replicates may need them.
   */
  tidy(done: number): void;
}

const fileOf = (replicate: number): string => `${replicate}.json`;
const isReplicate = (name: string): boolean => /^\d+\.json$/.test(name);

export function openStore(folder: Folder): Store {
  function read(replicate: number): Ending | undefined {
    if (!folder.has(fileOf(replicate))) return undefined;
    const text = folder.readText(fileOf(replicate));
    try {
      const ending = parseExactJson<Ending>(text);
      return 'output' in ending || 'failure' in ending ? ending : undefined;
    } catch {
      return undefined;
    }
  }

  const hasOutput = (replicate: number): boolean => 'output' in (read(replicate) ?? {});

  return {
    folder,
    hasOutput,
    hasJob: () => folder.has(jobFile),
    readJob: (arrays) => readJob(folder, arrays),
    writeJob: (job) => writeJob(folder, job),
    ended: () => new Set(folder.list().flatMap((name) => (isReplicate(name) ? parseInt(name) : []))),
    read,
    write(replicate, ending) {
      if (!hasOutput(replicate)) folder.writeText(fileOf(replicate), formatExactJson(ending));
    },
    forget: (replicate) => folder.remove(fileOf(replicate)),
    expect: (count) => void folder.writeText(`expected-${count}`, ''),
    tidy(done) {
      const expected = Math.max(0, ...folder.list().map((name) => Number(/^expected-(\d+)$/.exec(name)?.[1] ?? 0)));
      if (expected > done && !range(done + 1, expected).every(hasOutput)) return;
      for (const name of namesIn(folder.path)) if (!isReplicate(name)) folder.remove(name);
    },
  };
}
