/** Numbers and names as a reader should see them. */
import { columnName } from '../../io/csv/write.js';

/** A number is rounded for reading and aligned right, and saved whole. */
export type Cell = string | number | null | undefined | { text: string; value: number };

/** `10¹²` */
export function powerOfTen(exponent: number): string {
  return `10${[...String(exponent)].map((digit) => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)])).join('')}`;
}

/** With a true minus sign, and commas between thousands. */
export function typeset(digits: string): string {
  return digits.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')).replace('-', '−');
}

/** A number to a few significant digits. A missing one is a dash. */
export function rounded(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined || Number.isNaN(value)) return '–';
  const size = Math.abs(value);
  if (size === Infinity) return value > 0 ? '∞' : '−∞';
  if (size >= 1e8 || (size < 1e-4 && size > 0)) {
    const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
    return `${typeset(mantissa)} × ${powerOfTen(Number(exponent))}`;
  }
  return typeset(Number.isInteger(value) || size >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits));
}

/** Without the zeros that `rounded` may end in, for a number that was chosen and not estimated. */
export function plain(value: number | undefined, digits = 4): string {
  return rounded(value, digits).replace(/(\.\d*?[1-9])0+\b|\.0+\b/, '$1');
}

/** A ratio that is judged against 1, with digits enough to show on which side it lies. */
export function ratio(value: number | undefined): string {
  let digits = 3;
  while (value !== undefined && value !== 1 && digits < 6 && Number(value.toPrecision(digits)) === 1) digits++;
  return rounded(value, digits);
}

/** A cell with a fixed count of decimals, as suits an objective. */
export function decimals(value: number | null | undefined, count = 2): Cell {
  if (value === null || value === undefined || !(Math.abs(value) < 1e9)) return value;
  return { text: typeset(value.toFixed(count).replace(/^-(?=[0.]*$)/, '')), value };
}

/** A cell for a year, which takes no comma. */
export function yearCell(year: number | null | undefined): Cell {
  return year === null || year === undefined ? undefined : { text: String(year), value: year };
}

export function percent(share: number | undefined): string {
  return share === undefined ? '–' : `${plain(100 * share, 3)}%`;
}

export function yesNo(answer: boolean): string {
  return answer ? 'yes' : 'no';
}

export function yearSpan({ from, to }: { from: number; to: number }): string {
  return from === to ? String(from) : `${from}–${to}`;
}

/** `3 fleets` */
export function counted(count: number, noun: string): string {
  return `${rounded(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `deadDiscards` as `Dead discards`. */
export function spelt(key: string): string {
  return capitalised(columnName(key).replaceAll('_', ' '));
}

/** The parts that are present, with commas between. */
export function joined(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(', ');
}

/** `Kobe plot` as `kobe-plot`. */
export function slugOf(title: string): string {
  return (title.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-').slice(0, 100);
}

/** `a, b and c` */
export function listed(parts: readonly string[]): string {
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join('');
}
