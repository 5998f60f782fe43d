import { formatCsv } from '../../io/csv/write.js';
import type { Table } from './blocks.js';
import { markup, type Markup } from './markup.js';
import { rounded, type Cell } from './words.js';

export function entriesOf({ rows }: Table): [string, Cell][][] {
  return rows.map((row) => (Array.isArray(row) ? row : Object.entries(row)));
}

export function textOf(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return typeof cell === 'object' && cell !== null ? cell.text : rounded(cell);
}

/** A long name, such as a parameter's path, may break after its dots and underscores. */
function piecesOf(text: string): string[] {
  return text.length > 24 ? text.split(/(?<=[._])(?=\p{L})/u) : [text];
}

function breakable(text: string): Markup {
  return markup`${piecesOf(text).map((piece, place) => (place === 0 ? piece : markup`<wbr>${piece}`))}`;
}

/** A unit in brackets goes on a line of its own. */
export function headingParts(heading: string): { name: string; unit?: string } {
  const [, name, unit] = /^(.+?) (\(.+\))$/.exec(heading) ?? [heading, heading];
  return { name, unit };
}

function headingMarkup(heading: string): Markup {
  const { name, unit } = headingParts(heading);
  return markup`${breakable(name)}${unit && markup` <small>${unit}</small>`}`;
}

/** Numbers go to the right, and a column of short labels is not wrapped. */
export function styleOf(column: Cell[]): 'number' | 'label' | 'prose' {
  if (column.every((cell) => typeof cell !== 'string')) return 'number';
  return column.every((cell) => textOf(cell).length <= 16) ? 'label' : 'prose';
}

export function tableMarkup(table: Table): Markup {
  const rows = entriesOf(table);
  const styles = rows[0].map((_, column) => styleOf(rows.map((row) => row[column][1])));
  const cell = (tag: string, content: Markup, column: number): Markup =>
    markup`<${tag}${styles[column] !== 'prose' && markup` class="${styles[column]}"`}>${content}</${tag}>`;
  const head = rows[0].map(([heading], column) => cell('th', headingMarkup(heading), column));
  const body = rows.map(
    (row) => markup`<tr>${row.map(([, value], column) => cell('td', breakable(textOf(value)), column))}</tr>`,
  );
  return markup`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** The headings go in as a row of text, since they may repeat, and are not keys to be respelt. */
export function tableCsv(table: Table): string {
  const rows = entriesOf(table);
  const values = rows.map((row) => row.map(([, cell]) => (typeof cell === 'object' ? cell?.value : cell)));
  return formatCsv([rows[0].map(([heading]) => heading), ...values]).replace(/^.*\n/, '');
}
