import type { Fit } from '../../estimate/index.js';
import { parseSpec } from '../../spec/parse.js';
import { InputError } from '../../spec/problems.js';
import { formatVersion, type Spec } from '../../spec/spec.js';
import { multipliesAfterwards } from '../../spec/structure.js';
import { doublesOfBytes } from '../doubles.js';
import { isSameContent } from '../files/hash.js';
import { join, topOf } from '../files/paths.js';
import { findPath, kindOf, missingMessage, readBytes } from '../files/read.js';
import { finishChange } from '../files/replace.js';
import { changeFile, openFolder, type Folder } from '../folder.js';
import { parseJson } from '../json.js';
import { gather } from '../problem-list.js';
import { refuseNewer } from '../versions.js';
import { addFolderToRun, addToRun, finishVersionOneRefit } from './ledger.js';
import { resultsFile, runFormatVersion, type Results } from './results.js';
import { stamping, stampOf } from './stamps.js';

/** A fitted model in its folder. What is written through it is removed when the model is fitted again. */
export interface Run extends Folder {
  results: Results;
  /** The model with its tables, as it was fitted. */
  spec: Spec;
  fit: Fit;
}

/** The results of the run in a folder, if it holds one. It first completes a command's writing, if that was killed. */
export function resultsIn(path: string): Results | undefined {
  if (kindOf(path) !== 'folder') return undefined;
  finishVersionOneRefit(path);
  finishChange(path);
  const results = gather([], () => openFolder(path).readJson<Results | null>(resultsFile));
  if (results?.program !== 'otolith') return undefined;
  refuseNewer(results.formatVersion, runFormatVersion, { file: join(path, resultsFile) });
  return results;
}

function notARun(path: string): InputError {
  const cause = kindOf(join(path, resultsFile))
    ? `its ${resultsFile} is damaged or another program's`
    : `it has no ${resultsFile}`;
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

function readFit(folder: Folder, results: Results): Fit {
  const text = folder.readText('fit.json');
  const stored = parseJson<Fit & { stamp?: string; hasCovariance?: boolean }>(text, folder.pathOf('fit.json'));
  const { stamp, hasCovariance = true, ...fit } = stored ?? {};
  const damaged = (name: string): InputError =>
    new InputError({
      file: folder.pathOf(name),
      message: 'is damaged, or of another fit. Fit the model again: its inputs are in the run.',
    });
  if (stamp !== results.stamp || ![fit.parameters, fit.totals, fit.datasets].every(Array.isArray))
    throw damaged('fit.json');
  if (text.includes('null')) restoreNaN(fit as never);
  if (!hasCovariance || !folder.has('covariance.bin')) return fit;
  const bytes = folder.readBytes('covariance.bin');
  if (bytes.length !== 8 * fit.parameters.length ** 2) throw damaged('covariance.bin');
  return { ...fit, covariance: doublesOfBytes(bytes) };
}

/** The estimates of a run of version 1 belong to a start that `logMultiplier` multiplied once its equilibrium was found. */
function asInVersionOne(spec: Spec): Spec {
  for (const pool of Object.values(spec.recruitment)) {
    if (pool.logMultiplier !== undefined && !multipliesAfterwards(pool)) pool.multipliesInitial = true;
  }
  return spec;
}

/** The model of a run, as it was fitted. */
export function readSpec(folder: Folder, results: Pick<Results, 'formatVersion'>): Spec {
  const file = folder.pathOf('spec.json');
  const stored = folder.readJson<Spec | null>('spec.json');
  refuseNewer(stored?.formatVersion, formatVersion, { file });
  try {
    return results.formatVersion === 1 ? asInVersionOne(parseSpec(stored)) : parseSpec(stored);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map((problem) => ({ ...problem, file }))) : error;
  }
}

/** The files under a run's `inputs/` that are no longer as they were fitted, by their paths in the run. */
export function changedInputs(run: string, { inputs }: Results): string[] {
  const isChanged = ({ path, sha256 }: Results['inputs']['files'][number]): boolean =>
    kindOf(join(run, path)) === 'file' && !isSameContent(readBytes(join(run, path), Infinity), sha256);
  return inputs.files.filter(isChanged).map(({ path }) => path);
}

/** Gives a check that a folder still holds the fit that a command began on. */
export function sameFit(path: string, opened: Results): () => Results {
  return () => {
    const results = resultsIn(path);
    if (results && stampOf(results) === stampOf(opened)) return results;
    throw new InputError({ file: path, message: 'was fitted again while this command ran. Run the command again.' });
  };
}

/** The folder of a run, which takes further results only while it holds that same fit. */
export function runFolder(path: string, results: Results): Folder {
  const check = sameFit(path, results);
  const folder = openFolder(path, (name, content) => {
    if (name === topOf(name)) return void addToRun(path, new Map([[name, content]]), check);
    addFolderToRun(path, topOf(name), check);
    changeFile(join(path, name), content);
  });
  return stamping(folder, stampOf(results));
}

/** Opens the folder that a fit wrote, wherever it has been moved. */
export function openRun(given: string): Run {
  const path = findPath(given);
  if (path === undefined) throw new InputError({ file: given, message: missingMessage(given) });
  const results = resultsIn(path);
  if (!results) throw notARun(path);
  const folder = runFolder(path, results);
  return { ...folder, results, spec: readSpec(folder, results), fit: readFit(folder, results) };
}

/** For functions that take a run, or the path of one. */
export function asRun(run: Run | string): Run {
  return typeof run === 'string' ? openRun(run) : run;
}
