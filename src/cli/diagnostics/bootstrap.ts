import { ranges } from '../../commands/diagnostics/batch-options.js';
import { bootstrap } from '../../commands/diagnostics/bootstrap.js';
import { isKept } from '../../diagnostics/outcomes.js';
import { resamplings } from '../../diagnostics/simulation/bootstrap-settings.js';
import { join } from '../../io/files/paths.js';
import { batchFlags, runArgument, runBatchCommand, seedFlag, uncertaintyText } from '../batch.js';
import { command } from '../command.js';
import { formatTable } from '../table.js';
import { choice, integer, text } from '../options.js';

export default command({
  description:
    'Each replicate is refitted to data drawn about the fit or the observations, and has its own reference points and status.',
  arguments: { run: runArgument },
  options: {
    n: integer('count', 'The number of replicates. Default 100.', ranges.n),
    seed: seedFlag,
    resample: choice(resamplings, 'What the data are drawn about. Default: fitted. With none, only the inputs vary.'),
    inputs: text(
      'file',
      'A YAML file of inputs to draw, such as M, errors to draw with, and rules for keeping replicates.',
    ),
    ...batchFlags,
  },
  examples: [
    'otolith bootstrap runs/base',
    'otolith bootstrap runs/base --n 1000 --resample observed --inputs ensemble.yaml --slurm',
  ],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'replicates',
      start: (reporting) => bootstrap(run, { ...options, ...reporting }),
      describe: ({ replicates, failures, ...result }) => [
        `${replicates.filter(({ converged }) => converged).length} of ${replicates.length + failures.length} replicates converged.`,
        result.design?.keep
          ? `${formatTable(result.rules ?? [], { headings: { rule: 'rule', leftOut: 'left out' } })}\n${replicates.filter((one) => isKept(one, result)).length} are kept.`
          : '',
        ...uncertaintyText(result),
        `Each replicate is a row of ${join(run, 'bootstrap.csv')}, and the yearly bands are in bootstrap-summary.csv.`,
      ],
    }),
});
