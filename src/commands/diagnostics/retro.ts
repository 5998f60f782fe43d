import { runBatch, type BatchOptions } from '../../batch/batch.js';
import { trendNames, type RetroResult } from '../../diagnostics/results.js';
import { summariseRetro } from '../../diagnostics/retro/retro.js';
import { baseOf } from '../../diagnostics/task.js';
import { asRun, type Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { InputError } from '../../spec/problems.js';
import { checkRanges } from './batch-options.js';
import { trendRows } from './diagnostics-files.js';

export interface RetroOptions extends BatchOptions {
  /** Default 5, or as many as leave two years. */
  peels?: number;
}

/** Refits a run without each of its last years, and writes `retro.json`, `retro.csv` and `retro-hindcast.csv`. */
export async function retro(given: Run | string, options: RetroOptions = {}): Promise<RetroResult> {
  checkRanges(options);
  const run = asRun(given);
  const { first, last } = run.spec.years;
  const most = last - first - 1;
  const { peels: count = Math.max(1, Math.min(5, most)) } = options;
  if (count > most) {
    throw new InputError(`The model runs from ${first} to ${last}, so ${count} peels would leave under two years.`);
  }
  const batch = await runBatch(run, { task: 'retro', count, settings: {}, input: () => baseOf(run) }, options);
  const result = summariseRetro(run, batch);

  const years = result.peels.flatMap(({ peel, converged, trends }) => trendRows({ peel, converged }, trends));
  const predictions = result.hindcasts.flatMap(({ fleet, age, points }) =>
    points.map((point) => ({ fleet, age, ...point })),
  );
  writeResults(run, (folder) => {
    folder.writeCsv('retro.csv', years, ['peel', 'converged', 'year', ...trendNames]);
    folder.writeCsv('retro-hindcast.csv', predictions, [
      'fleet',
      'peel',
      'year',
      'season',
      'observed',
      'predicted',
      'naive',
      'age',
    ]);
    folder.writeJson('retro.json', result);
  });
  return result;
}
