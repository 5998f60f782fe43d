import { CsvError, parse } from 'csv-parse/sync';
import { InputError, type Problem } from '../../spec/problems.js';
import { limits } from '../limits.js';

export interface Line {
  /** Counted from 1. */
  line: number;
  cells: string[];
}

/** The cells of a table, from its header down, without its empty rows and comments. */
export interface Grid {
  delimiter: string;
  /** The lines of text above the header, and the cells of the one right above it. */
  titles: string[];
  above?: Line;
  header: Line;
  lines: Line[];
}

export interface GridOptions {
  file: string;
  /** Whether a cell could be the name of a column, by which the header is found. */
  isColumn(cell: string): boolean;
  /** Whether it names a fleet, as the header of a table with a column for each does. */
  isFleet(cell: string): boolean;
  warnings: Problem[];
}

const delimiters = [',', ';', '\t', '|', ' '];
const mostTitleLines = 100;

/** A spreadsheet's `#N/A` or `#REF!` starts no comment. */
const isComment = (text: string): boolean => /^\s*#(?!N\/A|[A-Z/\d]+[!?])/.test(text);

/** The line and the delimiter that give the most names of columns. A line of comment counts only for want of another. */
function findHeader(texts: string[], { isColumn, isFleet }: GridOptions): { start: number; delimiter: string } {
  const firstFilled = texts.findIndex((text) => text.trim() !== '');
  // Above a table with another delimiter, a line with spaces is a title.
  const isSeparated = texts
    .slice(0, mostTitleLines)
    .some((text) => /(^|[,;\t|])"?year"?\s*[,;\t|]/i.test(text) && !isComment(text) && !/\w \w+ \w+ \w+ \w/.test(text));
  let best = { start: Math.max(0, firstFilled), delimiter: ',', score: 0 };
  texts.slice(0, mostTitleLines).forEach((text, start) => {
    for (const delimiter of delimiters) {
      const cells = text.split(delimiter, limits.columns).map((cell) => cell.replace(/["#]/g, '').trim());
      const named = new Set(cells.filter(isColumn)).size;
      // Fleets count beside a column of years, and for less than one column, so that no row outdoes its header.
      const known = named + (named > 0 && cells.some((cell) => /^year$/i.test(cell)) && cells.some(isFleet) ? 0.5 : 0);
      const isSentence = delimiter === ' ' && (/[,;\t]/.test(text) || isSeparated);
      const unlikely = isComment(text) || isSentence;
      const score = unlikely ? known / (known + 1) : known;
      if (score > best.score) best = { start, delimiter, score };
    }
  });
  return best;
}

function splitLines(texts: string[], { file, delimiter }: { file: string; delimiter: string }): Line[] {
  const spaced =
    delimiter === ' '
      ? texts.map((text) => text.trim().replace(/("[^"]*")|\s+/g, (_, quoted) => quoted ?? ' '))
      : texts;
  // Splitting is far faster than the parser, and the same where nothing is quoted.
  if (!spaced.some((text) => text.includes('"'))) {
    return spaced.map((text, place) => ({ line: place + 1, cells: text.split(delimiter) }));
  }
  const lines: Line[] = [];
  let next = 1;
  try {
    parse(spaced.join('\n'), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter !== ' ' && delimiter !== '\t',
      on_record(cells: string[], { lines: last }) {
        lines.push({ line: next, cells });
        next = last + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError({
      file,
      line: next,
      message: 'has a quotation mark that is not closed, or text after a closing one.',
    });
  }
  return lines;
}

function refuseTooLarge(texts: string[], { file, delimiter }: { file: string; delimiter: string }): void {
  let cells = 0;
  texts.forEach((text, place) => {
    const count = text.split(delimiter, limits.columns + 1).length;
    cells += count;
    if (count <= limits.columns && cells <= limits.cells) return;
    const excess = count > limits.columns ? `${limits.columns} columns` : `${limits.cells} cells`;
    throw new InputError({
      file,
      line: place + 1,
      message: `has more than ${excess}, which is the limit for a table.`,
    });
  });
}

/** Splits a table into cells, whatever its delimiter and whatever stands above its header. */
export function gridOf(text: string, options: GridOptions): Grid {
  const { file, warnings } = options;
  const texts = text.split('\n', limits.lines + 1);
  if (texts.length > limits.lines)
    throw new InputError({ file, message: `has more than ${limits.lines} lines, which is the limit for a table.` });
  const { start, delimiter } = findHeader(texts, options);
  const widthOf = (line: string): number => line.split(delimiter, limits.columns).length;
  const width = widthOf(texts[start]);
  const looksLikeRow = (line: string): boolean =>
    widthOf(line) === width && line.split(delimiter).some((cell) => /^"?\d+"?$/.test(cell.trim()));
  const body = texts.map((line, place) => {
    if (place === start) return line.replace(/^\s*#/, '');
    if (place > start && !isComment(line)) return line;
    if (width > 2 && looksLikeRow(line)) {
      warnings.push({
        file,
        line: place + 1,
        message: `is left out, as it ${place < start ? 'stands above the header' : 'starts with #'}.`,
      });
    }
    return '';
  });
  refuseTooLarge(body, { file, delimiter });
  const [header, ...lines] = splitLines(body, { file, delimiter })
    .map(({ line, cells }) => ({ line, cells: cells.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  for (const { line, cells } of lines) {
    if (!cells.some((cell) => cell.includes('\n') && cell.split('\n').slice(1).some(looksLikeRow))) continue;
    throw new InputError({ file, line, message: 'has a quotation mark that takes in the rows below it. Close it.' });
  }
  if (!header) throw new InputError({ file, line: 1, message: 'is empty. A table needs at least its header.' });
  const cellsOf = (title: string): string[] =>
    title.split(delimiter, limits.columns).map((cell) => cell.replaceAll('"', '').trim());
  const titles = texts.slice(0, start).map((title) => [...new Set(cellsOf(title))].join(' '));
  const hasAbove =
    start > 0 && !isComment(texts[start - 1]) && widthOf(texts[start - 1]) === width && delimiter !== ' ';
  return {
    delimiter,
    titles,
    above: hasAbove ? { line: start, cells: cellsOf(texts[start - 1]) } : undefined,
    header,
    lines,
  };
}
