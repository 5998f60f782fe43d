import type { Fit } from '../../estimate/index.js';
import { parseSpec } from '../../spec/parse.js';
import { InputError } from '../../spec/problems.js';
import { formatVersion, type Spec } from '../../spec/spec.js';
import { join } from '../files/paths.js';
import { findPath, kindOf, missingMessage } from '../files/read.js';
import { finishReplacement, recordResult } from '../files/replace.js';
import { openFolder, type Folder } from '../folder.js';
import { parseJson } from '../json.js';
import { gather } from '../problem-list.js';
import { refuseNewer } from '../versions.js';
import { runFiles, runFormatVersion, type Results } from './results.js';

/** A fitted model in its folder. What is written through it is removed when the model is fitted again. */
export interface Run extends Folder {
  results: Results;
  /** The model with its tables, as it was fitted. */
  spec: Spec;
  fit: Fit;
}

/** The results of the run in a folder, if it holds one. It first completes a fit's writing, if that was killed. */
export function resultsIn(path: string): Results | undefined {
  if (kindOf(path) !== 'folder') return undefined;
  finishReplacement(path, runFiles);
  const results = gather([], () => openFolder(path).readJson<Results | null>(runFiles.seal));
  if (results?.program !== 'otolith') return undefined;
  refuseNewer(results.formatVersion, runFormatVersion, { file: join(path, runFiles.seal) });
  return results;
}

function notARun(path: string): InputError {
  const cause = kindOf(join(path, runFiles.seal))
    ? `its ${runFiles.seal} is damaged or another program's`
    : `it has no ${runFiles.seal}`;
  return new InputError({
    file: path,
    message: `is not a run: ${cause}. Make one with "otolith fit MODEL --out RUN".`,
  });
}

/** JSON has no NaN, and a fit has no null. */
function restoreNaN(holder: Record<string, unknown>): void {
  for (const key in holder) {
    if (holder[key] === null) holder[key] = NaN;
    else if (typeof holder[key] === 'object') restoreNaN(holder[key] as Record<string, unknown>);
  }
}

function readFit(folder: Folder): Fit {
  const text = folder.readText('fit.json');
  const fit = parseJson<Fit>(text, folder.pathOf('fit.json'));
  const damaged = (name: string): InputError =>
    new InputError({
      file: folder.pathOf(name),
      message: 'is damaged. Fit the model again: its inputs are in the run.',
    });
  if (![fit?.parameters, fit?.totals, fit?.datasets].every(Array.isArray)) throw damaged('fit.json');
  if (text.includes('null')) restoreNaN(fit as never);
  if (!folder.has('covariance.bin')) return fit;
  const bytes = folder.readBytes('covariance.bin');
  if (bytes.length !== 8 * fit.parameters.length ** 2) throw damaged('covariance.bin');
  return { ...fit, covariance: new Float64Array(new Uint8Array(bytes).buffer) };
}

/** The model of a run, as it was fitted. */
export function readSpec(folder: Folder): Spec {
  const file = folder.pathOf('spec.json');
  const stored = folder.readJson<Spec | null>('spec.json');
  refuseNewer(stored?.formatVersion, formatVersion, { file });
  try {
    return parseSpec(stored);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map((problem) => ({ ...problem, file }))) : error;
  }
}

/** The folder of a run, which takes further results only while it holds that same fit. */
export function runFolder(path: string): Folder {
  const seal = (): string => openFolder(path).readText(runFiles.seal);
  const opened = seal();
  return openFolder(path, (name) => {
    if (seal() !== opened) {
      throw new InputError({ file: path, message: 'was fitted again while this command ran. Run the command again.' });
    }
    recordResult(path, name);
  });
}

/** Opens the folder that a fit wrote, wherever it has been moved. */
export function openRun(given: string): Run {
  const path = findPath(given);
  if (path === undefined) throw new InputError({ file: given, message: missingMessage(given) });
  const results = resultsIn(path);
  if (!results) throw notARun(path);
  const folder = runFolder(path);
  return { ...folder, results, spec: readSpec(folder), fit: readFit(folder) };
}

/** For functions that take a run, or the path of one. */
export function asRun(run: Run | string): Run {
  return typeof run === 'string' ? openRun(run) : run;
}
