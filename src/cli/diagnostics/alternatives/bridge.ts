import { spawningName, unitsOf } from '../../../advice/reference-points/describe.js';
import { bridge } from '../../../commands/diagnostics/alternatives/bridge.js';
import { bridgedNames, type BridgeResult } from '../../../diagnostics/bridge/results.js';
import { bridgeInWords, groundOf, orderCaution } from '../../../diagnostics/bridge/words.js';
import { markOf } from '../../../diagnostics/sensitivity/appraisal.js';
import { join } from '../../../io/files/paths.js';
import { batchFlags, runBatchCommand } from '../../batch.js';
import { command } from '../../command.js';
import { text, toggle } from '../../options.js';
import { formatTable } from '../../table.js';

function describe(result: BridgeResult & { run: string }): string[] {
  const { steps, change, run } = result;
  const units = unitsOf(result);
  const shares = (parts: BridgeResult['change']): object =>
    Object.fromEntries(
      bridgedNames.map((name) => {
        const share = (100 * (parts[name] ?? NaN)) / (steps[0].headline?.[name] ?? NaN);
        return [`${name}Part`, Number.isFinite(share) ? `${share.toFixed(1).replace('-0.0', '0.0')}%` : undefined];
      }),
    );
  const rows = [
    ...steps.map((step) => ({
      ...step.headline,
      ...shares(step.part),
      name: step.name,
      mark: markOf(step)?.toUpperCase() ?? '',
    })),
    { ...shares(change), name: 'Whole change', mark: '' },
  ];
  const titles = [spawningName(units), 'over MSST', 'F / MFMT', 'OFL'];
  const columns = bridgedNames.flatMap((name, place) => [
    [name, titles[place]],
    [`${name}Part`, 'part'],
  ]);
  return [
    bridgeInWords(result),
    formatTable(rows, {
      headings: { name: '', ...Object.fromEntries(columns), ...(steps.some(markOf) && { mark: '' }) },
    }),
    steps
      .flatMap(({ joined }) => (joined ? `These are one step: ${joined.names.join('; ')}. ${joined.reason}` : []))
      .join('\n'),
    [
      `A part is a percentage of the old model's value. The OFL is in ${units.weight}, and ${titles[0]} is in ${units.spawn}.`,
      groundOf(result),
      orderCaution,
    ].join('\n'),
    `The table is in ${join(run, 'bridge.csv')}. "otolith report" draws the waterfall.`,
  ];
}

export default command({
  description:
    'It fits the new years with their catches, each source of data, each change of structure, and then the weights.',
  arguments: {
    old: 'The earlier model: a run, a model file, a folder with one, or an SS3 or BAM folder.',
    new: 'The later model. The results go into its run.',
  },
  options: {
    out: text('folder', 'The folder of the new run, if the new model is not a run yet. Default: runs/ and its name.'),
    byKind: toggle("One step for each kind of data or structure, and not one for each fleet's."),
    ...batchFlags,
  },
  examples: ['otolith bridge runs/last-year runs/this-year', 'otolith bridge old-ss3 new-ss3 --by-kind --out runs/new'],
  run: ({ old, new: now, ...options }, terminal) =>
    runBatchCommand(terminal, {
      nouns: 'steps',
      start: (reporting) => bridge(old, now, { ...options, ...reporting }),
      describe,
    }),
});
