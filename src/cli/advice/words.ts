/** Paragraphs that the commands of advice share. */
import type { CommitteeTable } from '../../advice/committee/tables.js';
import type { Projections, RebuildingRule } from '../../advice/index.js';
import { longestTimesInWords } from '../../advice/projection/rebuilding-words.js';
import { percent, spawningName } from '../../advice/reference-points/describe.js';
import type { WithVerdict } from '../../diagnostics/verdict/checks.js';
import { formatNumber, formatTable } from '../table.js';

export function tableText({ title, caption, rows }: CommitteeTable): string {
  const byColumn = <Cell>(cells: Cell[]): Record<string, Cell> =>
    Object.fromEntries(cells.map((cell, column) => [`column${column}`, cell]));
  const table = formatTable(
    rows.map((row) => byColumn(row.map(([, value]) => value))),
    { headings: byColumn(rows[0].map(([heading]) => heading[0].toUpperCase() + heading.slice(1))) },
  );
  return [title, table, caption].filter(Boolean).join('\n');
}

export function describeRebuilding({
  rebuilding,
  reference,
  definition,
  units,
  adviceVerdict,
}: WithVerdict<Projections>): string {
  const { from, by, needed, generationTime, earliestYear, constantF, constantCatch } = rebuilding;
  const highest = ({ outcome }: RebuildingRule, words: string): string =>
    ({ reached: words, unreachable: 'none, not even a closure', unbounded: 'any' })[outcome];
  const everyPool =
    reference.pools.length > 1 && definition.setBy === 'weakest' ? ' Each pool must reach its own part.' : '';
  const stock = adviceVerdict.sound ? 'The stock is' : 'In this fit, which is in doubt, the stock is';
  const earliest = earliestYear === undefined ? 'it never gets there' : `it gets there in ${earliestYear}`;
  const effort = `${formatNumber(constantF.value)} × recent effort (F ${formatNumber(constantF.fishingMortality)})`;
  const odds = rebuilding.probability ? ` in ${percent(rebuilding.probability)} of the runs` : '';
  return [
    `The target is the ${spawningName(units)} at ${reference.label}, ${formatNumber(reference.spawningOutput)}.${everyPool}`,
    needed ? `${stock} under it. With no fishing from ${from}, ${earliest}.` : `${stock} at or above it.`,
    `The highest constant F that meets it in ${by}${odds}: ${highest(constantF, effort)}.`,
    `The highest constant catch: ${highest(constantCatch, `${formatNumber(constantCatch.value)}, of ${constantCatch.counts}`)}.`,
    `A generation is ${generationTime.toFixed(1)} years.`,
    ...longestTimesInWords(rebuilding),
  ].join('\n');
}
