import { abcInWords } from '../../../advice/committee/assumptions.js';
import { runBatch, type BatchOptions } from '../../../batch/batch.js';
import { appraise } from '../../../diagnostics/sensitivity/appraisal.js';
import type { SensitivityResult } from '../../../diagnostics/sensitivity/results.js';
import { summariseSensitivity } from '../../../diagnostics/sensitivity/sensitivity.js';
import { baseOf } from '../../../diagnostics/task.js';
import { asRun, type Run } from '../../../io/run/run.js';
import { writeResults } from '../../../io/run/write.js';
import { withWorkbooks } from '../../../io/workbook/workbooks.js';
import { checkRanges } from '../batch-options.js';
import { writeAppraisals } from './appraisal-files.js';
import { underKeptSettings } from './kept-settings.js';
import { baseName, sensitivitiesOf } from './sensitivity-file.js';

export interface SensitivityOptions extends BatchOptions {
  /** A YAML file of named overlays and their crosses. Default: the usual set. */
  file?: string;
}

/** Refits a run under other assumptions, and writes `sensitivity.json` and two tables. See docs/sensitivity.md. */
export async function sensitivity(given: Run | string, options: SensitivityOptions = {}): Promise<SensitivityResult> {
  checkRanges(options);
  const run = asRun(given);
  const { settingsName, ...base } = underKeptSettings(run);
  const { variants, skipped, warnings } = await withWorkbooks(() => sensitivitiesOf(base, options.file));
  const first = appraise(baseName, base);
  const settings = { variants, hessian: run.results.settings.hessian, limitYear: first.headline?.limitYear };
  const input = () => ({ ...settings, start: baseOf(run).optimum });
  const batch = await runBatch(run, { task: 'sensitivity', count: variants.length, settings, input }, options);
  const summary = summariseSensitivity({ ...first, spec: base.spec }, variants, batch);
  const labels = new Set(summary.runs.flatMap(({ headline }) => headline?.benchmark ?? []));
  const benchmarks = `Each run's benchmarks are solved anew, at ${[...labels].join(' or ')}, under ${settingsName}. The ABC is ${abcInWords(base.spec.projections ?? {})}.`;
  const result = { ...summary, warnings: [...warnings, ...summary.warnings], benchmarks, skipped };

  writeResults(run, (folder) => {
    writeAppraisals(folder, 'sensitivity', {
      key: 'run',
      appraisals: result.runs,
      more: ({ headline, description }) => ({ abc: headline?.abc, description }),
    });
    folder.writeJson('sensitivity.json', result);
  });
  return result;
}
