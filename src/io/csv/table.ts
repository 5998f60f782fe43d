import { InputError } from '../../spec/problems.js';
import { isAtAge } from '../../spec/tables.js';
import { bareName, spelling } from '../yaml/forms.js';
import { rowsAtAge } from './at-age.js';
import { byFleetOf, canBeByFleet, isFleetColumn, nameIn } from './by-fleet.js';
import { columnsOf, headingsOf, isComposition, type Column } from './columns.js';
import { compositionsOf } from './compositions.js';
import { gridOf, type Grid, type Line } from './grid.js';
import { withJoinedHeader } from './header-rows.js';
import { numberReader } from './numbers.js';
import type { TableOptions, TableRow } from './rows.js';
import { catchUnitChoices, catchUnitOf } from './units.js';
import { columnName, unguard } from './write.js';

const missing = /^(|NA|N\/A|#N\/A|<NA>|NaN|NULL|-|–|—|\.)$/i;

const flags = new Map(
  Object.entries({ true: true, t: true, yes: true, 1: true, false: false, f: false, no: false, 0: false }),
);

/** R's `write.table` gives its row names no cell in the header. */
function hasBareRowNames({ header, lines, delimiter }: Grid): boolean {
  const rising = lines.every(
    ({ cells }, place) => /^\d+$/.test(cells[0]) && (place === 0 || +cells[0] > +lines[place - 1].cells[0]),
  );
  const oneMore = lines.every(({ cells }) => cells.length === header.cells.length + 1 && cells.at(-1) !== '');
  return lines.length > 0 && rising && oneMore && (delimiter !== ',' || lines[0].cells[0] === '1');
}

/** The column of each cell, where it is read. */
function readHeader({ header, lines }: Grid, { file, table, mayLackUnit }: TableOptions): (Column | undefined)[] {
  const headings = headingsOf(header.cells, table);
  const given = new Set(headings.flatMap(({ column }) => (column?.bin === undefined ? column?.key : ['age', 'value'])));
  const needed = [...new Set(columnsOf(table).values())].filter(
    ({ key, required }) => required && !(mayLackUnit && key === 'unit'),
  );
  const absent = needed.filter(({ key }) => !given.has(key)).map(({ key }) => columnName(key));
  const faults = headings.flatMap(({ fault }) => fault ?? []);
  if (absent.length === needed.length) {
    throw new InputError({
      file,
      line: header.line,
      message: `has no header. A table of ${table} needs the columns ${absent.join(', ')}.`,
    });
  }
  const unexplained = absent.filter((name) => !faults.some((fault) => fault.includes(`Did you mean "${name}"`)));
  if (unexplained.length > 0)
    faults.push(`has no column for ${unexplained.join(', ')}. Add ${unexplained.length > 1 ? 'them' : 'one'}.`);
  header.cells.forEach((cell, place) => {
    const filled = cell === '' && place > 0 && lines.find(({ cells }) => cells[place]);
    if (filled)
      faults.push(
        `column ${place + 1} has no name, but line ${filled.line} has "${filled.cells[place]}" in it. Name it, or empty it.`,
      );
  });
  if (faults.length > 0) throw new InputError(faults.map((message) => ({ file, line: header.line, message })));
  return headings.map(({ column }) => column);
}

function widthFault({ cells }: Line, columns: (Column | undefined)[], delimiter: string): string | undefined {
  const [tooFew, tooMany] = [columns.slice(cells.length).some(Boolean), cells.slice(columns.length).some(Boolean)];
  if (!tooFew && !tooMany) return undefined;
  const remedy =
    tooMany && delimiter === ','
      ? 'A number or a name with a comma in it needs quotes.'
      : 'Write NA where a value is missing.';
  return `has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, and the header has ${columns.length}. ${remedy}`;
}

/** Whether a line without a year is one of the totals or notes that stand below a table. */
function isFootnote(cells: string[], year: number, names?: ReadonlySet<string>): boolean {
  const [first, ...others] = new Set(cells.filter((cell) => cell !== ''));
  if (year < 0 || /^-?[\d.,]+$/.test(cells[year] ?? '') || names?.has(first)) return false;
  const isNote = others.length === 0 && /^(\*|(notes?|sources?)\b)/i.test(first);
  return isNote || /^(grand )?(totals?|sum|mean|average):?$/i.test(first);
}

/** Each line as a record by the keys of its columns, without its missing values. */
function recordsOf(
  grid: Grid,
  columns: (Column | undefined)[],
  { file, table, names, problems, warnings }: TableOptions,
): TableRow[] {
  const mayBePlus = ({ key }: Column): boolean => key === 'bin' || (key === 'age' && isAtAge(table));
  const textOf = (cell: string, column: Column): string => (mayBePlus(column) ? cell.replace(/\s?\+$/, '') : cell);
  const numeric = grid.lines.flatMap(({ cells }) => cells.filter((_, place) => columns[place]?.numeric));
  const readNumber = numberReader(numeric, grid.delimiter);
  const year = columns.findIndex((column) => column?.key === 'year');
  return grid.lines.flatMap(({ line, cells }) => {
    if (cells.every((cell, place) => cell === grid.header.cells[place])) return [];
    if (isFootnote(cells, year, names)) {
      warnings.push({ file, line, message: 'is a total or a note, so it is left out.' });
      return [];
    }
    const misfit = widthFault({ line, cells }, columns, grid.delimiter);
    const faults = misfit ? [misfit] : [];
    const row: TableRow['row'] = {};
    const marks = new Set<string>();
    (misfit ? [] : columns).forEach((column, place) => {
      const cell = cells[place];
      if (column?.bin !== undefined && cell !== '' && missing.test(cell)) marks.add(cell);
      if (column && isFleetColumn(column.key) && cell !== '' && missing.test(cell))
        warnings.push({ file, line, message: `${column.key} is ${cell}, so it is left out.` });
      if (!column || (missing.test(cell) && (column.numeric || !names?.has(cell)))) return;
      if (column.key === 'age' && textOf(cell, column) !== cell) row.plusGroup = true;
      if (column.boolean) {
        if (flags.has(cell.toLowerCase())) row[column.key] ||= flags.get(cell.toLowerCase());
        else faults.push(`${columnName(column.key)} "${cell.slice(0, 70)}" is neither TRUE nor FALSE.`);
        return;
      }
      const value = column.numeric
        ? readNumber(textOf(cell, column))
        : (spelling(cell, column.choices ?? []) ?? unguard(cell));
      if (typeof value === 'object') faults.push(`${columnName(column.key)} "${cell.slice(0, 70)}" ${value.fault}`);
      else if (column.key === 'unit' && column.choices?.includes(value) === false && !catchUnitOf(cell))
        faults.push(
          `unit "${cell.slice(0, 70)}" is not known. The choices are ${column.choices.join(', ')}, ${catchUnitChoices}.`,
        );
      else row[column.key] = value;
    });
    if (
      marks.size > 0 &&
      isComposition(table) &&
      columns.some((column) => column?.bin !== undefined && column.key in row)
    ) {
      const message = `has ${[...marks].join(', ')} in a bin, which counts as no fish. Write 0 if there were none, or else mend or remove the sample.`;
      warnings.push({ file, line, message });
    }
    for (const message of faults) problems.push({ file, line, message });
    return faults.length > 0 || Object.keys(row).length === 0 ? [] : [{ line, row }];
  });
}

/** The cells of a table below its header, which is found by the table's columns and the model's fleets. */
export function tableGrid(text: string, { file, table, names, warnings }: TableOptions): Grid {
  const known = columnsOf(table);
  const isColumn = (cell: string): boolean => known.has(bareName(cell));
  const isFleet = (cell: string): boolean =>
    canBeByFleet(table) && cell.length < 80 && nameIn(cell, names) !== undefined;
  const grid = gridOf(text, { file, warnings, isColumn, isFleet });
  if (hasBareRowNames(grid)) grid.header.cells.unshift('');
  return withJoinedHeader(grid, isColumn, isFleet);
}

/** The rows of one of the model's tables, from a CSV file as a spreadsheet, R or a person saved it. */
export function parseTable(text: string, options: TableOptions): TableRow[] {
  const { file, table, warnings } = options;
  const grid = tableGrid(text, options);
  const byFleet = byFleetOf(grid, options);
  const columns = byFleet?.columns ?? readHeader(grid, options);
  if (grid.lines.length === 0) warnings.push({ file, line: grid.header.line, message: 'has a header, but no rows.' });
  const records = recordsOf(grid, columns, options);
  if (byFleet) return records.flatMap(byFleet.rowsOf);
  if (isComposition(table)) return compositionsOf(records, { ...options, columns, headerLine: grid.header.line });
  if (columns.some((column) => column?.bin !== undefined))
    return rowsAtAge(records, { ...options, columns, headerLine: grid.header.line });
  for (const { line, row } of records) {
    if (row.value === undefined) warnings.push({ file, line, message: 'has no value, so it is left out.' });
  }
  return records.filter(({ row }) => row.value !== undefined);
}
