import { ranges } from '../../commands/diagnostics/batch-options.js';
import { jitter } from '../../commands/diagnostics/jitter.js';
import { finalSpawn } from '../../diagnostics/outcomes.js';
import type { JitterResult } from '../../diagnostics/results.js';
import { join } from '../../io/files/paths.js';
import { bestJitterFolder } from '../../io/run/results.js';
import { batchFlags, runArgument, runBatchCommand, seedFlag } from '../batch.js';
import { command } from '../command.js';
import { typed } from '../models/model-options.js';
import { integer, number } from '../options.js';
import { formatTable } from '../table.js';

function describe(run: string, { base, optima, replicates, failures, beatsBase, warnings }: JitterResult): string[] {
  const count = replicates.length + failures.length;
  const returned = optima.flatMap((optimum) => (optimum.isBase ? optimum.replicates : [])).length;
  const rows = optima.map(({ objective, change, isBase, replicates, trends }) => ({
    objective: objective.toFixed(4),
    change: isBase ? '0' : change.toFixed(4),
    jitters: replicates.length,
    finalSpawn: finalSpawn(trends),
  }));
  const next = `Refit from there: otolith fit ${typed(run)} --from ${typed(join(run, bestJitterFolder))} --out NEW_RUN`;
  return [
    `${returned} of ${count} jitters came back to the base run's objective of ${base.objective.toFixed(4)}.`,
    rows.length > 0 ? formatTable(rows) : '',
    beatsBase ? `${warnings[0]}\n${next}` : replicates.length > 0 ? 'None beat the base run.' : '',
    `Each jitter is a row of ${join(run, 'jitter.csv')}.`,
  ];
}

export default command({
  arguments: { run: runArgument },
  options: {
    n: integer('count', 'The number of jitters. Default 20.', ranges.n),
    seed: seedFlag,
    fraction: number('size', 'How far the starts are scattered. Default 0.1.', ranges.fraction),
    ...batchFlags,
  },
  examples: ['otolith jitter runs/base', 'otolith jitter runs/base --n 200 --slurm --sbatch=--time=1:00:00'],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'jitters',
      start: (reporting) => jitter(run, { ...options, ...reporting }),
      describe: (result) => describe(run, result),
    }),
});
