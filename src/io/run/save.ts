import type { Fit } from '../../estimate/index.js';
import { InputError } from '../../spec/problems.js';
import { bytesOfDoubles } from '../doubles.js';
import { version } from '../files/package.js';
import { join } from '../files/paths.js';
import { kindOf, namesIn } from '../files/read.js';
import { isUnfinished } from '../files/replace.js';
import { refuseUnwritable } from '../files/write.js';
import { changesBy, type Folder } from '../folder.js';
import type { LoadedModel } from '../model/read.js';
import { copyInputs, inputHashOf } from './inputs.js';
import { isLitter, replaceRun } from './ledger.js';
import { interruptedFolder, resultsFile, runFormatVersion, type Results } from './results.js';
import { resultsIn, runFolder, type Run } from './run.js';
import { stampOf } from './stamps.js';
import { runTables } from './tables.js';

export interface FittedModel {
  model: LoadedModel;
  fit: Fit;
  settings: Results['settings'];
}

/** Refuses a place for a run unless it is new, empty, or a run already. Gives the results of that run. */
export function claimRunFolder(path: string): Results | undefined {
  const refusal = (cause: string): InputError =>
    new InputError({
      file: path,
      message: `${cause}, so it is left alone. Choose a new folder, an empty one, or an earlier run.`,
    });
  if (![undefined, 'folder'].includes(kindOf(path))) throw refusal('is not a folder');
  const earlier = resultsIn(path);
  if (!earlier && namesIn(path).some((name) => !isLitter(name) && !isUnfinished(name)))
    throw refusal('has files in it and is not a run');
  refuseUnwritable(path);
  return earlier;
}

function writeRun(run: Folder, { model, fit, settings }: FittedModel): Results {
  const { spec, name } = model;
  const { covariance, ...plain } = fit;
  const { converged, objective, maxGradient, verdict, components, virgin, effort, totals } = fit;
  const labels = fit.parameters.flatMap(({ name, label }) => (label ? [[name, label]] : []));
  const results: Results = {
    formatVersion: runFormatVersion,
    program: 'otolith',
    version,
    name,
    converged,
    objective,
    maxGradient,
    verdict,
    units: spec.units,
    final: totals[totals.length - 1],
    virgin,
    components,
    effort,
    settings,
    seed: null,
    ...(labels.length > 0 && { labels: Object.fromEntries(labels) }),
    inputHash: inputHashOf(spec),
    inputs: copyInputs(model, run),
  };
  results.stamp = stampOf(results);
  for (const [file, { rows, keys }] of Object.entries(runTables(spec, fit))) run.writeCsv(file, rows, keys);
  if (covariance) run.writeBytes('covariance.bin', bytesOfDoubles(covariance));
  run.writeText('spec.json', JSON.stringify(spec));
  run.writeText('fit.json', JSON.stringify({ ...plain, stamp: results.stamp, hasCovariance: !!covariance }));
  run.writeJson(resultsFile, results);
  return results;
}

/**
 * Writes a run. An earlier one there stays whole until this is complete, and then goes with all its results. But an
 * interrupted fit does not replace a converged one: it goes into a folder inside that.
 */
export function saveRun(path: string, fitted: FittedModel): Run {
  if (claimRunFolder(path)?.converged && fitted.fit.verdict.outcome === 'interrupted') {
    return saveRun(join(path, interruptedFolder), fitted);
  }
  const { changes, written: results } = changesBy(path, (folder) => writeRun(folder, fitted));
  replaceRun(path, changes);
  return { ...runFolder(path, results), results, spec: fitted.model.spec, fit: fitted.fit };
}
