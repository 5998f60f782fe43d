import { openRunner } from '../../batch/runner.js';
import { InputError } from '../../spec/problems.js';
import { command } from '../command.js';

export default command({
  description: 'Each task of a Slurm job array runs this. The command that submitted the job collects the results.',
  arguments: { folder: "The batch's folder, inside its run.", 'replicates...': 'Their numbers, from 1.' },
  options: {},
  examples: ['otolith replicates runs/base/batches/jitter/3fa85f6457174562 1 21 41'],
  async run({ folder, replicates }, terminal) {
    const invalid = replicates.find((replicate) => !/^[1-9]\d*$/.test(replicate));
    if (invalid !== undefined) throw new InputError(`"${invalid}" is not the number of a replicate.`);
    const run = await openRunner(folder);
    for (const replicate of replicates) {
      terminal.note(`Running replicate ${replicate}.`);
      await run(Number(replicate));
    }
    return { json: { replicates: replicates.map(Number) }, text: 'Done.' };
  },
});
