import { InputError } from '../../spec/problems.js';
import { bareName, spelling } from '../yaml/forms.js';
import { columnsOf, headingsOf, isComposition, type Column } from './columns.js';
import { compositionsOf } from './compositions.js';
import { gridOf, type Grid, type Line } from './grid.js';
import { numberReader } from './numbers.js';
import type { TableOptions, TableRow } from './rows.js';
import { columnName, unguard } from './write.js';

const missing = /^(|NA|N\/A|#N\/A|<NA>|NaN|NULL|-|–|—|\.)$/i;

/** R's `write.table` gives its row names no cell in the header. */
function hasBareRowNames({ header, lines, delimiter }: Grid): boolean {
  const rising = lines.every(
    ({ cells }, place) => /^\d+$/.test(cells[0]) && (place === 0 || +cells[0] > +lines[place - 1].cells[0]),
  );
  const oneMore = lines.every(({ cells }) => cells.length === header.cells.length + 1 && cells.at(-1) !== '');
  return lines.length > 0 && rising && oneMore && (delimiter !== ',' || lines[0].cells[0] === '1');
}

/** The column of each cell, where it is read. */
function readHeader({ header, lines }: Grid, { file, table }: TableOptions): (Column | undefined)[] {
  const headings = headingsOf(header.cells, table);
  const given = new Set(headings.map(({ column }) => column?.key));
  const needed = [...new Set(columnsOf(table).values())].filter(({ required }) => required);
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

/** Each line as a record by the keys of its columns, without its missing values. */
function recordsOf(grid: Grid, columns: (Column | undefined)[], { file, names, problems }: TableOptions): TableRow[] {
  const textOf = (cell: string, column: Column): string => (column.key === 'bin' ? cell.replace(/\s?\+$/, '') : cell);
  const numeric = grid.lines.flatMap(({ cells }) => cells.filter((_, place) => columns[place]?.numeric));
  const readNumber = numberReader(numeric, grid.delimiter);
  return grid.lines.flatMap(({ line, cells }) => {
    if (cells.every((cell, place) => cell === grid.header.cells[place])) return [];
    const misfit = widthFault({ line, cells }, columns, grid.delimiter);
    const faults = misfit ? [misfit] : [];
    const row: TableRow['row'] = {};
    (misfit ? [] : columns).forEach((column, place) => {
      const cell = cells[place];
      if (!column || (missing.test(cell) && (column.numeric || !names?.has(cell)))) return;
      const value = column.numeric
        ? readNumber(textOf(cell, column))
        : (spelling(cell, column.choices ?? []) ?? unguard(cell));
      if (typeof value === 'object') faults.push(`${columnName(column.key)} "${cell.slice(0, 60)}" ${value.fault}`);
      else row[column.key] = value;
    });
    for (const message of faults) problems.push({ file, line, message });
    return faults.length > 0 || Object.keys(row).length === 0 ? [] : [{ line, row }];
  });
}

/** The rows of one of the model's tables, from a CSV file as a spreadsheet, R or a person saved it. */
export function parseTable(text: string, options: TableOptions): TableRow[] {
  const { file, table, warnings } = options;
  const known = columnsOf(table);
  const grid = gridOf(text, { file, warnings, isColumn: (cell) => known.has(bareName(cell)) });
  if (hasBareRowNames(grid)) grid.header.cells.unshift('');
  const columns = readHeader(grid, options);
  if (grid.lines.length === 0) warnings.push({ file, line: grid.header.line, message: 'has a header, but no rows.' });
  const records = recordsOf(grid, columns, options);
  if (isComposition(table)) return compositionsOf(records, { ...options, columns, headerLine: grid.header.line });
  for (const { line, row } of records) {
    if (row.value === undefined) warnings.push({ file, line, message: 'has no value, so it is left out.' });
  }
  return records.filter(({ row }) => row.value !== undefined);
}
