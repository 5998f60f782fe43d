import { spawningName, unitsOf } from '../../../advice/reference-points/describe.js';
import { sensitivity } from '../../../commands/diagnostics/alternatives/sensitivity.js';
import { markOf, statusInWords } from '../../../diagnostics/sensitivity/appraisal.js';
import type { SensitivityResult } from '../../../diagnostics/sensitivity/results.js';
import { join } from '../../../io/files/paths.js';
import { batchFlags, runArgument, runBatchCommand } from '../../batch.js';
import { command } from '../../command.js';
import { formatTable } from '../../table.js';

function describe(run: string, result: SensitivityResult): string[] {
  const { runs, skipped, benchmarks } = result;
  const units = unitsOf(result);
  const rows = runs.map((own) => ({ ...own.headline, name: own.name, status: markOf(own) ?? statusInWords(own) }));
  const headings = {
    name: '',
    benchmark: 'benchmark',
    year: 'year',
    spawningOutput: spawningName(units),
    minimumRatio: 'over MSST',
    fRatio: 'F / MFMT',
    status: 'status',
    limitYear: 'year',
    ofl: 'OFL',
    abc: 'ABC',
  };
  return [
    runs.flatMap(({ name, description }) => (description ? `${name}: ${description}` : [])).join('\n'),
    skipped.map(({ name, reason }) => `Skipped ${name}: ${reason}`).join('\n'),
    formatTable(rows, { headings }),
    `${benchmarks}\nLimits are in ${units.weight}, and ${spawningName(units)} is in ${units.spawn}.`,
    `The table is in ${join(run, 'sensitivity.csv')}. "otolith report" draws the tornado plot.`,
  ];
}

export default command({
  description:
    'Without a file it runs the usual set: M, steepness and release mortality up and down, and each index left out.',
  arguments: { run: runArgument, 'file?': 'A YAML file of named overlays, under "runs", and their "crosses".' },
  options: batchFlags,
  examples: ['otolith sensitivity runs/base', 'otolith sensitivity runs/base panel-requests.yaml'],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'runs',
      start: (reporting) => sensitivity(run, { ...options, ...reporting }),
      describe: (result) => describe(run, result),
    }),
});
