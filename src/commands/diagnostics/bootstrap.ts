import { runBatch, type BatchOptions } from '../../batch/batch.js';
import type { BootstrapResult } from '../../diagnostics/results.js';
import { planInputs, summariseBootstrap } from '../../diagnostics/simulation/bootstrap.js';
import { drawnInputs, type Distribution } from '../../diagnostics/simulation/drawn-inputs.js';
import { baseOf } from '../../diagnostics/task.js';
import { asRun, type Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { readYaml } from '../../io/yaml/read.js';
import { InputError } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';
import { checkRanges } from './batch-options.js';
import { spreadKeys, spreadRows } from './diagnostics-files.js';

export interface BootstrapOptions extends BatchOptions {
  /** Default 100. */
  n?: number;
  /** Default 1. */
  seed?: number;
  /** Numbers to draw for each replicate, by the names that `profile` takes, or a YAML file with these under `inputs`. */
  inputs?: Readonly<Record<string, Distribution>> | string;
}

function distributionsOf(inputs: BootstrapOptions['inputs'] = {}): Record<string, Distribution> {
  if (typeof inputs === 'string') return readYaml(inputs, drawnInputs).inputs;
  const parsed = drawnInputs.safeParse({ inputs });
  if (!parsed.success) throw new InputError(schemaProblems(parsed.error.issues, { inputs }));
  return parsed.data.inputs;
}

/** Refits a run to data simulated from it, and writes `bootstrap.json`, `bootstrap.csv` and `bootstrap-summary.csv`. */
export async function bootstrap(given: Run | string, options: BootstrapOptions = {}): Promise<BootstrapResult> {
  checkRanges(options);
  const run = asRun(given);
  const { n: count = 100, seed = 1 } = options;
  const settings = { seed, inputs: planInputs(run, distributionsOf(options.inputs)) };
  const input = () => ({ ...baseOf(run), ...settings });
  const batch = await runBatch(run, { task: 'bootstrap', count, settings, input }, options);
  const result = summariseBootstrap(run, settings, batch);

  const rows = [
    ...result.replicates.map(({ inputs, quantities, ...refit }) => ({ ...inputs, ...refit, ...quantities })),
    ...result.failures.map(({ replicate, message }) => ({ replicate, converged: false, failure: message })),
  ].sort((a, b) => a.replicate - b.replicate);
  const drawn = settings.inputs.map(({ target }) => target.name);
  const quantities = result.quantities.map(({ name }) => name);
  const keys = ['replicate', 'objective', 'converged', 'maxGradient', ...drawn, ...quantities, 'failure'];
  writeResults(run, (folder) => {
    folder.writeCsv('bootstrap.csv', rows, keys);
    folder.writeCsv('bootstrap-summary.csv', spreadRows(result), spreadKeys);
    folder.writeJson('bootstrap.json', result);
  });
  return result;
}
