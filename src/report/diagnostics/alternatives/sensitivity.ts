import { markOf, statusInWords } from '../../../diagnostics/sensitivity/appraisal.js';
import type { Appraisal, SensitivityResult } from '../../../diagnostics/sensitivity/results.js';
import { headingOf, type Axes } from '../../axes.js';
import { figure, type Figure } from '../../figure/figure.js';
import { distinctPen, ink } from '../../figure/theme.js';
import { table, type Blocks } from '../../page/blocks.js';
import { counted, ratio, yearCell, type Cell } from '../../page/words.js';
import { trendPanel } from '../trends.js';
import { doubtCaption, markedName, measuresOf } from './measures.js';
import { tornadoFigure } from './tornado.js';

export const ratioCell = (value?: number): Cell => (value === undefined ? value : { text: ratio(value), value });

/** A row for each run. What all share is in the caption, and what they do not has a column. */
export function statusTable(
  runs: readonly Appraisal[],
  axes: Axes,
  { title, ground }: Record<'title' | 'ground', string>,
): Blocks {
  const measures = measuresOf(axes);
  const [benchmarks, years, limitYears] = (['benchmark', 'year', 'limitYear'] as const).map((key) => [
    ...new Set(runs.flatMap(({ headline }) => headline?.[key] ?? [])),
  ]);
  const dated = (name: 'spawningOutput' | 'ofl' | 'abc', own: unknown[]): string =>
    headingOf({ ...measures[name], label: `${measures[name].label}${own.length === 1 ? ` in ${own[0]}` : ''}` });
  return table({
    title,
    caption: `${ground} The status says whether the stock is overfished, or undergoing overfishing.${doubtCaption(runs)}`,
    rows: runs.map((run) => {
      const { headline } = run;
      return {
        Run: markedName(run),
        ...(benchmarks.length > 1 && { Benchmark: headline?.benchmark ?? '' }),
        ...(years.length > 1 && { Year: yearCell(headline?.year) }),
        [dated('spawningOutput', years)]: headline?.spawningOutput,
        [measures.minimumRatio.label]: ratioCell(headline?.minimumRatio),
        [measures.fRatio.label]: ratioCell(headline?.fRatio),
        Status: statusInWords(run) ?? '–',
        ...(limitYears.length > 1 && { 'Year of the limits': yearCell(headline?.limitYear) }),
        [dated('ofl', limitYears)]: headline?.ofl,
        [dated('abc', limitYears)]: headline?.abc,
      };
    }),
  });
}

/** More lines than this cannot be told apart. */
const mostLines = 14;

/** The first run in black, and those that end furthest from it. */
export function trendsFigure([base, ...others]: readonly Appraisal[], axes: Axes, title: string): Figure[] {
  const distance = ({ trends }: Appraisal): number =>
    Math.abs((trends?.spawningOutput.at(-1) ?? 0) - (base.trends?.spawningOutput.at(-1) ?? 0));
  const fitted = others.filter((run) => markOf(run) !== 'failed');
  const furthest = fitted.toSorted((first, second) => distance(second) - distance(first)).slice(0, mostLines);
  const lines = [base, ...fitted.filter((run) => furthest.includes(run))].flatMap((run, place) => {
    // The last of the distinct colours is the black of the first line.
    const pen =
      place === 0
        ? { colour: ink, width: 2.2 }
        : { ...distinctPen(place - 1 + Math.floor((place - 1) / 6)), width: 1.3 };
    return run.trends ? { label: markedName(run), ...pen, trends: run.trends } : [];
  });
  return figure({
    title,
    caption: `Each line is one fit.${fitted.length > mostLines ? ` The ${mostLines} that end furthest from the first are drawn.` : ''}`,
    legend: lines,
    panels: (['spawningOutput', 'fishingMortality'] as const).map((name) => trendPanel(name, lines, { axes })),
  });
}

export function sensitivityBlocks({ runs, skipped, benchmarks: ground }: SensitivityResult, axes: Axes): Blocks {
  return [
    `The base model was refitted in ${counted(runs.length - 1, 'other form')}.` +
      skipped.map(({ name, reason }) => ` "${name}" was skipped: ${reason}`).join(''),
    table({
      title: 'Sensitivity runs',
      rows: runs.flatMap(({ name, description }) =>
        description ? { Run: name, 'What differs from the base run': description } : [],
      ),
    }),
    statusTable(runs, axes, { title: 'Status and catch limits of the sensitivity runs', ground }),
    tornadoFigure(runs, axes, 'Tornado plot of the sensitivity runs'),
    trendsFigure(runs, axes, 'The sensitivity runs through time'),
  ];
}
