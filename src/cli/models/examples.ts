import { copyExamples, listExamples } from '../../commands/models/examples.js';
import { command } from '../command.js';
import { text } from '../options.js';
import { formatTable } from '../table.js';

export default command({
  description: 'The name of an example stands for its path in any command, and after extends.',
  arguments: {},
  options: { out: text('folder', 'Copy them all, with their data, into this folder.') },
  examples: ['otolith examples', 'otolith examples --out examples', 'otolith fit example:porch-2004/model-1'],
  run({ out }) {
    if (out !== undefined) return { json: copyExamples(out), text: `Copied models/ and data/ to ${out}.` };
    const examples = listExamples();
    return { json: { examples }, text: formatTable(examples, { headings: { name: 'name', summary: 'summary' } }) };
  },
});
