import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../spec/problems.js';
import { unguard } from './write.js';

const keyOf = (column: string): string => column.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

/** Reads back a table that `formatCsv` wrote. Keys are in camel case again, and every cell is text. */
export function parseResultsCsv(text: string, file: string): Record<string, string>[] {
  try {
    const [header = [], ...lines] = parse(text, { skip_empty_lines: true });
    const keys = header.map((column) => keyOf(unguard(column)));
    return lines.map((cells) => Object.fromEntries(keys.map((key, place) => [key, unguard(cells[place])])));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError({ file, line: Number(error.lines), message: 'was cut short or edited. Write it again.' });
  }
}
