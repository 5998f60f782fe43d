import { app } from '../commands/app.js';
import { command } from './command.js';
import { text } from './options.js';

export default command({
  description:
    'The page fits, advises and diagnoses in a browser. It opens from disk, can be sent by e-mail, and makes no request.',
  arguments: { 'run?': 'The folder of a run for the page to open with.' },
  options: { out: text('file', 'Default: otolith.html.') },
  examples: ['otolith app', 'otolith app runs/base --out red-snapper.html'],
  run(options) {
    const written = app(options);
    const size = `${(written.bytes / 1e6).toFixed(1)} MB`;
    return { json: written, text: `The page is ${written.path} (${size}). Open it in a browser.` };
  },
});
