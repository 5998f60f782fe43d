import { ranges } from '../../commands/diagnostics/batch-options.js';
import { sample } from '../../commands/diagnostics/sample.js';
import { fPriors } from '../../diagnostics/posterior/density.js';
import type { PosteriorResult } from '../../diagnostics/results.js';
import { join } from '../../io/files/paths.js';
import { batchFlags, runArgument, runBatchCommand, seedFlag, uncertaintyText } from '../batch.js';
import { command } from '../command.js';
import { choice, integer, number } from '../options.js';
import { formatNumber } from '../table.js';

function describe(run: string, result: PosteriorResult): string[] {
  const { chains, draws, divergences, maxRHat, minEffectiveSize, complete } = result;
  return [
    `${chains.length} chains of ${draws} draws, with ${divergences} divergences. ` +
      `Largest R-hat ${formatNumber(maxRHat)}, least effective size ${formatNumber(Math.round(minEffectiveSize))}.` +
      (complete ? '' : '\nNOT CONVERGED: do not rely on a value before you have looked at its R-hat.'),
    ...uncertaintyText(result, { rHat: 'R-hat', effectiveSize: 'effective size' }),
    `The draws are in ${join(run, 'posterior-draws.csv')}, and every interval in posterior-summary.csv.`,
  ];
}

export default command({
  description: 'By the no-U-turn sampler. A parameter without a prior is uniform between its bounds, but for yearly F.',
  arguments: { run: runArgument },
  options: {
    chains: integer('count', 'Default 4.', ranges.chains),
    warmup: integer('count', 'The iterations that each chain spends on tuning. Default 400.', ranges.warmup),
    draws: integer('count', 'The iterations that it keeps. Default 2000.', ranges.draws),
    seed: seedFlag,
    fPrior: choice(fPriors, 'The prior of each yearly F. Default: log-uniform.'),
    targetAcceptance: number('share', 'Higher gives fewer divergences. Default 0.8.', ranges.targetAcceptance),
    maxDepth: integer('depth', 'A trajectory has under 2^depth steps. Default 8.', ranges.maxDepth),
    ...batchFlags,
  },
  examples: ['otolith sample runs/base', 'otolith sample runs/base --chains 8 --target-acceptance 0.95 --slurm'],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'chains',
      start: (reporting) => sample(run, { ...options, ...reporting }),
      describe: (result) => describe(run, result),
    }),
});
