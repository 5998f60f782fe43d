import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import { kindOf } from '../../io/files/read.js';
import type { Folder } from '../../io/folder.js';
import { findNamed } from '../../io/model/sources.js';
import { asRun, type Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { analyseYaml } from '../../io/yaml/analyse.js';
import { buildModel } from '../../model/model.js';
import { InputError } from '../../spec/problems.js';
import { discardAxes, discardsSchema, type DiscardsInput } from '../../spec/studies/discards.js';
import { discardsOfFile, discardsOfFit, type DiscardSettings } from '../../studies/discards/discards.js';
import type { DiscardsResult } from '../../studies/discards/results.js';
import { verdictOnRun } from '../advice/verdict.js';

export interface DiscardsOptions extends DiscardSettings {
  /** A folder for discards.json, its table and its figures. Default: the run's own, or none for a file. */
  out?: string;
}

function write(folder: Folder, result: DiscardsResult, page: string): void {
  folder.writeText('discards.html', page);
  folder.writeJson('discards.json', result);
  folder.writeCsv(
    'discards.csv',
    result.cases.flatMap(({ name, grid }) => grid.map((point) => ({ case: name, ...point }))),
  );
}

function isRunSource(source: Run | string | DiscardsInput): source is Run | string {
  return typeof source === 'string' ? kindOf(findNamed(source)) === 'folder' : 'fit' in source;
}

function analyseFile(source: string | DiscardsInput, axes: DiscardSettings): DiscardsResult {
  try {
    return analyseYaml(source, discardsSchema, (file) => discardsOfFile(file, axes));
  } catch (error) {
    const stocks = error instanceof InputError && error.problems.find(({ path }) => path?.join() === 'stocks');
    if (!stocks) throw error;
    throw new InputError({ file: stocks.file, message: 'is an assessment model. Fit it, and name the run instead.' });
  }
}

/**
 * What discards cost in yield and spawn, over a grid of F and size limit: for a file of Martell's model, or for fleets of
 * a run. See docs/discards.md.
 */
export async function discards(
  source: Run | string | DiscardsInput,
  options: DiscardsOptions = {},
): Promise<DiscardsResult & Partial<WithVerdict<object>>> {
  const { out, fleets } = options;
  const axes = analyseYaml({ f: options.f, sizeLimits: options.sizeLimits }, discardAxes, (checked) => checked);
  const run = isRunSource(source) ? asRun(source) : undefined;
  if (!run && fleets) throw new InputError('Fleets can be chosen only in a run: a file has one.');
  const result = run
    ? { adviceVerdict: verdictOnRun(run), ...discardsOfFit(buildModel(run.spec), run.fit, { ...axes, fleets }) }
    : analyseFile(source as string | DiscardsInput, axes);
  if (!run && out === undefined) return result;
  const { discardsHtml } = await import('../../report/discards.js');
  writeResults(run, (folder) => write(folder, result, discardsHtml(result)), out);
  return result;
}
