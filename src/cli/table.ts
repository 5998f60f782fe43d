import { columnName, keysOf } from '../io/csv/write.js';

/** A number to a few significant digits. Whole numbers such as years keep theirs, and a missing one is a dash. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === undefined || value === null || Number.isNaN(value)) return '-';
  const size = Math.abs(value);
  if (size === 0 || size === Infinity) return String(value);
  if (size >= 1e9 || size < 1e-4) return value.toExponential(digits - 1).replace('e+', 'e');
  return Number.isInteger(value) || size >= 10 ** (digits - 1) ? value.toFixed(0) : value.toPrecision(digits);
}

/** Text with the characters that would steer a terminal made visible. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}

function formatCell(value: unknown, digits?: number): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' || value === undefined || value === null) return formatNumber(value, digits);
  return String(value).replace(/\s/g, ' ');
}

export interface TableOptions {
  /** The heading of each key to show, in order. Default: all keys, spelt out. */
  headings?: Record<string, string>;
  /** Significant digits. Default 4. */
  digits?: number;
}

/** Rows as aligned columns: numbers to the right, text to the left. */
export function formatTable(rows: readonly object[], { headings, digits }: TableOptions = {}): string {
  const columns = (headings ? Object.keys(headings) : keysOf(rows)).map((key) => {
    const values = rows.map((row) => (row as Record<string, unknown>)[key]);
    const heading = headings?.[key] ?? columnName(key).replaceAll('_', ' ');
    const cells = [heading, ...values.map((value) => formatCell(value, digits))];
    const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), 0);
    const numeric = cells.slice(1).every((cell) => /^(-$|-?\.?\d|-?Infinity)/.test(cell));
    return cells.map((cell) => (numeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lineOf = (line: number): string => columns.map((cells) => cells[line]).join('  ');
  return Array.from({ length: rows.length + 1 }, (_, line) => lineOf(line).trimEnd()).join('\n');
}
