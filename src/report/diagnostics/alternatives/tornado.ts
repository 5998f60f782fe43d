import { ruleX } from '@observablehq/plot';
import type { Appraisal } from '../../../diagnostics/sensitivity/results.js';
import type { Axes } from '../../axes.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { ink } from '../../figure/theme.js';
import { rounded } from '../../page/words.js';
import {
  barHeight,
  barKeys,
  barMarks,
  barAxis,
  limitMark,
  yearOf,
  markedName,
  measureNames,
  measuresOf,
  signedPercent,
  type MeasureName,
} from './measures.js';

/** So many bars fit a page. The table has every run. */
const mostBars = 40;

function tornadoPanel([base, ...others]: readonly Appraisal[], measure: MeasureName, axes: Axes): Panel | undefined {
  const from = base.headline?.[measure];
  if (from === undefined) return undefined;
  const year = yearOf(measure, base);
  const bars = others
    .flatMap((run) => {
      const to = run.headline?.[measure];
      if (to === undefined) return [];
      const name = markedName(run) + (yearOf(measure, run) === year ? '' : `, in ${yearOf(measure, run)}`);
      return { name, from, to, label: signedPercent(to / from - 1), isSound: run.doubts.length === 0 };
    })
    .sort((first, second) => Math.abs(second.to - from) - Math.abs(first.to - from))
    .slice(0, mostBars);
  const axis = measuresOf(axes)[measure];
  const values = [from, ...bars.map(({ to }) => to)];
  return {
    title: measure === 'fRatio' ? axis.label : `${axis.label} in ${year}`,
    note: `${rounded(from)} in the base run`,
    x: barAxis(axis, values),
    y: { label: 'Run', kind: 'names', domain: bars.map(({ name }) => name) },
    height: barHeight * bars.length + 6,
    marks: [limitMark(measure, values), ...barMarks(bars), ruleX([from], { stroke: ink })],
    rows: bars.map(({ name, to }) => ({ run: name, value: to, base: from })),
    unit: axis.unit ?? '',
  };
}

/** How far each run is from the first, the furthest at the top. */
export function tornadoFigure(runs: readonly Appraisal[], axes: Axes, title: string): Figure[] {
  const hasAbc = runs.some(({ headline }) => headline && headline.abc !== headline.ofl);
  return figure({
    title,
    caption:
      `Each bar runs from the base run's value, the solid line, to that of another run. Status and limits stand on ${runs[0].headline?.benchmark}, unless the table names another benchmark. Any dashed line is the limit of 1.` +
      (runs.length > mostBars + 1 ? ` The ${mostBars} largest changes are drawn.` : ''),
    columns: 1,
    legend: barKeys(runs),
    panels: measureNames.map((measure) => (hasAbc || measure !== 'abc') && tornadoPanel(runs, measure, axes)),
  });
}
