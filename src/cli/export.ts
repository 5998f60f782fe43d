import { exportFormats, exportRun } from '../commands/export.js';
import { command } from './command.js';
import { choice, required, text } from './options.js';

export default command({
  description:
    'ss3 is the model at its estimates, in the files of Stock Synthesis. ' +
    "stockplotr is the long table that NOAA's report tools, stockplotr and asar, take.",
  arguments: { run: 'The folder of a run.' },
  options: {
    format: required(choice(exportFormats, 'The program to write for.')),
    out: text('folder', 'Where to write. No file there is overwritten. Default: RUN/FORMAT, which is replaced.'),
  },
  examples: [
    'otolith export runs/base --format ss3 --out for-ss3',
    'otolith export runs/base --format stockplotr --out for-asar',
  ],
  async run({ run, format, out }, terminal) {
    const written = await exportRun(run, { format, out });
    written.warnings.forEach((warning) => terminal.warn(warning));
    const lines = [`Wrote ${written.files.join(', ')} in ${written.folder}`];
    if (written.confirmation) {
      const { command: line, objective, differences } = written.confirmation;
      lines.push(`To confirm it, run there: ${line}`, `SS3 should report an objective of ${objective.toFixed(4)}.`);
      if (differences.length > 0) lines.push("That differs from the run's by", ...differences.map((one) => `  ${one}`));
    }
    return { json: written, text: lines.join('\n') };
  },
});
