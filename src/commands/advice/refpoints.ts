import {
  disagreementWarnings,
  referencePointsOf,
  type Equilibrium,
  type Projections,
  type ReferencePoints,
  type ReferenceSet,
} from '../../advice/index.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import { columnName } from '../../io/csv/write.js';
import { asRun, type Run } from '../../io/run/run.js';
import { savedResult, staleWarnings } from '../../io/run/stamps.js';
import { writeResults } from '../../io/run/write.js';
import { buildModel } from '../../model/model.js';
import { referenceNames, type ReferencePointSettings } from '../../spec/advice.js';
import { changed, readSettings, type SettingsSources, type Settled } from './advice-settings.js';
import { verdictOnRun } from './verdict.js';

export interface RefpointsOptions extends Pick<SettingsSources, 'with'> {
  /** Laid over the model's own, and over the files. */
  referencePoints?: ReferencePointSettings;
}

/** A row for each number of an entry, with its standard error. */
function numberRows(leading: object, entry: { standardErrors?: object }): object[] {
  const errors: Record<string, number | undefined> = { ...entry.standardErrors };
  return Object.entries(entry).flatMap(([key, value]) =>
    typeof value === 'number' ? { ...leading, quantity: columnName(key), value, standardError: errors[key] } : [],
  );
}

function equilibriumRows(leading: object, equilibrium: Equilibrium): object[] {
  const rowsOf = (part: string, name: string | undefined, entry: { standardErrors?: object }): object[] =>
    numberRows({ ...leading, part, name }, entry);
  return [
    ...rowsOf('total', undefined, equilibrium),
    ...(['tonnes', 'pounds'] as const).flatMap((unit) => rowsOf('total', unit, equilibrium[unit])),
    ...equilibrium.pools.flatMap((entry) => rowsOf('pool', entry.pool, entry)),
    ...equilibrium.stocks.flatMap((entry) => rowsOf('stock', entry.stock, entry)),
    ...equilibrium.habitats.flatMap((entry) => rowsOf('habitat', entry.habitat, entry)),
    ...equilibrium.fleets.flatMap((entry) => rowsOf('fleet', entry.fleet, entry)),
  ];
}

function pointRows(alternative: string | undefined, set: ReferenceSet): object[] {
  const points = [
    ...referenceNames.map((point) => ({ point, ...set[point] })),
    ...set.otherSpr.map((other) => ({ point: 'otherSpr', ...other })),
  ];
  return [
    ...points.flatMap(({ point, label, outcome, ...rest }) =>
      equilibriumRows({ alternative, point, label, outcome }, rest),
    ),
    ...(['unfished', 'closed', 'current'] as const).flatMap((point) =>
      equilibriumRows({ alternative, point }, set[point]),
    ),
  ];
}

function curveRows(alternative: string | undefined, { curve }: ReferenceSet): object[] {
  return curve.flatMap(({ pools, ...totals }) => [
    { alternative, pool: undefined, ...totals },
    ...(pools.length > 1 ? pools.map((pool) => ({ alternative, multiplier: totals.multiplier, ...pool })) : []),
  ]);
}

export function refpointsUnder(run: Run, { settings, located }: Settled): WithVerdict<ReferencePoints> {
  const { referencePoints = {} } = settings;
  const points = located(() => referencePointsOf(buildModel(run.spec), run.fit, { referencePoints }));
  const result = { adviceVerdict: verdictOnRun(run, points[points.status.reference]), ...points };
  const sets: [string | undefined, ReferenceSet][] = [[undefined, result], ...Object.entries(result.alternatives)];
  const kept = writeResults(run, (folder) => {
    folder.writeCsv(
      'refpoints.csv',
      sets.flatMap(([name, set]) => pointRows(name, set)),
    );
    folder.writeCsv(
      'refpoints-curves.csv',
      sets.flatMap(([name, set]) => curveRows(name, set)),
    );
    folder.writeCsv('status.csv', result.status.history);
    folder.writeJson('refpoints.json', result);
  });
  // Not saved, since a later command may settle them.
  const projections = savedResult<Projections>(run, 'projection.json');
  const passing = [...disagreementWarnings(result, projections), ...staleWarnings(run), ...kept];
  return { ...result, warnings: [...result.warnings, ...passing] };
}

/** Finds a run's reference points and status, and writes them into its folder. See docs/reference-points.md. */
export async function refpoints(
  given: Run | string,
  { with: files, referencePoints }: RefpointsOptions = {},
): Promise<WithVerdict<ReferencePoints>> {
  const run = asRun(given);
  return refpointsUnder(run, changed(readSettings(run.spec, { with: files }), { referencePoints }));
}
