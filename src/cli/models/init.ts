import { init } from '../../commands/models/examples.js';
import { command } from '../command.js';
import { wroteModel } from './model-options.js';

export default command({
  description: 'It comes with simulated data, to be replaced by yours. No existing file is overwritten.',
  arguments: { 'folder?': 'Where to write. Default: the working folder.' },
  options: {},
  examples: ['otolith init snapper'],
  run({ folder = '.' }) {
    const written = init(folder);
    return { json: written, text: wroteModel(written) };
  },
});
