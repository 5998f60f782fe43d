import { integer, nameList, text } from '../options.js';

export const fittedArgument = 'A run, or a model to fit first: a model file, a folder, or example:NAME.';

/** The flags that `bycatch` and `compensation` share. */
export const bycatchFlags = {
  fleets: nameList('fleet', 'The bycatch fleets. Default: those that are hardest on the youngest fish.'),
  reefAge: integer('age', 'The first age after the bycatch. Default: that by which 95% of it is over.', { min: 1 }),
  out: text('folder', "Where to write the results. Default: the run's folder."),
};
