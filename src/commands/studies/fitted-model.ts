import { withWorkbooks } from '../../io/workbook/workbooks.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import { adviceVerdictOf } from '../../diagnostics/verdict/verdict.js';
import type { FittedSpec } from '../../diagnostics/task.js';
import { fitSpec, type FitOptions } from '../../estimate/index.js';
import { openFolder, type Folder } from '../../io/folder.js';
import { sourceAt } from '../../io/formats/index.js';
import { locating } from '../../io/model/read.js';
import { findNamed } from '../../io/model/sources.js';
import { asRun, type Run } from '../../io/run/run.js';
import { openModel, type ModelOptions } from '../models/open-model.js';
import { verdictOnRun } from '../advice/verdict.js';

export interface FittedModelOptions extends Pick<ModelOptions, 'onWarning'>, Pick<FitOptions, 'signal' | 'onProgress'> {
  /** A folder for the results. Default: the run's own, or none for a model. */
  out?: string;
}

/** A run, or a model that is fitted now without standard errors, with the folder for an analysis of it. */
export async function fittedModel(
  source: Run | string,
  options: FittedModelOptions,
): Promise<WithVerdict<FittedSpec> & { folder?: Folder }> {
  const { out, signal, onProgress } = options;
  const folder = out === undefined ? undefined : openFolder(out);
  if (typeof source !== 'string' || sourceAt(findNamed(source), []).kind === 'run') {
    const run = asRun(source);
    return { spec: run.spec, fit: run.fit, folder: folder ?? run, adviceVerdict: verdictOnRun(run) };
  }
  const loaded = await withWorkbooks(() => openModel(source, options));
  const fit = await locating(loaded, () => fitSpec(loaded.spec, { hessian: false, signal, onProgress }));
  signal?.throwIfAborted();
  return { spec: loaded.spec, fit, folder, adviceVerdict: adviceVerdictOf({ spec: loaded.spec, fit }) };
}
