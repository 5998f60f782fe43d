/** A table as Word's own, with columns that fit their text and a heading row that repeats on every page. */
import { Paragraph, Table as WordTable, TableBorders, TableCell, TableRow, type IBorderOptions } from 'docx';
import { total } from '../../numerics/lists.js';
import { textWidth } from '../figure/text.js';
import { spansOf, type Table } from '../page/blocks.js';
import { entriesOf, headingParts, styleOf, textOf } from '../page/table.js';
import { textRuns } from './runs.js';
import { tableSize, textWidths } from './styles.js';

const padding = 70;

/** Parts a column of text from the numbers to its left. */
const gutter = 120;

/** A longer word, such as a hash or a parameter's path, is broken. */
const widestWord = 4400;

/** A column of phrases is not squeezed to a word a line. */
const narrowestPhrase = 1900;

/** Up to this many rows stay on one page. */
const shortTable = 28;

const widest = (texts: string[], size: number): number =>
  texts.reduce((most, text) => Math.max(most, 20 * textWidth(text, size)), 0);

/** Each column's width with every line broken that may be, and with none of its cells broken. */
function columnsOf(table: Table): { isNumber: boolean; followsNumber: boolean; least: number; whole: number }[] {
  const rows = entriesOf(table);
  return rows[0].map(([heading], column) => {
    const cells = rows.map((row) => row[column][1]);
    const [style, texts] = [styleOf(cells), cells.map(textOf)];
    const words = style === 'prose' ? texts.flatMap((text) => text.split(' ')) : texts;
    const followsNumber =
      style !== 'number' && column > 0 && styleOf(rows.map((row) => row[column - 1][1])) === 'number';
    const { name, unit = '' } = headingParts(heading);
    const [least, whole] = [
      Math.min(
        widestWord,
        Math.max(
          widest(words, tableSize),
          Math.min(narrowestPhrase, widest(texts, tableSize)),
          widest(heading.split(' '), 1.1 * tableSize),
        ),
      ),
      Math.max(widest(texts, tableSize), widest([name], 1.1 * tableSize), widest([unit], tableSize)),
    ].map((width) => width + 2 * padding + 30 + (followsNumber ? gutter : 0));
    return { isNumber: style === 'number', followsNumber, least, whole: Math.max(least, whole) };
  });
}

/** Whether it would need much smaller type on an upright page. */
export function isWide(table: Table): boolean {
  return total(columnsOf(table).map(({ least }) => least)) > 1.07 * textWidths.portrait;
}

const rule = (size: number): IBorderOptions => ({ style: 'single', size, color: '000000' });

export function wordTable(table: Table, room: number): WordTable {
  const [rows, columns] = [entriesOf(table), columnsOf(table)];
  const [least, whole] = (['least', 'whole'] as const).map((key) => total(columns.map((column) => column[key])));
  const widths = columns
    .map((column) => {
      if (least >= room) return (column.least * room) / least;
      if (whole <= room) return column.whole + Math.min(900, (room - whole) / columns.length);
      return column.least + ((column.whole - column.least) * (room - least)) / (whole - least);
    })
    .map(Math.floor);
  const margins = 2 * padding * columns.length;
  const size =
    least > room ? Math.max(10, Math.floor((2 * tableSize * (room - margins)) / (least - margins))) : undefined;

  const indentOf = (column: number): { left: number } | undefined =>
    columns[column].followsNumber ? { left: gutter } : undefined;
  const head = rows[0].map(([heading], column) => {
    const { name, unit } = headingParts(heading);
    const children = [...textRuns(name, { size }), ...textRuns(unit ? `\n${unit}` : '', { size, bold: false })];
    const alignment = columns[column].isNumber ? 'right' : undefined;
    return new TableCell({
      children: [new Paragraph({ style: 'TableHeading', alignment, indent: indentOf(column), children })],
      verticalAlign: 'bottom',
      borders: { bottom: rule(6) },
    });
  });
  const body = rows.map((row, place) => {
    const keepNext =
      (place < rows.length - 1 && (rows.length <= shortTable || place < 2 || place > rows.length - 4)) || undefined;
    const children = row.map(([, cell], column) => {
      const { isNumber } = columns[column];
      const paragraph = new Paragraph({
        style: isNumber ? 'TableNumber' : 'TableText',
        keepNext,
        indent: indentOf(column),
        children: textRuns(
          spansOf(textOf(cell))
            .map(({ text }) => text)
            .join(''),
          { size },
        ),
      });
      return new TableCell({ children: [paragraph] });
    });
    return new TableRow({ cantSplit: true, children });
  });
  return new WordTable({
    rows: [new TableRow({ tableHeader: true, cantSplit: true, children: head }), ...body],
    layout: 'fixed',
    width: { size: total(widths), type: 'dxa' },
    columnWidths: widths,
    margins: { left: padding, right: padding },
    borders: {
      ...TableBorders.NONE,
      top: rule(10),
      bottom: rule(10),
      insideHorizontal: { ...rule(2), color: 'D9DEE3' },
    },
  });
}
