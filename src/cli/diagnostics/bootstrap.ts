import { ranges } from '../../commands/diagnostics/batch-options.js';
import { bootstrap } from '../../commands/diagnostics/bootstrap.js';
import { join } from '../../io/files/paths.js';
import { batchFlags, runArgument, runBatchCommand, seedFlag, uncertaintyText } from '../batch.js';
import { command } from '../command.js';
import { integer, text } from '../options.js';

export default command({
  description:
    'Each replicate is refitted to data simulated from the run, and has its own reference points and status.',
  arguments: { run: runArgument },
  options: {
    n: integer('count', 'The number of replicates. Default 100.', ranges.n),
    seed: seedFlag,
    inputs: text('file', 'A YAML file with the distributions of fixed inputs to draw, such as M.'),
    ...batchFlags,
  },
  examples: ['otolith bootstrap runs/base', 'otolith bootstrap runs/base --n 1000 --inputs draws.yaml --slurm'],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'replicates',
      start: (reporting) => bootstrap(run, { ...options, ...reporting }),
      describe: ({ replicates, failures, ...result }) => [
        `${replicates.filter(({ converged }) => converged).length} of ${replicates.length + failures.length} replicates converged.`,
        ...uncertaintyText(result),
        `Each replicate is a row of ${join(run, 'bootstrap.csv')}.`,
      ],
    }),
});
