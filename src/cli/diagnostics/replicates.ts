import { openRunner, type Runner } from '../../batch/runner.js';
import { openStore } from '../../batch/store.js';
import { openFolder } from '../../io/folder.js';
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
    const store = openStore(openFolder(folder));
    let run: Runner | undefined;
    for (const replicate of replicates) {
      // Slurm starts a requeued task from its beginning.
      if (store.hasOutput(Number(replicate))) {
        terminal.note(`Replicate ${replicate} is already done.`);
        continue;
      }
      run ??= await openRunner(folder);
      terminal.note(`Running replicate ${replicate}.`);
      await run(Number(replicate));
    }
    return { json: { replicates: replicates.map(Number) }, text: 'Done.' };
  },
});
