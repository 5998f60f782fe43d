import { simulateData } from '../../diagnostics/simulation/simulate.js';
import { formatCsv } from '../../io/csv/write.js';
import { version } from '../../io/files/package.js';
import { fileNameOf, join } from '../../io/files/paths.js';
import { locating } from '../../io/model/read.js';
import { modelFiles } from '../../io/model/write.js';
import { writeNewFiles, type WrittenFiles } from '../../io/new-files.js';
import { openRun, type Run } from '../../io/run/run.js';
import { randomStream } from '../../numerics/random.js';
import { withWorkbooks } from '../../io/workbook/workbooks.js';
import type { SpecInput } from '../../spec/spec.js';
import { openModel, type ModelOptions } from './open-model.js';

export interface SimulateOptions extends ModelOptions {
  /** The folder for the new files. Default: `simulated/`, the model's file name and the seed. */
  out?: string;
  /** Default 1. */
  seed?: number;
  /** Draws new recruitment, effort and other deviations too, and not only new errors of observation. */
  newDeviations?: boolean;
}

export interface Simulation extends WrittenFiles {
  seed: number;
  /** The value of each parameter from which the data were drawn. */
  truth: Record<string, number>;
}

/**
 * Draws a data set from a model at its starting values, or from a run at its estimates, and writes it as a model that
 * can be fitted, with `truth.csv`. No existing file is overwritten.
 */
export async function simulate(source: string | SpecInput | Run, options: SimulateOptions = {}): Promise<Simulation> {
  const { seed = 1, newDeviations = false } = options;
  const model = await withWorkbooks(() =>
    openModel(typeof source !== 'string' && 'fit' in source ? source.path : source, options),
  );
  const { kind, model: path = '' } = model.origin;
  const estimates = kind === 'run' ? openRun(path).fit.parameters : [];
  const values = Object.fromEntries(estimates.map(({ name, value }) => [name, value]));
  const { spec, truth } = await locating(model, () =>
    simulateData({ ...model.spec, name: model.name }, { random: randomStream(seed), values, newDeviations }),
  );

  const heading = `Simulated data, drawn by otolith ${version} with seed ${seed}${newDeviations ? ' and new deviations' : ''}. The true parameters are in truth.csv.`;
  const truthRows = Object.entries(truth).map(([name, value]) => ({ name, value }));
  const files = new Map([['truth.csv', formatCsv(truthRows, ['name', 'value'])], ...modelFiles(spec, heading)]);
  const out = options.out ?? join('simulated', `${fileNameOf(model.stem)}-${seed}`);
  return { ...writeNewFiles(out, files), seed, truth };
}
