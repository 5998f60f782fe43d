import { processors } from '../../batch/processors.js';
import { fitSpec, type FitOptions } from '../../estimate/index.js';
import { refuseLargeErrors } from '../../estimate/uncertainty/size.js';
import { basename, fileNameOf, join, resolve } from '../../io/files/paths.js';
import { kindOf } from '../../io/files/read.js';
import { sourceAt } from '../../io/formats/index.js';
import { locating } from '../../io/model/read.js';
import { findNamed } from '../../io/model/sources.js';
import { refuseEditedInputs } from '../../io/run/inputs.js';
import type { Run } from '../../io/run/run.js';
import { claimRunFolder, saveRun } from '../../io/run/save.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import { buildModel } from '../../model/model.js';
import { InputError } from '../../spec/problems.js';
import type { SpecInput } from '../../spec/spec.js';
import { checkRanges } from '../diagnostics/batch-options.js';
import { openModel, type ModelOptions } from './open-model.js';
import { startingValues, type StartSource } from './starting-values.js';
import type { ThoroughOptions } from './thorough.js';

export interface FitRunOptions
  extends ModelOptions, ThoroughOptions, Pick<FitOptions, 'hessian' | 'backend' | 'signal' | 'onProgress'> {
  /** The run's folder: new, empty, or an earlier run, which is replaced. Default: `runs/` and the model's file name. */
  out?: string;
  /** Where the starting values come from: a run, its folder, an SS3 par file, or BAM's `.rdat`. */
  from?: Run | string;
  /** Gives the results at the starting values, without a search or a Hessian. */
  evaluate?: boolean;
  /** Searches from many starts, keeps the best, and writes what it found to `thorough.json`. */
  thorough?: boolean;
}

function checkThorough({ thorough, evaluate, starts, seed, workers }: FitRunOptions): void {
  const given = { starts, seed, workers };
  checkRanges(given);
  if (thorough && evaluate) throw new InputError('--evaluate makes no search, so it cannot be --thorough. Drop one.');
  const [idle] = Object.entries(given).find(([, value]) => value !== undefined) ?? [];
  if (idle && !thorough) throw new InputError(`--${idle} has no effect without --thorough. Add that.`);
}

function startSource(from: FitRunOptions['from']): StartSource {
  if (typeof from !== 'string') return { run: from };
  const path = findNamed(from);
  return kindOf(path) === 'folder' ? { run: path } : { parFile: path };
}

/**
 * Fits a model and writes its run. `model` is a model file, a folder with one, an SS3 or BAM folder, a run, or plain data.
 * A fit that does not converge, or is aborted, is written too: see `results.converged`.
 */
export async function fit(model: string | SpecInput, options: FitRunOptions = {}): Promise<Run> {
  const { from, evaluate = false, hessian = !evaluate, backend = 'float64', signal, onProgress } = options;
  checkThorough(options);
  const source = startSource(from);
  const loaded = await withWorkbooks(() => {
    if (typeof model === 'string' && sourceAt(findNamed(model), []).kind === 'run')
      refuseEditedInputs(findNamed(model));
    return openModel(model, { ...options, parFile: source.parFile });
  });
  const out = options.out ?? join('runs', fileNameOf(loaded.stem));
  const earlier = claimRunFolder(out);

  const start = await locating(loaded, () => withWorkbooks(() => startingValues(loaded, source, options.onWarning)));
  async function fitInto(path: string, given: FitOptions & { hessian: boolean }): Promise<Run> {
    const { hessianColumns } = processors();
    const result = await locating(loaded, () =>
      fitSpec(loaded.spec, { evaluateOnly: evaluate, backend, signal, onProgress, hessianColumns, ...given }),
    );
    const settings = {
      hessian: given.hessian,
      evaluate,
      backend,
      from: from && basename(resolve(typeof from === 'string' ? from : from.path)),
    };
    return saveRun(path, { model: loaded, fit: result, settings });
  }
  if (!options.thorough) return fitInto(out, { ...start, hessian });

  if (hessian) refuseLargeErrors(buildModel(loaded.spec));
  // An earlier run stays whole until the last fit replaces it, and its batches with it.
  const first = await fitInto(earlier ? join(out, 'batches', 'first-fit') : out, { ...start, hessian: false });
  const { fitThoroughly } = await import('./thorough.js');
  return fitThoroughly(first, (given) => fitInto(out, { ...given, hessian }), options);
}
