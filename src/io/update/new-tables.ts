/** Reads tables that come without a model file to say which they are. */
import { InputError, type Problem } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { isAtAge } from '../../spec/tables.js';
import { tableNames, type TableName } from '../csv/columns.js';
import type { TableRow } from '../csv/rows.js';
import { parseTable, tableGrid } from '../csv/table.js';
import { join } from '../files/paths.js';
import { findPath, kindOf, namesIn } from '../files/read.js';
import { namedInRows } from '../model/read.js';
import type { SourceReader } from '../model/sources.js';
import { tableTextsAt, type TableText } from '../model/table-files.js';
import { gather } from '../problem-list.js';
import { bareName } from '../yaml/forms.js';

export interface NewTable extends Pick<TableText, 'file' | 'name'> {
  table: TableName;
  rows: TableRow[];
}

interface Reading extends NewTable {
  problems: Problem[];
  warnings: Problem[];
  /** Its header, and the titles above that. */
  header: string;
  titles: string;
}

/** What people call the tables whose columns may be those of another. */
const catchWords = /(?<![a-z])(catch(es)?|landings?|discards?|bycatch|removals)(?![a-z]| per)/;
const indexWords = /(?<![a-z])(index|indices|indexes|cpue)/;
const words: Partial<Record<TableName, RegExp>> = {
  catches: catchWords,
  catchesAtAge: catchWords,
  effort: /(?<![a-z]|unit )effort/,
  indices: indexWords,
  indicesAtAge: indexWords,
  ageCompositions: /(?<![a-z]|at.)age/,
  lengthCompositions: /(?<![a-z])len/,
};

const isTableFile = (name: string): boolean => /\.(csv|tsv|xls[xm]?|ods)$/i.test(name) && !/^(\.|~\$)/.test(name);

/** The files that a path stands for: itself, or the tables and workbooks of a folder. */
function filesAt(given: string, warnings: Problem[]): string[] {
  const folder = findPath(given);
  if (folder === undefined || kindOf(folder) !== 'folder') return [given];
  const names = namesIn(folder);
  for (const name of names.filter(
    (name) => /\.(txt|dat)$/i.test(name) || (kindOf(join(folder, name)) === 'folder' && !name.startsWith('.')),
  ))
    warnings.push({ file: join(folder, name), message: 'is not read. If it holds new rows, name it after --add.' });
  if (!names.some(isTableFile)) throw new InputError({ file: folder, message: 'has no .csv, .tsv or .xlsx file.' });
  return names.filter(isTableFile).map((name) => join(folder, name));
}

/** The text as each table whose columns it has. For want of any, the faults of the likeliest are thrown. */
function readingsOf({ file, name, text }: TableText, names: ReadonlySet<string>, { data }: Spec): Reading[] {
  const refusals: { table: TableName; faults: Problem[] }[] = [];
  // Ages without their sample size must not pass for numbers at age.
  const isPossible = (table: TableName): boolean => !isAtAge(table) || data[table].length > 0 || /at.?age/i.test(name);
  const readings = tableNames.filter(isPossible).flatMap((table) => {
    const options = { file, table, names, mayLackUnit: true, problems: [], warnings: [] };
    const faults: Problem[] = [];
    const rows = gather(faults, () => parseTable(text, options));
    if (!rows) return (refusals.push({ table, faults }), []);
    const { header, titles } = tableGrid(text, { ...options, warnings: [] });
    const fleets = header.cells.filter((cell) => !names.has(cell));
    return { ...options, name, rows, header: fleets.join(' '), titles: titles.join(' ') };
  });
  const isNamed = ({ table }: { table: TableName }): boolean => words[table]?.test(name.toLowerCase()) ?? false;
  const isConfusable = ({ table }: Reading): boolean => table in words;
  const named = refusals.filter(isNamed);
  // A table of landings with a fault must not pass for an index.
  const isMistaken =
    named.length > 0 &&
    !readings.some(isNamed) &&
    readings.every(isConfusable) &&
    !readings.some(({ table }) => table.endsWith('Compositions'));
  if (readings.length > 0 && !isMistaken) return readings;
  const weight = ({ faults }: (typeof refusals)[number]): number =>
    faults.reduce(
      (sum, { message }) => sum + (message.startsWith('has no header') ? 1000 : message.split(',').length),
      0,
    );
  const [{ faults }] = (named.length > 0 ? named : refusals).sort((first, second) => weight(first) - weight(second));
  if (named.length > 0 || !faults[0].message.startsWith('has no header')) throw new InputError(faults);
  return [];
}

/** Of tables with the same columns: the one that the header, the name or a title speaks of, or that the fleets have. */
function likeliest(readings: Reading[], { data }: Spec): Reading {
  const says = (text: string, { table }: Reading): boolean => words[table]?.test(text.toLowerCase()) ?? false;
  const tests: ((reading: Reading) => boolean)[] = [
    (reading) => says(reading.header, reading),
    (reading) => says(reading.name, reading) || bareName(reading.name).includes(bareName(reading.table)),
    (reading) => says(reading.titles, reading),
    ({ table, rows }) => {
      const fleets = new Set(data[table].map((row: TableRow['row']) => row.fleet ?? row.name));
      return rows.every(({ row }) => fleets.has(row.fleet ?? row.name));
    },
  ];
  const left = tests.reduce((all, test) => (all.some(test) ? all.filter(test) : all), readings);
  if (left.length === 1) return left[0];
  throw new InputError({
    file: left[0].file,
    message: `could be ${left.map(({ table }) => table).join(' or ')}, which have the same columns. Put one of these words in its name.`,
  });
}

/** The tables in some files, workbooks and folders, each known by its columns. Faults go to the reader. */
export function readNewTables(paths: readonly string[], spec: Spec, reader: SourceReader): NewTable[] {
  const { problems, warnings } = reader;
  const names = new Set(namedInRows.flatMap((key) => Object.keys(spec[key] ?? {})));
  const attempt = <Item>(action: () => Item[]): Item[] => gather(problems, action) ?? [];
  const files = paths.flatMap((path) => attempt(() => filesAt(path, warnings)));
  const texts = files.flatMap((file) => attempt(() => tableTextsAt(file, reader)));
  return [...new Map(texts.map((text) => [text.file, text])).values()].flatMap((text) =>
    attempt(() => {
      const readings = readingsOf(text, names, spec);
      if (readings.length === 0) {
        const message = 'has the columns of no table, such as fleet, year and value';
        if (paths.includes(text.file)) throw new InputError({ file: text.file, message: `${message}.` });
        warnings.push({ file: text.file, message: `${message}, so it is left out.` });
        return [];
      }
      const reading = likeliest(readings, spec);
      problems.push(...reading.problems);
      warnings.push(...text.warnings, ...reading.warnings);
      return [reading];
    }),
  );
}
