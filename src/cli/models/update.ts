import { update } from '../../commands/models/update.js';
import { command } from '../command.js';
import { integer, repeated, required, text } from '../options.js';
import { modelArgument, wroteModel } from './model-options.js';

export default command({
  description:
    'Knows each table by its columns, and a revised row replaces the old one. Carries on all that ended in the old last year, lists each change, and writes a file that extends the old model.',
  arguments: { model: modelArgument, 'more...?': 'Further files to add, as after --add new/*.csv.' },
  options: {
    add: required(repeated(text('path', 'A CSV file, a workbook or a folder of them. May be repeated.'))),
    out: required(text('folder', 'Where to write the new model.')),
    last: integer('year', 'The new last year. Default: the last with an observation.'),
  },
  examples: [
    'otolith update ss3-folder --add new-data --out model-2020',
    'otolith update runs/base --add data.xlsx --out next',
  ],
  async run({ model, add, out, last, more }, terminal) {
    const updated = await update(model, { add: [...add, ...more], out, last, onWarning: terminal.warn });
    const lines = updated.changes.map(({ what, change }) => `  ${what}: ${change}`);
    const { old, new: now } = updated.lastYear;
    const heading = now > old ? `The last year moves from ${old} to ${now}.` : `The last year is still ${old}.`;
    return { json: updated, text: [heading, ...lines, wroteModel(updated)].join('\n') };
  },
});
