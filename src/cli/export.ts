import { exportFormats, exportRun } from '../commands/export.js';
import { command } from './command.js';
import { choice, required, text } from './options.js';

export default command({
  description: "stockplotr is the long table that NOAA's report tools, stockplotr and asar, take.",
  arguments: { run: 'The folder of a run.' },
  options: {
    format: required(choice(exportFormats, 'The program to write for.')),
    out: text('folder', 'Where to write. No file there is overwritten. Default: RUN/FORMAT, which is replaced.'),
  },
  examples: ['otolith export runs/base --format stockplotr --out for-asar'],
  async run({ run, format, out }, terminal) {
    const written = await exportRun(run, { format, out });
    written.warnings.forEach((warning) => terminal.warn(warning));
    return { json: written, text: `Wrote ${written.files.join(', ')} in ${written.folder}` };
  },
});
