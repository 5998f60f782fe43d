import { simulate } from '../../commands/models/simulate.js';
import { command } from '../command.js';
import { modelArgument, overlayFlag, wroteModel } from './model-options.js';
import { integer, text, toggle } from '../options.js';

export default command({
  description:
    "The truth is a model's starting values, or a run's estimates. Each observation is drawn from the likelihood " +
    'that the fit uses. The result is a model that can be fitted, with the true parameters in truth.csv.',
  arguments: { model: modelArgument },
  options: {
    out: text('folder', 'Where to write. Default: simulated/NAME-SEED.'),
    seed: integer('seed', 'The same seed gives the same data. Default: 1.'),
    newDeviations: toggle('Draw new recruitment, effort and other deviations too.'),
    with: overlayFlag,
  },
  examples: ['otolith simulate runs/base --seed 7 --out simulated', 'otolith simulate my-model --new-deviations'],
  async run({ model, with: overlays, ...options }, terminal) {
    const simulation = await simulate(model, { ...options, overlays, onWarning: terminal.warn });
    return { json: simulation, text: wroteModel(simulation) };
  },
});
