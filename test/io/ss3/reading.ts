import { readSs3 } from '../../../src/io/formats/ss3/index.js';
import { InputError, type Problem } from '../../../src/spec/problems.js';
import { memoryFiles } from './compare.js';

export type Files = Record<string, string>;

export const read = (files: Files, parFile?: string) => readSs3(memoryFiles(files), { parFile });

/** The problems for which the files are refused, or none. Any other error is thrown. */
export function problemsOf(files: Files, parFile?: string): readonly Problem[] {
  try {
    read(files, parFile);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

/** The files with one text replaced, which must be there. */
export function edited(files: Files, name: string, from: string | RegExp, to: string): Files {
  const text = files[name].replace(from, to);
  if (text === files[name]) throw new Error(`${name} has no ${from}`);
  return { ...files, [name]: text };
}

/** The text of the line to which a problem points. */
export const lineAt = (files: Files, { file, line }: Partial<Problem>) => files[file!].split('\n')[line! - 1];
