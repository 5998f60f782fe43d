import { resolve } from '../files/paths.js';
import { changeTogether } from '../files/replace.js';
import { changesBy, type Folder } from '../folder.js';
import { addToRun } from './ledger.js';
import { resultsIn, sameFit, type Run } from './run.js';
import { stamping, stampOf } from './stamps.js';

/**
 * Writes all of a command's files or none, stamped with the run that they are of, if any. They go into that run, unless
 * `out` names another folder. The warnings say which edited files were set aside.
 */
export function writeResults(run: Run | undefined, write: (folder: Folder) => void, out = run?.path): string[] {
  if (out === undefined) return [];
  const there = run && resolve(out) === resolve(run.path) ? run.results : resultsIn(out);
  const stamp = run ? stampOf(run.results) : null;
  const { changes } = changesBy(out, (folder) => write(run || there ? stamping(folder, stamp) : folder));
  if (there) return addToRun(out, changes, sameFit(out, there));
  changeTogether(out, changes);
  return [];
}
