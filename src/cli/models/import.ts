import { importModel } from '../../commands/models/import.js';
import { command } from '../command.js';
import { overlayFlag, wroteModel } from './model-options.js';
import { text, toggle } from '../options.js';

export default command({
  description: 'The new files fit to the same objective. No existing file is overwritten.',
  arguments: { folder: 'An SS3 or BAM folder. Any other model is written out whole, with what it extends.' },
  options: {
    out: text('folder', 'Where to write. Default: models/NAME.'),
    from: text('par', "An SS3 par file or Report.sso, or BAM's .rdat, whose estimates become the starting values."),
    unfinished: toggle('Writes a BAM assessment that could not be reproduced, marked, for you to finish.'),
    with: overlayFlag,
  },
  examples: ['otolith import ss3-folder --out my-model'],
  run({ folder, out, from: parFile, with: overlays, unfinished }, terminal) {
    const written = importModel(folder, { out, parFile, overlays, unfinished, onWarning: terminal.warn });
    return { json: written, text: wroteModel(written) };
  },
});
