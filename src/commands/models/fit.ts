import { processors } from '../../batch/processors.js';
import { fitSpec, type FitOptions } from '../../estimate/index.js';
import { basename, fileNameOf, join, resolve } from '../../io/files/paths.js';
import { kindOf } from '../../io/files/read.js';
import { sourceAt } from '../../io/formats/index.js';
import { locating } from '../../io/model/read.js';
import { findNamed } from '../../io/model/sources.js';
import { refuseEditedInputs } from '../../io/run/inputs.js';
import type { Run } from '../../io/run/run.js';
import { claimRunFolder, saveRun } from '../../io/run/save.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import type { SpecInput } from '../../spec/spec.js';
import { openModel, type ModelOptions } from './open-model.js';
import { startingValues, type StartSource } from './starting-values.js';

export interface FitRunOptions extends ModelOptions, Pick<FitOptions, 'hessian' | 'backend' | 'signal' | 'onProgress'> {
  /** The run's folder: new, empty, or an earlier run, which is replaced. Default: `runs/` and the model's file name. */
  out?: string;
  /** Where the starting values come from: a run, its folder, or an SS3 par file. */
  from?: Run | string;
  /** Gives the results at the starting values, without a search or a Hessian. */
  evaluate?: boolean;
}

function startSource(from: FitRunOptions['from']): StartSource {
  if (typeof from !== 'string') return { run: from };
  const path = findNamed(from);
  return kindOf(path) === 'folder' ? { run: path } : { parFile: path };
}

/**
 * Fits a model and writes its run. `model` is a model file, a folder with one, an SS3 folder, a run, or plain data.
 * A fit that does not converge, or is aborted, is written too: see `results.converged`.
 */
export async function fit(model: string | SpecInput, options: FitRunOptions = {}): Promise<Run> {
  const { from, evaluate = false, hessian = !evaluate, backend = 'float64', signal, onProgress } = options;
  const source = startSource(from);
  const loaded = await withWorkbooks(() => {
    if (typeof model === 'string' && sourceAt(findNamed(model), []).kind === 'run')
      refuseEditedInputs(findNamed(model));
    return openModel(model, { ...options, parFile: source.parFile });
  });
  const out = options.out ?? join('runs', fileNameOf(loaded.stem));
  claimRunFolder(out);

  const result = await locating(loaded, () => {
    const start = startingValues(loaded, source, options.onWarning);
    return fitSpec(loaded.spec, {
      ...start,
      evaluateOnly: evaluate,
      hessian,
      backend,
      signal,
      onProgress,
      hessianColumns: processors().hessianColumns,
    });
  });
  const settings = {
    hessian,
    evaluate,
    backend,
    from: from && basename(resolve(typeof from === 'string' ? from : from.path)),
  };
  return saveRun(out, { model: loaded, fit: result, settings });
}
