import { groupBy } from '../../numerics/lists.js';
import { describeYears } from '../../spec/checks/checker.js';
import { parseSpec } from '../../spec/parse.js';
import { InputError, type Problem } from '../../spec/problems.js';
import type { SpecInput } from '../../spec/spec.js';
import type { TableName } from '../csv/columns.js';
import type { LoadedModel } from '../model/read.js';
import { SourceReader } from '../model/sources.js';
import { identityOf, withRevisions, type PlacedRow } from '../model/tables.js';
import { gather, inFileOrder } from '../problem-list.js';
import { carriedForward } from './carry-forward.js';
import { difference, type ModelChange } from './difference.js';
import { completedRows, continuedClosures, heldSeries, oldRows, type RowContext } from './new-rows.js';
import { readNewTables } from './new-tables.js';

type NewRows = Map<TableName, PlacedRow[]>;

export interface UpdatedModel {
  last: number;
  /** What differs from the old model, but for its tables. */
  overlay: object;
  /** The new and revised rows of each table. */
  rows: Map<TableName, object[]>;
  changes: ModelChange[];
  /** What was left as it is, or assumed, and needs the analyst's judgement. */
  warnings: Problem[];
}

/** A year with rows may follow the one before by this much. More is taken for a slip of the keys. */
const longestGap = 10;

const plain = (rows: PlacedRow[] = []): PlacedRow['row'][] => rows.map(({ row }) => row);
const isInput = (table: TableName): boolean => table === 'series' || table === 'valuesAtAge';

/** The last year with an observation. Inputs may reach into the future. */
function lastYearOf(added: NewRows, was: number): number {
  const observed = [...added].flatMap(([table, rows]) => (isInput(table) ? [] : rows));
  const dated = observed.filter(({ row }) => Number.isInteger(row.year));
  return dated
    .sort((first, second) => Number(first.row.year) - Number(second.row.year))
    .reduce((last, { row, placeOf }) => {
      if (Number(row.year) <= last + longestGap) return Math.max(last, Number(row.year));
      const message = `year ${row.year} comes long after ${last}, the one before it with data. Mend it, or give --last.`;
      throw new InputError({ ...placeOf([]), message });
    }, was);
}

function describeRows(table: TableName, rows: PlacedRow[], { model, changes }: RowContext): void {
  const old = new Set(oldRows(model, table).map((row) => identityOf(table, row)));
  const kinds = groupBy(plain(rows), (row) => (old.has(identityOf(table, row)) ? 'revised' : 'new'));
  for (const [kind, own] of kinds) {
    const years = [...new Set(own.flatMap(({ year }) => (year as number | undefined) ?? []))].sort((a, b) => a - b);
    const names = [...new Set(own.map(({ fleet, name }) => fleet ?? name))].join(', ');
    const count = `${own.length} ${kind} ${own.length === 1 ? 'row' : 'rows'}`;
    changes.push({
      what: `data.${table}`,
      change: `${count} of ${[names, describeYears(years)].filter(Boolean).join(' in ')}`,
    });
  }
}

/** Refuses the new model unless it is valid, with the lines of the analyst's own files. */
function validate(old: LoadedModel, model: SpecInput, added: NewRows): void {
  const tables = new Map<unknown, PlacedRow[]>();
  for (const table of new Set([...Object.keys(old.input.data ?? {}), ...added.keys()] as TableName[])) {
    const inherited = oldRows(old.input, table).map((row, place): PlacedRow => {
      const placeOf: PlacedRow['placeOf'] = () => old.locate({ message: '', path: ['data', table, place] });
      return { row, placeOf };
    });
    tables.set(table, withRevisions(table, inherited, added.get(table) ?? []));
  }
  const problems: Problem[] = [];
  const data = Object.fromEntries([...tables].map(([table, rows]) => [table, plain(rows)]));
  if (gather(problems, () => parseSpec({ ...model, data }))) return;
  const located = problems.map((problem) => {
    const [section, table, place] = problem.path ?? [];
    const row = section === 'data' ? tables.get(table)?.[Number(place)] : undefined;
    return row ? { ...problem, ...row.placeOf([]), message: problem.message } : old.locate(problem);
  });
  throw new InputError(inFileOrder(located));
}

/** What a model becomes with the rows of some files: see docs/update.md. Nothing is written. */
export function updatedModel(old: LoadedModel, options: { add: readonly string[]; last?: number }): UpdatedModel {
  const reader = new SourceReader();
  const { problems, warnings } = reader;
  const { input, spec } = old;
  const was = spec.years.last;
  const context: RowContext = { model: input, changes: [], warnings };
  const added: NewRows = new Map();
  const add = (table: TableName, rows: PlacedRow[]): void => {
    if (rows.length > 0) added.set(table, [...(added.get(table) ?? []), ...rows]);
  };
  for (const source of readNewTables(options.add, spec, reader)) {
    const isLate = ({ row }: { row: PlacedRow['row'] }): boolean =>
      !isInput(source.table) && Number(row.year) > (options.last ?? Infinity);
    for (const { line } of source.rows.filter(isLate))
      warnings.push({ file: source.file, line, message: `is after ${options.last}, so it is left out.` });
    context.changes.push({ what: source.file, change: `read as ${source.table}` });
    add(source.table, completedRows({ ...source, rows: source.rows.filter((row) => !isLate(row)) }, context));
  }
  if (problems.length > 0) throw new InputError(inFileOrder(problems));
  if (added.size === 0) throw new InputError([...inFileOrder(warnings), { message: 'There is no row to add.' }]);

  const last = options.last ?? lastYearOf(added, was);
  for (const [table, rows] of added) describeRows(table, rows, context);
  const carryOn = (table: TableName, rows: PlacedRow['row'][], change: string): void => {
    const names = [...new Set(rows.map(({ fleet, name }) => fleet ?? name))];
    if (names.length > 0) context.changes.push({ what: `data.${table}`, change: `${names.join(', ')}: ${change}` });
    add(
      table,
      rows.map((row) => ({ row, placeOf: () => ({}) })),
    );
  };
  const inherited = oldRows(input, 'series').map((row) => ({ row, placeOf: () => ({}) }));
  const series = plain(withRevisions('series', inherited, added.get('series') ?? []));
  carryOn('series', heldSeries(series, last, context), `held at the latest value to ${last}`);
  carryOn('catches', continuedClosures(plain(added.get('catches')), last, context), `still closed to ${last}`);

  const model = carriedForward(input, {
    last,
    revisedSpans: new Set([...added.values()].flatMap((rows) => rows.map(({ row }) => row.span))),
    hasRecaptures: plain(added.get('tagRecaptures')).some(({ year }) => Number(year) > was),
    leave: (path, message) => warnings.push({ path: [...path], message }),
  });
  validate(old, model, added);
  const changes = [...context.changes];
  const overlay = difference({ ...input, data: undefined }, model, changes) ?? {};
  const rows = new Map([...added].map(([table, placed]) => [table, plain(placed)]));
  return { last, overlay, rows, changes, warnings: inFileOrder(warnings) };
}
