import { runBatch, type BatchOptions } from '../../batch/batch.js';
import { isKept } from '../../diagnostics/outcomes.js';
import type { BootstrapResult } from '../../diagnostics/results.js';
import { bootstrapFile, type BootstrapDesign } from '../../diagnostics/simulation/bootstrap-settings.js';
import { prepareSummary } from '../../diagnostics/simulation/bootstrap-summary.js';
import { planBootstrap, type BootstrapRefit } from '../../diagnostics/simulation/bootstrap.js';
import type { Distribution } from '../../diagnostics/simulation/drawn-inputs.js';
import { holdingModel, type DrawnInput } from '../../diagnostics/simulation/input-plan.js';
import { baseOf } from '../../diagnostics/task.js';
import { asRun, type Run } from '../../io/run/run.js';
import { writeResults } from '../../io/run/write.js';
import { readPlacedYaml } from '../../io/yaml/read.js';
import { InputError, type Problem } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';
import { checkRanges } from './batch-options.js';
import { writeReplicates } from './bootstrap-replicates.js';
import { spreadKeys, spreadRows, trendRows } from './diagnostics-files.js';

/** `resample`, `lognormalCentre`, `errors` and `keep` each take the place of that in a file. See docs/ensemble.md. */
export interface BootstrapOptions extends BatchOptions, Omit<BootstrapDesign, 'formatVersion' | 'inputs'> {
  /** Default 100. */
  n?: number;
  /** Default 1. */
  seed?: number;
  /** Numbers to draw for each replicate, by the names that `profile` takes, or a YAML file with these under `inputs`. */
  inputs?: Readonly<Record<string, Distribution>> | string;
}

/** `placed` gives a problem in a setting of the file its line. */
function designOf(options: BootstrapOptions): { design: BootstrapDesign; placed(problem: Problem): Problem } {
  const { inputs, resample, lognormalCentre, errors, keep } = options;
  const file = typeof inputs === 'string' ? readPlacedYaml(inputs, bootstrapFile) : undefined;
  const all = Object.entries({ inputs: file ? undefined : inputs, resample, lognormalCentre, errors, keep });
  const given = Object.fromEntries(all.filter(([, value]) => value !== undefined));
  const parsed = bootstrapFile.safeParse(given);
  if (!parsed.success) throw new InputError(schemaProblems(parsed.error.issues, given));
  return {
    design: { ...file?.value, ...parsed.data },
    placed: (problem) => (file && problem.path && !(problem.path[0] in given) ? file.placed(problem) : problem),
  };
}

function write(
  run: Run,
  result: BootstrapResult,
  inputs: DrawnInput[],
  refits: (BootstrapRefit & { replicate: number })[],
): void {
  const model = holdingModel(run.spec, inputs);
  const rows = [
    ...result.replicates.map(({ inputs, quantities, ...refit }) => ({
      ...inputs,
      ...refit,
      ...quantities,
      kept: isKept(refit, result),
    })),
    ...result.failures.map(({ replicate, message }) => ({
      replicate,
      converged: false,
      kept: false,
      failure: message,
    })),
  ].sort((a, b) => a.replicate - b.replicate);
  const drawn = inputs.map(({ target }) => target.name);
  const quantities = result.quantities.map(({ name }) => name);
  const keys = [
    'replicate',
    'objective',
    'converged',
    'maxGradient',
    ...drawn,
    ...quantities,
    'failure',
    'kept',
    'leftOutBy',
  ];
  const kept = refits.filter((_, place) => isKept(result.replicates[place], result));
  const series = kept.flatMap(({ replicate, trends, status }) =>
    trendRows({ replicate }, { years: model.layout.years, ...trends, ...status }),
  );
  const spreads = spreadRows({ ...result, trends: { ...result.trends, ...result.statusTrends } });
  writeResults(run, (folder) => {
    folder.writeCsv('bootstrap.csv', rows, keys);
    folder.writeCsv('bootstrap-summary.csv', spreads, spreadKeys);
    folder.writeCsv('bootstrap-timeseries.csv', series);
    writeReplicates(folder, model, kept);
    folder.writeJson('bootstrap.json', result);
  });
}

/** Refits a run to drawn data and inputs, and writes `bootstrap.json` and its tables. See docs/ensemble.md. */
export async function bootstrap(given: Run | string, options: BootstrapOptions = {}): Promise<BootstrapResult> {
  checkRanges(options);
  const run = asRun(given);
  const { n: count = 100, seed = 1 } = options;
  const { design, placed } = designOf(options);
  let settings, summarise;
  try {
    settings = planBootstrap(run, design, seed);
    summarise = prepareSummary(run, settings, design);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.problems.map(placed)) : error;
  }
  const input = { ...baseOf(run), ...settings };
  const batch = await runBatch(run, { task: 'bootstrap', count, settings, input: () => input }, options);
  const result = summarise(batch);
  write(run, result, settings.inputs, batch.finished);
  return result;
}
