import { ranges } from '../../commands/diagnostics/batch-options.js';
import { retro } from '../../commands/diagnostics/retro.js';
import { finalSpawn } from '../../diagnostics/outcomes.js';
import type { RetroResult } from '../../diagnostics/results.js';
import { join } from '../../io/files/paths.js';
import { batchFlags, runArgument, runBatchCommand } from '../batch.js';
import { command } from '../command.js';
import { integer } from '../options.js';
import { formatTable } from '../table.js';

function describe(run: string, { peels, mohnsRho, hindcasts }: RetroResult): string[] {
  const rows = peels.map(({ peel, lastYear, converged, trends }) => {
    const inBase = peels[0].trends.spawningOutput[trends.years.length - 1];
    return { peel, lastYear, converged, finalSpawn: finalSpawn(trends), baseSpawn: inBase };
  });
  const skills = hindcasts.map(({ fleet, age, points, mase }) => ({
    index: age === undefined ? fleet : `${fleet}, age ${age}`,
    predictions: points.length,
    MASE: mase,
  }));
  return [
    formatTable(rows),
    Object.keys(mohnsRho).length > 0 ? `Mohn's rho\n${formatTable([mohnsRho], { digits: 3 })}` : '',
    skills.length > 0
      ? `Hindcasts: a MASE under 1 beats the last value seen\n${formatTable(skills, { digits: 3 })}`
      : '',
    `The peels are in ${join(run, 'retro.csv')}.`,
  ];
}

export default command({
  arguments: { run: runArgument },
  options: { peels: integer('count', 'The most years to cut off. Default 5.', ranges.peels), ...batchFlags },
  examples: ['otolith retro runs/base', 'otolith retro runs/base --peels 10'],
  run: ({ run, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'peels',
      start: (reporting) => retro(run, { ...options, ...reporting }),
      describe: (result) => describe(run, result),
    }),
});
