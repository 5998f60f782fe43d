import { spawningName } from '../../advice/reference-points/describe.js';
import type { BycatchResult } from '../../studies/bycatch/results.js';
import { bycatch } from '../../commands/studies/bycatch.js';
import { bycatchFlags, fittedArgument } from './bycatch-options.js';
import { command } from '../command.js';
import { integer } from '../options.js';
import { formatNumber, formatTable } from '../table.js';
import { verdictText } from '../advice/verdict.js';

function summary({ scenarios, bycatchFleets, reefAge, escape, units }: BycatchResult): string {
  const rows = scenarios.map(({ msy, ...scenario }) => ({ ...scenario, ...msy }));
  const atMsy = {
    f: 'F at MSY',
    spr: 'SPR',
    spawningOutput: spawningName(units),
    yield: 'MSY',
    forgoneYield: 'forgone',
  };
  const headings = { limitation: 'limitation', scenario: 'bycatch', ...atMsy, recoveryYear: 'recovers in' };
  const shares = Object.entries(escape).map(([pool, share]) => `${formatNumber(100 * share, 3)}% of ${pool}`);
  return [
    formatTable(rows, { headings }),
    `Yield is in ${units.weight} landed, and F is the sum of the directed fleets' apical F.\n` +
      `Bycatch is that of ${bycatchFleets.join(', ')}. At recent effort, ${shares.join(' and ')} escape it before age ${reefAge}.`,
  ].join('\n\n');
}

export default command({
  description:
    "Gazey's comparison. Under benthic limitation all compensation comes before the bycatch, as in the fit. Under " +
    'reef limitation it all comes after. Each has five levels of bycatch, with yield curves and recovery paths.',
  arguments: { model: fittedArgument },
  options: { ...bycatchFlags, to: integer('year', 'The last year of the recovery paths. Default: 50 years on.') },
  examples: [
    'otolith bycatch example:gazey-2004 --out runs/gazey',
    'otolith bycatch runs/base --fleets shrimp --reef-age 2',
  ],
  async run({ model, ...options }, terminal) {
    const result = await bycatch(model, {
      ...options,
      onWarning: terminal.warn,
      onProgress: ({ objective }) => terminal.progress(`Fitting: objective ${objective.toFixed(2)}`),
    });
    result.warnings.forEach(terminal.warn);
    return {
      json: result,
      text: `${verdictText(result.adviceVerdict)}\n\n${summary(result)}`,
      converged: result.converged,
    };
  },
});
