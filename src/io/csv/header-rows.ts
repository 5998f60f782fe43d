import { bareName } from '../yaml/forms.js';
import type { Grid, Line } from './grid.js';

const isYear = (cell = ''): boolean => bareName(cell) === 'year';
const isNumeral = (cell: string): boolean => /^[-+]?[\d.,]+\+?$/.test(cell);

/** One heading from the two cells above a column. A bin or a column's own name needs nothing from above it. */
function joined(
  upper: string,
  lower: string,
  isColumn: (cell: string) => boolean,
  isFleet: (cell: string) => boolean,
): string {
  if (upper === '' || lower === '' || upper === lower) return upper || lower;
  if (isNumeral(lower) || (isColumn(lower) && !isFleet(upper) && !/^(value|sd|cv)$/i.test(lower))) return lower;
  return isYear(upper) ? upper : `${upper} ${lower}`;
}

/**
 * Makes one header of two rows, as under merged cells: fleets above `value` and `cv`, `Landings (lb)` above fleets,
 * `Age` above bins, or units below fleets. Saved as text, a merged cell is followed by empty ones.
 */
export function withJoinedHeader(
  grid: Grid,
  isColumn: (cell: string) => boolean,
  isFleet: (cell: string) => boolean,
): Grid {
  const { header, above, lines } = grid;
  const [below] = lines;
  const year = header.cells.findIndex(isYear);
  const filled = ({ cells }: Line): string[] => cells.filter((cell) => cell !== '');
  const isSecondRow =
    below?.line === header.line + 1 &&
    year >= 0 &&
    (below.cells[year] === '' || isYear(below.cells[year])) &&
    below.cells.some((cell, place) => cell !== '' && cell !== header.cells[place]) &&
    (!filled(below).some(isNumeral) ||
      header.cells.some((cell) => /^(ages?|lengths?|sizes?|bins?)\b(?!.*\d)/i.test(cell)));
  // A row above is a title, unless it names the year's column, or leaves that empty and spans the fleets.
  const isFirstRow =
    above !== undefined &&
    (above.cells.some(isYear) ||
      (year >= 0 &&
        !above.cells[year] &&
        filled(above).some((cell) => isFleet(cell) || /landings|discards/i.test(cell))));
  const [upper, lower] = isSecondRow ? [header, below] : isFirstRow ? [above, header] : [];
  if (!upper || !lower) return grid;
  let spanning = '';
  const cells = Array.from({ length: Math.max(upper.cells.length, lower.cells.length) }, (_, place) => {
    const [top = '', bottom = ''] = [upper.cells[place], lower.cells[place]];
    if (top !== '' || bottom === '') spanning = isYear(top) || bottom === '' ? '' : top;
    return joined(top || spanning, bottom, isColumn, isFleet);
  });
  const titles = isSecondRow ? grid.titles : grid.titles.slice(0, -1);
  return { ...grid, titles, header: { line: header.line, cells }, lines: isSecondRow ? lines.slice(1) : lines };
}
