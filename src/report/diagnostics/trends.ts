import type { TrendName, Trends } from '../../diagnostics/results.js';
import { trendTitle, type Axes } from '../axes.js';
import { yearAxis } from '../figure/axis.js';
import type { Panel } from '../figure/figure.js';
import { seriesPanel, type Series } from '../figure/series.js';

/** One fit's line in a figure of several. */
export type TrendLine = Omit<Series, 'points'> & { trends: Trends };

/** A quantity of several fits through time, the first on top. */
export function trendPanel(
  name: TrendName,
  lines: readonly TrendLine[],
  { axes, from = -Infinity, note }: { axes: Axes; from?: number; note?: string },
): Panel {
  const series = lines.map(({ trends, ...line }) => ({
    ...line,
    points: trends.years.flatMap((x, place) => (x >= from ? { x, y: trends[name][place] } : [])),
  }));
  return seriesPanel({ title: trendTitle(name, axes), note, x: yearAxis, y: axes[name], series: series.toReversed() });
}
