/** The ensemble of BAM's red snapper as a whole process, and why refits to simulated data fall short of its estimate. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { prepareSummary } from '../src/diagnostics/simulation/bootstrap-summary.js';
import { bootstrapTask } from '../src/diagnostics/simulation/bootstrap.js';
import { baseOf, type FittedSpec } from '../src/diagnostics/task.js';
import { fit, type BootstrapResult } from '../src/index.js';
import '../src/node/index.js';
import { range, total } from '../src/numerics/lists.js';
import { isNumberDetails } from '../src/spec/number.js';
import { placedNumbers } from '../src/spec/walk.js';
import { data, isSkipped, timed } from './processes.js';

const tenth = { distribution: 'uniform', min: 0.9, max: 1.1, relative: true };

function releaseMortality(fleet: string, blocks: number[]): object {
  const name = `fleets.${fleet}.releaseMortality`;
  return { [name]: { ...tenth, also: blocks.map((year) => `${name}.blocks.${year}`) } };
}

/** The inputs and the rules are the defaults of bamExtras. */
const design = {
  resample: 'observed',
  errors: [{ table: 'catches', cv: 0.2 }],
  inputs: {
    M: tenth,
    sigmaR: { distribution: 'normal', mean: 0.6, sd: 0.15, min: 0.3, max: 1, moves: 'prior' },
    ...releaseMortality('cH_D', [2007, 2017]),
    ...releaseMortality('HB_D', [2011, 2017]),
    ...releaseMortality('GR_D', [2011, 2017]),
  },
  keep: {
    maxGradient: 0.01,
    within: {
      sprFishingMortality: { min: 0, max: 5 },
      fRatio: { min: 0, max: 5 },
      sigmaR: { min: 0.2, max: 1 },
      R0: { central: 0.99 },
    },
    fromBounds: 0.01,
  },
};

function finalSpawning({ quantities }: BootstrapResult): string {
  const [estimate, lower, median, upper] = (['estimate', 'lower', 'median', 'upper'] as const).map((key) =>
    quantities[0][key].toFixed(0),
  );
  return `final spawning output ${median} (${lower} to ${upper}), against ${estimate} in the fit`;
}

/** Some priors are centred on the estimates, and the recruitment deviations may go all but free. */
function eased({ spec: given, fit }: FittedSpec, centres: (name: string) => boolean, isFree = false): FittedSpec {
  const spec = structuredClone(given);
  const estimates = new Map(fit.parameters.map(({ name, value }) => [name, value]));
  for (const { name, number } of placedNumbers(spec)) {
    const prior = isNumberDetails(number) && centres(name) && number.prior;
    if (prior && 'mean' in prior) prior.mean = estimates.get(name) ?? prior.mean;
  }
  if (isFree) Object.assign(spec.recruitment.stock.deviations!, { weight: 0.001, shrinkage: undefined });
  const isHeld = (name: string): boolean => isFree && name.endsWith('deviations.sd');
  const parameters = fit.parameters.map((one) => (isHeld(one.name) ? { ...one, status: 'held' as const } : one));
  return { spec, fit: { ...fit, parameters } };
}

async function explain(run: FittedSpec): Promise<void> {
  const cases = {
    'as it is': run,
    "the prior of the trap survey's falling slope centred": eased(run, (name) => /CVT.*falling\.slope/.test(name)),
    'every prior centred': eased(run, () => true),
    'and the recruitment deviations all but free': eased(run, () => true, true),
  };
  const settings = { seed: 1, inputs: [] };
  for (const [name, assessment] of Object.entries(cases)) {
    const refit = bootstrapTask({ ...baseOf(assessment), ...settings });
    const finished = [];
    for (const replicate of range(1, 100)) finished.push({ replicate, ...(await refit(replicate)) });
    const result = prepareSummary(assessment, settings)({ finished, failures: [] });
    console.log(`100 refits to simulated data, ${name}: ${finalSpawning(result)}.`);
  }
}

export default async function benchmark(): Promise<void> {
  if (isSkipped()) return;
  const folder = mkdtempSync(join(tmpdir(), 'otolith-bench-'));
  try {
    const run = await fit(join(data, 'bam', 'red-snapper-s73'), { out: join(folder, 'run') });
    const file = join(folder, 'ensemble.yaml');
    writeFileSync(file, stringify(design, { aliasDuplicateObjects: false }));
    const { processor, wall, json } = timed('bootstrap', run.path, '--n', '1000', '--workers', '2', '--inputs', file);
    const result: BootstrapResult = JSON.parse(json);
    const kept = result.replicates.length - total(result.rules!.map(({ leftOut }) => leftOut));
    console.log(
      `An ensemble of 1,000: ${wall.toFixed(0)} s on two workers, ${processor.toFixed(0)} s of processor time.`,
    );
    console.log(`It keeps ${kept}, with ${finalSpawning(result)}.`);
    for (const { rule, leftOut } of result.rules!) console.log(`  ${rule}: ${leftOut} left out`);
    for (const warning of result.warnings) console.log(`  ${warning}`);
    await explain(run);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
