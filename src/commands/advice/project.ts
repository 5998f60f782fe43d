import {
  disagreementWarnings,
  projectionsOf,
  type ProjectedYear,
  type Projections,
  type ReferencePoints,
} from '../../advice/index.js';
import type { RunOptions } from '../../advice/projection/stochastic/runs.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import type { Fit } from '../../estimate/index.js';
import { columnName } from '../../io/csv/write.js';
import type { Folder } from '../../io/folder.js';
import { asRun, type Run } from '../../io/run/run.js';
import { savedResult, staleWarnings } from '../../io/run/stamps.js';
import { writeResults } from '../../io/run/write.js';
import { buildModel, type Model } from '../../model/model.js';
import type { ProjectionSettings } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import { readReplicates } from '../diagnostics/bootstrap-replicates.js';
import { readPosteriorDraws } from '../diagnostics/diagnostics-files.js';
import { changed, readSettings, type Settled } from './advice-settings.js';
import type { RefpointsOptions } from './refpoints.js';
import { verdictOnRun } from './verdict.js';

export interface ProjectOptions extends RefpointsOptions {
  /** Laid over the model's own. `scenarios` replace the model's. */
  projections?: ProjectionSettings;
  /** Makes stochastic runs with the parameters that `sample` drew. */
  posterior?: boolean;
  /** Makes stochastic runs from the replicates that `bootstrap` kept, each with its own drawn inputs. */
  bootstrap?: boolean;
  onProgress?(done: number, runs: number): void;
}

const intervalsFile = 'projection-intervals.csv';

const totalKeys = [
  ...['scenario', 'year', 'spawningOutput', 'recruits', 'biomass', 'landings', 'deadDiscards', 'yield'],
  ...['fishingMortality', 'multiplier', 'fRatio', 'targetRatio', 'asked', 'taken', 'limitedBy'],
  ...['overfishingLimit', 'acceptableCatch', 'landingsTonnes', 'landingsPounds'],
  ...['limitRatio', 'overfishing', 'benchmarks'],
];

function intervalRows({ scenarios }: Projections): object[] {
  return scenarios.flatMap(({ name: scenario, stochastic = [] }) =>
    stochastic.flatMap(({ year, probability, ...intervals }) => [
      ...Object.entries(intervals).map(([key, interval]) => ({
        scenario,
        year,
        quantity: columnName(key),
        ...interval,
      })),
      ...Object.entries(probability).map(([event, mean]) => ({
        scenario,
        year,
        quantity: `probability_${event}`,
        mean,
      })),
    ]),
  );
}

function write(folder: Folder, result: Projections): void {
  const { tonnes, pounds } = result.units;
  const rowsOf = (entries: (year: ProjectedYear) => object[]): object[] =>
    result.scenarios.flatMap(({ name, years }) =>
      years.flatMap((year) => entries(year).map((entry) => ({ scenario: name, year: year.year, ...entry }))),
    );
  const totals = rowsOf((year) => [
    { ...year, landingsTonnes: tonnes * year.landings, landingsPounds: pounds * year.landings },
  ]);
  folder.writeCsv(
    'projection.csv',
    rowsOf(({ parts }) => parts),
  );
  folder.writeCsv('projection-totals.csv', totals, totalKeys);
  folder.writeCsv(
    'projection-fleets.csv',
    rowsOf(({ fleets }) => fleets),
  );
  if (result.stochastic) folder.writeCsv(intervalsFile, intervalRows(result));
  else folder.remove(intervalsFile);
  folder.writeJson('projection.json', result);
}

function posteriorOf(run: Run): Float64Array[] {
  const draws = readPosteriorDraws(run);
  if (!draws)
    throw new InputError({
      file: run.path,
      message: 'has no posterior draws of its fit. Run "otolith sample" on it first.',
    });
  return draws;
}

export type DrawOptions = Pick<ProjectOptions, 'posterior' | 'bootstrap' | 'onProgress'>;

/** The model and fit to project, and where its stochastic runs start. */
export function startOf(
  run: Run,
  { posterior, bootstrap, onProgress }: DrawOptions,
): { model: Model; fit: Fit } & RunOptions {
  if (posterior && bootstrap)
    throw new InputError('The runs can start from --posterior or from --bootstrap. Keep one.');
  if (bootstrap) return { ...readReplicates(run), onProgress };
  return { model: buildModel(run.spec), fit: run.fit, draws: posterior ? posteriorOf(run) : undefined, onProgress };
}

export function projectUnder(run: Run, { settings, located }: Settled, options: DrawOptions): WithVerdict<Projections> {
  const whole = { referencePoints: settings.referencePoints ?? {}, projections: settings.projections ?? {} };
  const { model, fit, ...draws } = startOf(run, options);
  const projections = located(() => projectionsOf(model, fit, { ...whole, ...draws }));
  const result = { adviceVerdict: verdictOnRun(run, projections.reference), ...projections };
  const kept = writeResults(run, (folder) => write(folder, result));
  // Not saved, since a later command may settle them.
  const points = savedResult<ReferencePoints>(run, 'refpoints.json');
  const passing = [...disagreementWarnings(points, result), ...staleWarnings(run), ...kept];
  return { ...result, warnings: [...result.warnings, ...passing] };
}

/** Projects a run's scenarios, and writes them into its folder. See docs/projections.md. */
export async function project(given: Run | string, options: ProjectOptions = {}): Promise<WithVerdict<Projections>> {
  const run = asRun(given);
  const { with: files, referencePoints, projections } = options;
  return projectUnder(run, changed(readSettings(run.spec, { with: files }), { referencePoints, projections }), options);
}
