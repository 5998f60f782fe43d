import { report } from '../commands/report.js';
import { command } from './command.js';
import { verdictText } from './advice/verdict.js';

export default command({
  description:
    'The report is one file, RUN/report.html, that opens offline and prints. It shows whatever the run holds, so ' +
    'write it again after refpoints, project or a diagnostic.',
  arguments: { run: 'The folder of a run.' },
  options: {},
  examples: ['otolith report runs/base'],
  async run({ run }, terminal) {
    const written = await report(run);
    written.warnings.forEach((warning) => terminal.warn(warning));
    return { json: written, text: `${verdictText(written.adviceVerdict)}\n\nThe report is ${written.path}` };
  },
});
