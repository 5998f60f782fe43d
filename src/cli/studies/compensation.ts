import type { TimingFit } from '../../studies/bycatch/results.js';
import { compensation } from '../../commands/studies/compensation.js';
import { bycatchFlags, fittedArgument } from './bycatch-options.js';
import { command } from '../command.js';
import { choice, number } from '../options.js';
import { formatTable } from '../table.js';
import { verdictText } from '../advice/verdict.js';

function fitsTable(fits: TimingFit[]): string {
  const rows = fits.map(({ ages, share, shareStandardError, objective, objectiveDifference, ...rest }) => ({
    ...rest,
    ages: ages ? [...new Set([ages.from, ages.to])].join(' to ') : '-',
    share: share.toFixed(2) + (shareStandardError === null ? '' : ` (${shareStandardError.toFixed(2)})`),
    objective: objective.toFixed(2),
    difference: objectiveDifference.toFixed(2),
  }));
  const fit = { timing: 'timing', ages: 'ages', share: 'share', objective: 'objective', difference: 'over best' };
  const status = { spawnOverMsy: 'SSB / SSB_MSY', spawnOverUnfished: 'SSB / SSB0', fOverMsy: 'F / F_MSY' };
  return formatTable(rows, { headings: { ...fit, msy: 'MSY', forgoneYield: 'forgone', ...status } });
}

function componentsTable(fits: TimingFit[]): string {
  const [early, ...others] = fits;
  const rows = Object.entries(early.components).map(([component, value]) => {
    const changes = others.map(({ timing, components }) => [timing, (components[component] - value).toFixed(2)]);
    return { component, ...Object.fromEntries(changes) };
  });
  return formatTable(rows);
}

export default command({
  description:
    'Early compensation acts before recruitment, throughout from then to the end of the reef age, and late at the ' +
    'reef age alone. All have the same unfished curve.',
  arguments: { model: fittedArgument },
  options: {
    ...bycatchFlags,
    share: number('share', 'The share of compensation that the fixed timings move. Default: 1.', { min: 0, max: 1 }),
    density: choice(['stock', 'habitat'], 'Where young fish compete. Default: stock.'),
    deviationsAct: choice(
      ['before', 'after'],
      'When recruitment deviations act, against compensation. Default: after.',
    ),
  },
  examples: ['otolith compensation runs/base', 'otolith compensation ss3-folder --density habitat --out runs/timing'],
  async run({ model, ...options }, terminal) {
    const result = await compensation(model, {
      ...options,
      onWarning: terminal.warn,
      onProgress: (timing, { objective }) => terminal.progress(`Fitting ${timing}: objective ${objective.toFixed(2)}`),
    });
    const { fits, units, bycatchFleets, warnings } = result;
    warnings.forEach(terminal.warn);
    const held =
      bycatchFleets.length > 0
        ? `${bycatchFleets.join(', ')} stay at recent effort, and forgone is what their removal would add.`
        : 'No fleet is bycatch, so nothing is forgone.';
    const key = `MSY is in ${units.weight} landed. Standard errors are in brackets.\n${held}`;
    return {
      json: result,
      text: [
        verdictText(result.adviceVerdict),
        fitsTable(fits),
        key,
        `The objective's change from early\n${componentsTable(fits)}`,
      ].join('\n\n'),
      converged: fits.every(({ converged }) => converged),
    };
  },
});
