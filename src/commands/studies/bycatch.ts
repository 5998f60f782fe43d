import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import type { Folder } from '../../io/folder.js';
import type { Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { compareLimitations, type LimitationSettings } from '../../studies/bycatch/limitation.js';
import type { BycatchResult } from '../../studies/bycatch/results.js';
import { earlyFit } from '../../studies/compensation/timings.js';
import { fittedModel, type FittedModelOptions } from './fitted-model.js';

export interface BycatchOptions extends LimitationSettings, FittedModelOptions {}

function write(folder: Folder, result: WithVerdict<BycatchResult>, page: string): void {
  const rowsOf = (part: 'curve' | 'recovery'): object[] =>
    result.scenarios.flatMap(({ limitation, scenario, ...rest }) =>
      rest[part].map((row) => ({ limitation, scenario, ...row })),
    );
  folder.writeText('bycatch.html', page);
  folder.writeJson('bycatch.json', result);
  folder.writeCsv('bycatch-curves.csv', rowsOf('curve'));
  folder.writeCsv('bycatch-recovery.csv', rowsOf('recovery'));
}

/**
 * The yield that bycatch of young fish costs, and the paths of recovery, if density limits them before the bycatch
 * (benthic) or after it (reef). See docs/bycatch.md.
 */
export async function bycatch(model: Run | string, options: BycatchOptions = {}): Promise<WithVerdict<BycatchResult>> {
  const { run, adviceVerdict, ...given } = await fittedModel(model, options);
  const benthic = await earlyFit(given, {
    signal: options.signal,
    onProgress: (_, progress) => options.onProgress?.(progress),
  });
  const result = { adviceVerdict, ...compareLimitations(benthic, options) };
  if (benthic.fit !== given.fit)
    result.warnings.push('The model has compensation after recruitment. This analysis rests on a fit without it.');
  if (!run && options.out === undefined) return result;
  const { bycatchHtml } = await import('../../report/bycatch.js');
  writeResults(run, (folder) => write(folder, result, bycatchHtml(result)), options.out);
  return result;
}
