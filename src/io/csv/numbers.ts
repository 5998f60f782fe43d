type Mark = '.' | ',';

/** A number with the given decimal mark, and perhaps a separator between thousands. */
const forms: Record<Mark, RegExp> = {
  '.': /^[-+]?((\d+|[1-9]\d{0,2}([,'’\s])\d{3}(\3\d{3})*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?$/,
  ',': /^[-+]?((\d+|[1-9]\d{0,2}([.'’\s])\d{3}(\3\d{3})*)(,\d*)?|,\d+)([eE][-+]?\d+)?$/,
};
const markNames = { '.': 'a decimal point', ',': 'a decimal comma' };

const withoutDress = (cell: string): string => cell.replace(/^[−–]/, '-').replace(/\s?%$/, '');

function valueOf(cell: string, mark: Mark): number | undefined {
  const text = withoutDress(cell);
  if (!forms[mark].test(text)) return undefined;
  const value = Number(text.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '').replace(',', '.'));
  return cell.endsWith('%') ? Number((value / 100).toPrecision(15)) : value;
}

/** The decimal mark of a table: that of most cells which can be read only one way. */
function markOf(cells: Iterable<string>): Mark | undefined {
  let [points, commas] = [0, 0];
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const text = withoutDress(cell);
    const [point, comma] = [forms['.'].test(text), forms[','].test(text)];
    if (point && !comma) points++;
    if (comma && !point) commas++;
  }
  return points + commas === 0 ? undefined : commas > points ? ',' : '.';
}

/** Reads a cell as a number, or says what is wrong with it. */
export type NumberReader = (cell: string) => number | { fault: string };

/**
 * The reader for a table, given all its numeric cells. `1,234` is read by the decimal mark of the other cells. Where
 * they show none, a comma-separated table has decimal points, and in any other the cell is ambiguous.
 */
export function numberReader(cells: Iterable<string>, delimiter: string): NumberReader {
  const mark = markOf(cells) ?? (delimiter === ',' ? '.' : undefined);
  return (cell) => {
    if (/^\d{1,15}$/.test(cell)) return Number(cell);
    const value = valueOf(cell, mark ?? '.');
    if (value !== undefined && mark !== undefined) return Number.isFinite(value) ? value : { fault: 'is too large.' };
    const other = valueOf(cell, mark === ',' ? '.' : ',');
    if (other === undefined) return { fault: 'is not a number. Write one, or NA if it is missing.' };
    if (mark !== undefined) {
      return {
        fault: `has ${markNames[mark === ',' ? '.' : ',']}, but most of the table has ${markNames[mark]}. Use one throughout.`,
      };
    }
    return other === value
      ? value
      : { fault: `could be ${value} or ${other}. Write it with no separator of thousands, or with a fourth decimal.` };
  };
}
