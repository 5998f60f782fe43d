/** The sheets of an .xlsx workbook as text. This file and its libraries are loaded only when one is read. */
import { strFromU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import { parseCellRef, readXlsx, type Sheet } from 'hucre/xlsx';
import { InputError, type Problem } from '../../spec/problems.js';
import { limits } from '../limits.js';

export interface SheetText {
  name: string;
  hidden: boolean;
  /** A line for each row, with tabs between its cells. Empty if the sheet is. */
  text: string;
  warnings: Pick<Problem, 'line' | 'message'>[];
}

/** What stands for a formula that no spreadsheet has worked out. It is no number, so it is refused where it is read. */
const uncomputed = '= (a formula with no saved result: open and save the workbook)';

function unpacked(bytes: Uint8Array, file: string): Unzipped {
  let [size, parts] = [0, 0];
  return unzipSync(bytes, {
    filter({ originalSize }) {
      size += originalSize;
      if (size <= limits.workbookBytes && ++parts <= limits.workbookParts) return true;
      const limit = `${limits.workbookBytes / 2 ** 20} MB or ${limits.workbookParts} parts`;
      const message = `unpacks to more than ${limit}, which is the limit. Copy its tables into a new workbook.`;
      throw new InputError({ file, message });
    },
  });
}

/** A sheet is held as a full rectangle, so a few far cells could fill the memory. */
function refuseSprawl(parts: Unzipped, file: string): void {
  let cells = 0;
  for (const [name, part] of Object.entries(parts)) {
    if (!/\.xml$/i.test(name)) continue;
    let [rows, columns] = [0, 0];
    for (const [, reference] of strFromU8(part, true).matchAll(/\sr\s*=\s*["']([A-Za-z]+\d+)["']/g)) {
      const { row, col } = parseCellRef(reference);
      [rows, columns] = [Math.max(rows, row + 1), Math.max(columns, col + 1)];
    }
    cells += rows * columns;
    if (cells <= limits.cells) continue;
    const message = `has sheets that reach over more than ${limits.cells} cells, which is the limit: one has ${rows} rows and ${columns} columns. Delete the unused ones.`;
    throw new InputError({ file, message });
  }
}

function cellText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'a date' : value.toISOString().slice(0, 10);
  // A fourth decimal keeps a true number from being taken for text with a separator of thousands.
  if (typeof value === 'number') return String(value).replace(/^-?\d{1,3}\.\d{3}$/, '$&0');
  const text = String(value).normalize('NFC').replace(/\s+/g, ' ').replaceAll('\u200b', '').trim();
  return text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Merged text holds for each of its cells. A number holds for each of its rows, but is not spread over columns. */
function fillMerged({ rows, merges = [] }: Sheet): SheetText['warnings'] {
  let room = limits.cells;
  return merges.flatMap(({ startRow, startCol, endRow, endCol }) => {
    const value = rows[startRow]?.[startCol] ?? null;
    const isNumber = typeof value === 'number';
    for (const row of value === null ? [] : rows.slice(startRow, endRow + 1)) {
      if ((room -= Math.min(endCol + 1, row.length) - startCol) < 0) throw new Error('its merged cells overlap');
      row.fill(value, startCol, (isNumber ? startCol : endCol) + 1);
    }
    const isYear = isNumber && Number.isInteger(value) && value > 1800 && value < 2200;
    if (!isNumber || (isYear && endCol === startCol)) return [];
    const reading = endCol > startCol ? 'for the first of its columns alone' : 'in full for each of its rows';
    return { line: startRow + 1, message: `has the number ${value} in merged cells. It is read ${reading}.` };
  });
}

function sheetText(sheet: Sheet): SheetText {
  for (const [at, { formula, value }] of sheet.cells ?? []) {
    const [row, column] = at.split(',').map(Number);
    if (formula !== undefined && value === null) sheet.rows[row][column] = uncomputed;
  }
  const warnings = fillMerged(sheet);
  const width = sheet.rows.reduce((most, row) => Math.max(most, row.findLastIndex((cell) => cell !== null) + 1), 0);
  const lines = sheet.rows.map((row) => row.slice(0, width).map(cellText).join('\t'));
  const text = lines.slice(0, lines.findLastIndex((line) => line.trim() !== '') + 1).join('\n');
  return { name: sheet.name, hidden: Boolean(sheet.hidden || sheet.veryHidden), text, warnings };
}

/** Formulas give their saved results. */
export async function sheetsOf(bytes: Uint8Array, file: string): Promise<SheetText[]> {
  try {
    const parts = unpacked(bytes, file);
    refuseSprawl(parts, file);
    // Packed again, so that the library meets only sizes that were checked.
    return (await readXlsx(zipSync(parts, { level: 0 }))).sheets.map(sheetText);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message.slice(0, 120) : 'unknown';
    throw new InputError({
      file,
      message: `is damaged, or is no .xlsx workbook (${cause}). Open it in a spreadsheet, and save it as .xlsx.`,
    });
  }
}
