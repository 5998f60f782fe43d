import { amountKeys, catchAtAge, selectivityAtAge, selectivityAtLength } from '../../estimate/at-age.js';
import { dynamicsAt } from '../../estimate/describe-fit.js';
import type { DatasetFit, Estimate, Fit } from '../../estimate/index.js';
import { survivalDeviationRows } from '../../estimate/survival-deviations.js';
import { expectedRecaptures, recapturingFleets } from '../../model/observations/tags/recaptures.js';
import { total } from '../../numerics/lists.js';
import type { Spec } from '../../spec/spec.js';
import type { CompositionTable, Row } from '../../spec/tables.js';
import { isComposition } from '../csv/columns.js';

/** A table of a run. Its columns are the same for every model, so that a script can rely on them. */
interface RunTable {
  keys: string[];
  /** Those by age are made one at a time, as they are read. */
  rows: Iterable<object>;
}

const isEstimate = (value: unknown): value is Estimate =>
  typeof value === 'object' && value !== null && 'value' in value;

/** A row in which each estimate takes two cells: `recruits` and `recruitsSe`. */
function withErrors(row: object): object {
  const cells = Object.entries(row).flatMap(([key, value]) =>
    isEstimate(value)
      ? [
          [key, value.value],
          [`${key}Se`, value.standardError],
        ]
      : [[key, value]],
  );
  return Object.fromEntries(cells);
}

function abundanceTable(rows: object[], labels: string[], further: string[] = []): RunTable {
  const errors = ['spawningOutput', 'recruits', ...further].map((key) => `${key}Se`);
  return {
    keys: ['year', ...labels, 'spawningOutput', 'recruits', 'biomass', ...further, ...errors],
    rows: rows.map(withErrors),
  };
}

function fleetTable({ fleets }: Fit): RunTable {
  const rows = fleets.map(({ fleet, year, apicalF, landings, discards, deadDiscards }) => ({
    fleet,
    year,
    apicalF,
    landingsNumbers: landings.numbers,
    landingsWeight: landings.weight,
    discardsNumbers: discards.numbers,
    discardsWeight: discards.weight,
    deadDiscardsNumbers: deadDiscards.numbers,
    deadDiscardsWeight: deadDiscards.weight,
  }));
  return { keys: ['fleet', 'year', 'apicalF', ...amountKeys], rows };
}

function* numbersRows({ numbersAtAge: { ages, rows } }: Fit): Generator<object> {
  for (const { year, stock, habitat, numbers } of rows)
    yield* ages.map((age, place) => ({ year, stock, habitat, age, numbers: numbers[place] }));
}

function atAgeTables(spec: Spec, fit: Fit): Record<string, RunTable> {
  const dynamics = dynamicsAt(spec, fit);
  const [cell, period] = [
    ['fleet', 'year', 'stock', 'habitat', 'age'],
    ['fleet', 'stock', 'firstYear', 'lastYear'],
  ];
  return {
    'f-at-age.csv': { keys: [...cell, 'fishingMortality'], rows: catchAtAge(dynamics) },
    'catch-at-age.csv': { keys: [...cell, ...amountKeys], rows: catchAtAge(dynamics) },
    'selectivity-at-age.csv': {
      keys: [...period, 'season', 'cohort', 'age', 'selectivity', 'retention', 'killed'],
      rows: selectivityAtAge(dynamics),
    },
    'selectivity-at-length.csv': {
      keys: [...period, 'length', 'selectivity', 'retention'],
      rows: selectivityAtLength(dynamics),
    },
    ...(dynamics.scope.registry.states.some(({ grid }) => grid) && {
      'survival-deviations.csv': {
        keys: ['year', 'stock', 'habitat', 'cohort', 'age', 'deviation', 'sd'],
        rows: survivalDeviationRows(dynamics),
      },
    }),
  };
}

const observationKeys = ['kind', 'fleet', 'year', 'season', 'month', 'span', 'quantity'];

function predictionRows({ data }: Spec, { kind, table, rows, predicted, sd, catchability }: DatasetFit): object[] {
  return rows.map((position, place) => {
    const row = data[table][position] as Row<'indices'>;
    const fitted = { predicted: predicted[place], sd: sd?.[place], catchability: catchability?.[place] };
    return { ...row, kind, observed: row.value, ...fitted, weight: row.weight ?? 1 };
  });
}

function recaptureRows(spec: Spec, dataset: DatasetFit): object[] {
  const fleets = recapturingFleets(spec);
  return expectedRecaptures(spec, dataset).flatMap(({ release, year, season, counts, expected, weight }) => {
    const { name: group, age } = spec.data.tagReleases[release];
    const common = { kind: dataset.kind, year, season, group, age, weight };
    return fleets.map((fleet, place) => ({ ...common, fleet, observed: counts[place], predicted: expected[place] }));
  });
}

function compositionRows({ data }: Spec, { kind, table, rows, predicted, sampleSize }: DatasetFit): object[] {
  let next = 0;
  return rows.flatMap((position, place) => {
    const { bins, groups, counts, ...row } = data[table][position] as Row<CompositionTable>;
    const fish = total(counts);
    const sample = { ...row, kind, sample: position + 1, sampleSize: sampleSize?.[place], weight: row.weight ?? 1 };
    return counts.map((count, cell) => ({
      group: groups?.[Math.floor(cell / bins.length)],
      bin: bins[cell % bins.length],
      observed: count / fish,
      predicted: predicted[next++],
      ...sample,
    }));
  });
}

/** A fit as tidy tables, by the names of their files. See docs/run-folder.md. */
export function runTables(spec: Spec, fit: Fit): Record<string, RunTable> {
  const datasets = (compositions: boolean): DatasetFit[] =>
    fit.datasets.filter(({ table }) => isComposition(table) === compositions);
  return {
    'timeseries.csv': abundanceTable(fit.timeSeries, ['stock', 'habitat']),
    'stocks.csv': abundanceTable(fit.stocks, ['stock'], ['fishingMortality']),
    'totals.csv': abundanceTable(fit.totals, [], ['fishingMortality']),
    'parameters.csv': {
      keys: [
        'name',
        'value',
        'se',
        'status',
        'gradient',
        'start',
        'lower',
        'upper',
        'phase',
        'scale',
        'role',
        'fleet',
        'year',
        'season',
        ...(['label', 'integrated'] as const).filter((key) => fit.parameters.some((parameter) => parameter[key])),
      ],
      rows: fit.parameters.map((parameter) => ({ ...parameter, se: parameter.standardError })),
    },
    'likelihood.csv': { keys: ['kind', 'name', 'method', 'value'], rows: fit.components },
    'fleets.csv': fleetTable(fit),
    'numbers-at-age.csv': { keys: ['year', 'stock', 'habitat', 'age', 'numbers'], rows: numbersRows(fit) },
    ...atAgeTables(spec, fit),
    'predictions.csv': {
      keys: [
        ...observationKeys,
        'unit',
        'measure',
        'group',
        'age',
        'observed',
        'predicted',
        'sd',
        'catchability',
        'weight',
      ],
      rows: datasets(false).flatMap((dataset) =>
        (dataset.table === 'tagReleases' ? recaptureRows : predictionRows)(spec, dataset),
      ),
    },
    'compositions.csv': {
      keys: [
        ...observationKeys,
        'method',
        'lengthFrom',
        'lengthTo',
        'sample',
        'sampleSize',
        'weight',
        'group',
        'bin',
        'observed',
        'predicted',
      ],
      rows: datasets(true).flatMap((dataset) => compositionRows(spec, dataset)),
    },
  };
}
