import type { z } from 'zod';
import { groupBy } from '../../numerics/lists.js';
import { suggest } from '../../spec/problems.js';
import { schemaProblems } from '../../spec/schema-problems.js';
import { rows as rowSchemas } from '../../spec/tables.js';
import type { TableName } from '../csv/columns.js';
import { parseTable } from '../csv/table.js';
import { catchUnitOf } from '../csv/units.js';
import { gather } from '../problem-list.js';
import {
  isNull,
  placeIn,
  placeProblem,
  plainOf,
  type Mapping,
  type Path,
  type Place,
  type Tree,
} from '../yaml/tree.js';
import { tableSources } from './file-schema.js';
import type { SourceReader } from './sources.js';
import { tableTextAt } from './table-files.js';

export interface PlacedRow {
  row: Record<string, unknown>;
  /** The place of the row, or of a part of it. */
  placeOf(path: Path): Place;
}

/** A table is read only once all changes are known, so that one which is replaced is never read. */
export type LazyTable = (names: ReadonlySet<string>) => PlacedRow[];

interface Context {
  table: TableName;
  reader: SourceReader;
}

const itemsOf = (tree: Tree | undefined): Tree[] =>
  tree === undefined || isNull(tree) ? [] : tree.kind === 'list' ? tree.items : [tree];

/** The rows of a file, of a list of files, or that are written in place. */
function rowsOf(source: Tree | undefined, names: ReadonlySet<string>, { table, reader }: Context): PlacedRow[] {
  const { problems, warnings } = reader;
  return itemsOf(source).flatMap((item): PlacedRow[] => {
    if (item.kind === 'mapping')
      return [{ row: plainOf(item) as PlacedRow['row'], placeOf: (path) => placeIn(item, path) }];
    const rows = gather(problems, () => {
      if (item.kind !== 'scalar' || typeof item.value !== 'string') {
        problems.push({
          ...item.place,
          message: `data.${table} takes the path of a CSV file or a workbook, or a list of paths or rows.`,
        });
        return [];
      }
      const { file, text, warnings: ofSheet } = tableTextAt(item.value, table, reader, item.place);
      warnings.push(...ofSheet);
      const read = parseTable(text, { file, table, names, problems, warnings });
      return read.map(({ line, row }) => ({ row, placeOf: () => ({ file, line }) }));
    });
    return rows ?? [];
  });
}

function passes(value: unknown, test: unknown): boolean {
  if (Array.isArray(test)) return test.includes(value);
  if (typeof test !== 'object' || test === null) return value === test;
  const { from = -Infinity, to = Infinity } = test as { from?: number; to?: number };
  return typeof value === 'number' && value >= from && value <= to;
}

/** The rows that a filter drops. It is an error if there is none, or if it lists a name that no row has. */
function matching(rows: PlacedRow[], filter: Tree, { table, reader }: Context): PlacedRow[] {
  const shape: Record<string, z.ZodType> = rowSchemas[table].shape;
  const tests = Object.entries(plainOf(filter) as object).map(([key, test]) => {
    const byDefault = shape[key].safeParse(undefined).data;
    return {
      key,
      test,
      values: rows.map(({ row }) => (key === 'unit' && catchUnitOf(String(row.unit))?.unit) || (row[key] ?? byDefault)),
    };
  });
  const faults = tests.flatMap(({ key, test, values }) => {
    const names = [...new Set(values)].filter((value) => typeof value === 'string');
    const unknown = [test].flat().filter((name) => typeof name === 'string' && !names.includes(name));
    return unknown.map((name) => `no inherited row of ${table} has the ${key} "${name}".${suggest(name, names)}`);
  });
  const matches = rows.filter((_, place) => tests.every(({ test, values }) => passes(values[place], test)));
  if (faults.length + matches.length === 0)
    faults.push(`no inherited row of ${table} has these values, so none can be dropped.`);
  for (const message of faults) reader.problems.push({ ...filter.place, message });
  return matches;
}

function without(rows: PlacedRow[], filters: Tree[], context: Context): PlacedRow[] {
  const dropped = new Set(filters.flatMap((filter) => matching(rows, filter, context)));
  return rows.filter((row) => !dropped.has(row));
}

/** What a row measures. The other columns are the measurement, which a revision may change. */
const measurement = new Set([
  'value',
  'sd',
  'cv',
  'weight',
  'unit',
  'sampleSize',
  'fishSampled',
  'bins',
  'counts',
  'ageingError',
  'plusGroup',
]);

/** Rows with the same identity are of the same thing at the same time. */
export function identityOf(table: TableName, row: PlacedRow['row']): string {
  const shape: Record<string, z.ZodType> = rowSchemas[table].shape;
  const keys = Object.keys(shape).filter((key) => !measurement.has(key) && !(key === 'year' && row.span !== undefined));
  return JSON.stringify(keys.map((key) => [row[key] ?? shape[key].safeParse(undefined).data].flat().toSorted()));
}

/** Each revised row takes the place of those with its identity, and the new rows follow. */
export function withRevisions(table: TableName, inherited: PlacedRow[], given: PlacedRow[]): PlacedRow[] {
  if (given.length === 0) return inherited;
  const waiting = groupBy(given, ({ row }) => identityOf(table, row));
  const revised = new Set(waiting.keys());
  const kept = inherited.flatMap((placed) => {
    const identity = identityOf(table, placed.row);
    const revisions = waiting.get(identity) ?? [];
    waiting.delete(identity);
    return revised.has(identity) ? revisions : placed;
  });
  return [...kept, ...[...waiting.values()].flat()];
}

/** Whether the keys of a change, and its filters, are valid. Its rows are validated with the model. */
function isValidChange(change: Mapping, { table, reader }: Context): boolean {
  const input = { [table]: { ...(plainOf(change) as object), add: undefined, update: undefined } };
  const faults = schemaProblems(tableSources.safeParse(input).error?.issues ?? [], input);
  const tree: Mapping = { ...change, entries: new Map([[table, change]]) };
  for (const { path, message } of faults) reader.problems.push(placeProblem(tree, { path, message }));
  return faults.length === 0;
}

/** A table after what a file says of it: other rows, or rows to drop, to revise and to add. */
export function changeTable(inherited: LazyTable, change: Tree, context: Context): LazyTable {
  if (change.kind !== 'mapping') return (names) => rowsOf(change, names, context);
  if (!isValidChange(change, context)) return inherited;
  return (names) => [
    ...withRevisions(
      context.table,
      without(inherited(names), itemsOf(change.entries.get('drop')), context),
      rowsOf(change.entries.get('update'), names, context),
    ),
    ...rowsOf(change.entries.get('add'), names, context),
  ];
}
