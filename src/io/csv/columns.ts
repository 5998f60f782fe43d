import { z } from 'zod';
import { suggest } from '../../spec/problems.js';
import { isAtAge, rows, type Tables } from '../../spec/tables.js';
import { allows, bareName, choicesAmong, formsOf } from '../yaml/forms.js';
import { columnName } from './write.js';

export type TableName = keyof Tables;

export const tableNames = Object.keys(rows) as TableName[];

export interface Column {
  /** The key of a row that it fills. */
  key: string;
  numeric: boolean;
  required?: boolean;
  choices?: unknown[];
  /** The lower edge, for a column of counts in a wide table. */
  bin?: number;
  /** Whether the heading of such a column says that it holds all older fish too. */
  plus?: boolean;
  boolean?: boolean;
}

export const isComposition = (table: TableName): boolean => 'counts' in rows[table].shape;

export const hasBins = (table: TableName): boolean => isComposition(table) && table !== 'stockCompositions';

/** What a composition's bins are called in a header. */
export const binWord = (table: TableName): string => table.replace('Compositions', '');

/** The columns that stand for a composition's lists, with the other names that they go by. */
const compositionColumns: [Column, string[]][] = [
  [{ key: 'sample', numeric: false }, []],
  [{ key: 'group', numeric: false }, ['sex', 'stock']],
  [{ key: 'bin', numeric: true }, []],
  [{ key: 'count', numeric: true }, ['proportion', 'frequency', 'value']],
];

/** A table's columns, by their bare names. */
export function columnsOf(table: TableName): Map<string, Column> {
  const columns = new Map<string, Column>();
  for (const [key, schema] of Object.entries<z.ZodType>(rows[table].shape)) {
    const forms = formsOf(schema);
    if (allows(forms, 'array')) continue;
    const required = !z.safeParse(schema, undefined).success;
    columns.set(bareName(key), {
      key,
      numeric: allows(forms, 'number'),
      required,
      choices: choicesAmong(forms),
      boolean: allows(forms, 'boolean'),
    });
  }
  for (const [column, others] of isComposition(table) ? compositionColumns : []) {
    if (column.key === 'bin' && !hasBins(table)) continue;
    for (const name of [column.key, ...others, ...(column.key === 'bin' ? [binWord(table)] : [])])
      columns.set(name, column);
  }
  return columns;
}

/** `12`, `12.5`, `age 12`, `a12`, `20+`, and R's `X12` and `X20.`. */
const binHeading = /^(?:x|a|age|l|len|length|size|bin)?[\s_.]?(-?\d+(?:[.,]\d+)?(?:e[-+]\d+)?)\s?(?:\+|\.|plus)?$/i;

/** Notes, and the row names of R and pandas. */
const ignoredHeading =
  /^(#.*|notes?|comments?|remarks?|sources?|references?|x|x\.\d+|\.\.\.\d+|unnamed: ?\d+|row\.?names?)$/i;

export interface Heading {
  /** Absent if its cells are not read. */
  column?: Column;
  fault?: string;
}

/** What each cell of a header stands for. */
export function headingsOf(cells: string[], table: TableName): Heading[] {
  const columns = columnsOf(table);
  const names = [...new Set([...columns.values()].map(({ key }) => columnName(key)))];
  const seen = new Set<string>();
  return cells.map((cell) => {
    if (cell === '' || ignoredHeading.test(cell)) return {};
    const edge = hasBins(table) || isAtAge(table) ? binHeading.exec(cell)?.[1].replace(',', '.') : undefined;
    const column =
      edge === undefined
        ? columns.get(bareName(cell))
        : { key: `bin ${+edge}`, numeric: true, bin: +edge, plus: /(\+|\.|plus)$/i.test(cell) };
    if (!column) {
      return {
        fault: `"${cell}" is not a column of ${table}.${suggest(cell, names)} To have it ignored, start its name with #.`,
      };
    }
    if (seen.has(column.key)) return { fault: `"${cell}" is a second column for ${columnName(column.key)}. Keep one.` };
    seen.add(column.key);
    return { column };
  });
}
