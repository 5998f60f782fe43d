import { total } from '../../numerics/lists.js';

/** `spawningOutput` as a column: `spawning_output`. */
export function columnName(key: string): string {
  return /^[a-z][a-zA-Z\d]*$/.test(key) ? key.replace(/(?<![A-Z])[A-Z]/g, '_$&').toLowerCase() : key;
}

/** Text that a spreadsheet would run as a formula, or that starts with the apostrophe that guards such text. */
const formulaLike = /^'*[\s]*[=+\-@]|^'*[\t\r]/;

/** Undoes the apostrophe that `formatCsv` puts before text that looks like a formula. */
export function unguard(text: string): string {
  return text.startsWith("'") && formulaLike.test(text) ? text.slice(1) : text;
}

function formatCell(value: unknown): string {
  if (value === undefined || value === null) return '';
  // These are the digits that `String` gives, in two thirds of the time.
  if (Number.isFinite(value)) return JSON.stringify(value);
  if (typeof value === 'number') return Number.isNaN(value) ? '' : String(value).replace('Infinity', 'Inf');
  if (typeof value === 'boolean') return value ? 'TRUE' : 'FALSE';
  const plain = String(value);
  const text = formulaLike.test(plain) ? `'${plain}` : plain;
  return /[",;\t\r\n#]|^\s|\s$|^NA$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The keys of all rows, in order of first appearance. */
export function keysOf(rows: Iterable<object>): string[] {
  const keys = new Set<string>();
  for (const row of rows) for (const key in row) keys.add(key);
  return [...keys];
}

/** A table's text, in pieces of some thousand lines. */
function* piecesOf(rows: Iterable<object>, keys: readonly string[], missing: string): Generator<string> {
  let lines = [keys.map((key) => formatCell(columnName(key))).join(',')];
  // Most cells of a long table repeat the one above them, and keep its text.
  const above: unknown[] = keys.map(() => undefined);
  const cells = keys.map(() => missing);
  for (const row of rows) {
    if (lines.length === 4096) {
      yield `${lines.join('\n')}\n`;
      lines = [];
    }
    for (let column = 0; column < keys.length; column++) {
      const value = (row as Record<string, unknown>)[keys[column]];
      if (value !== above[column]) cells[column] = formatCell(value) || missing;
      above[column] = value;
    }
    lines.push(cells.join(','));
  }
  yield `${lines.join('\n')}\n`;
}

/**
 * A table for R or a spreadsheet. Numbers keep every digit, and a missing one or NaN is `missing`. Text that
 * would run as a formula gets an apostrophe before it. `keys` chooses and orders the columns.
 */
export function formatCsv(rows: readonly object[], keys: readonly string[] = keysOf(rows), missing = ''): string {
  return [...piecesOf(rows, keys, missing)].join('');
}

/** The same in UTF-8. Rows are read one at a time, and the text may be longer than a string can be. */
export function encodeCsv(rows: Iterable<object>, keys: readonly string[]): Uint8Array {
  const encoder = new TextEncoder();
  const pieces = Array.from(piecesOf(rows, keys, ''), (text) => encoder.encode(text));
  const bytes = new Uint8Array(total(pieces.map(({ length }) => length)));
  let end = 0;
  for (const piece of pieces) bytes.set(piece, (end += piece.length) - piece.length);
  return bytes;
}
