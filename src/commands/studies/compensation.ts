import { processors } from '../../batch/processors.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import type { Folder } from '../../io/folder.js';
import type { Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import type { TimingFit, TimingResult } from '../../studies/bycatch/results.js';
import { compareTimings, type RefitOptions, type TimingSettings } from '../../studies/compensation/timings.js';
import { fittedModel, type FittedModelOptions } from './fitted-model.js';

export interface CompensationOptions
  extends TimingSettings, Omit<FittedModelOptions, 'onProgress'>, Pick<RefitOptions, 'onProgress'> {}

function flatRow({ timing, ages, components, ...rest }: TimingFit): object {
  return { timing, firstAge: ages?.from, lastAge: ages?.to, ...rest, ...components };
}

/**
 * Fits a model or a run again with early, throughout and late compensation, and writes compensation.json and
 * compensation.csv. See docs/compensation.md.
 */
export async function compensation(
  model: Run | string,
  options: CompensationOptions = {},
): Promise<WithVerdict<TimingResult>> {
  const { signal, onProgress } = options;
  const { run, adviceVerdict, ...fitted } = await fittedModel(model, {
    ...options,
    onProgress: (progress) => onProgress?.('as given', progress),
  });
  const timings = await compareTimings(fitted, options, {
    signal,
    onProgress,
    hessianColumns: processors().hessianColumns,
  });
  const result = { adviceVerdict, ...timings };
  function write(folder: Folder): void {
    folder.writeJson('compensation.json', result);
    folder.writeCsv('compensation.csv', result.fits.map(flatRow));
  }
  writeResults(run, write, options.out);
  return result;
}
