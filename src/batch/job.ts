/** What the workers of a batch are to do, as files. Large arrays have files of their own, since no text could hold them. */
import { bytesOfDoubles, doublesOfBytes } from '../io/doubles.js';
import type { Folder } from '../io/folder.js';
import { formatExactJson, parseExactJson } from './exact-json.js';
import type { TaskName } from './tasks.js';

export interface Job {
  task: TaskName;
  input: unknown;
  /** It is added on writing. A job of version 1 has none. */
  formatVersion?: number;
}

/** Large arrays that are in memory already, by the names of their files. */
export type JobArrays = ReadonlyMap<string, Float64Array>;

export const jobFile = 'job.json';

export const isJobArray = (name: string): boolean => /^job-\d+\.bin$/.test(name);

/** The longest array that stays in the text. */
const longestInText = 2 ** 14;

/** The text is written last, so a job that has it is whole. */
export function writeJob(folder: Folder, job: Job): void {
  let count = 0;
  const text = formatExactJson({ ...job, formatVersion: 2 }, (array) => {
    if (array.length <= longestInText) return undefined;
    const name = `job-${++count}.bin`;
    folder.writeBytes(name, bytesOfDoubles(array));
    return name;
  });
  folder.writeText(jobFile, text);
}

export function readJob(folder: Folder, arrays?: JobArrays): Job {
  const fetch = (name: string): Float64Array => arrays?.get(name) ?? doublesOfBytes(folder.readBytes(name));
  return parseExactJson(folder.readText(jobFile), fetch);
}
