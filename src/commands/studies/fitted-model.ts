import type { FittedSpec } from '../../diagnostics/task.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import { adviceVerdictOf } from '../../diagnostics/verdict/verdict.js';
import { fitSpec, type FitOptions } from '../../estimate/index.js';
import { sourceAt } from '../../io/formats/index.js';
import { locating } from '../../io/model/read.js';
import { findNamed } from '../../io/model/sources.js';
import { asRun, type Run } from '../../io/run/run.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import { verdictOnRun } from '../advice/verdict.js';
import { openModel, type ModelOptions } from '../models/open-model.js';

export interface FittedModelOptions extends Pick<ModelOptions, 'onWarning'>, Pick<FitOptions, 'signal' | 'onProgress'> {
  /** A folder for the results. Default: the run's own, or none for a model. */
  out?: string;
}

/** A run, or a model that is fitted now without standard errors, with the run if it is one. */
export async function fittedModel(
  source: Run | string,
  options: FittedModelOptions,
): Promise<WithVerdict<FittedSpec> & { run?: Run }> {
  const { signal, onProgress } = options;
  if (typeof source !== 'string' || sourceAt(findNamed(source), []).kind === 'run') {
    const run = asRun(source);
    return { spec: run.spec, fit: run.fit, run, adviceVerdict: verdictOnRun(run) };
  }
  const loaded = await withWorkbooks(() => openModel(source, options));
  const fit = await locating(loaded, () => fitSpec(loaded.spec, { hessian: false, signal, onProgress }));
  signal?.throwIfAborted();
  return { spec: loaded.spec, fit, adviceVerdict: adviceVerdictOf({ spec: loaded.spec, fit }) };
}
