/** The commonest panel: named lines, each perhaps with an interval, and levels to judge them against. */
import { areaY, dot, line, ruleX, ruleY, type Markish } from '@observablehq/plot';
import { covering, type Axis } from './axis.js';
import type { Panel } from './figure.js';
import { bandOpacity, type Key } from './legend.js';
import { blue, distinctPen, type Pen } from './theme.js';

export interface Point {
  x: number;
  /** A missing value leaves a gap. */
  y: number | null | undefined;
  lower?: number;
  upper?: number;
}

/** It is its own key in a legend. */
export interface Series extends Key {
  points: Point[];
  width?: number;
  /** Whether a line ends in a dot. */
  endDot?: boolean;
}

/** A reference line right across a panel. */
export interface Level extends Key {
  value: number;
}

export interface SeriesPanel extends Omit<Panel, 'marks' | 'rows'> {
  series: Series[];
  /** On the y axis. */
  levels?: Level[];
  /** On the x axis. */
  markers?: Level[];
  /** What lies behind the series. */
  backdrop?: Markish[];
}

/** Gives each of several items a line that can be told from the others. */
export function distinctSeries<Item>(
  items: readonly Item[],
  describe: (item: Item) => Omit<Series, keyof Pen>,
): Series[] {
  return items.map((item, place) => ({ ...distinctPen(place), ...describe(item) }));
}

/** The only series of a panel. */
export function soleSeries(points: Point[], label = 'Estimate'): Series[] {
  return [{ label, colour: blue, points }];
}

function intervalMark({ points, colour, symbol = 'line' }: Series): Markish {
  if (!points.some(({ upper }) => upper !== undefined)) return undefined;
  const ends = { x: 'x', y1: 'lower', y2: 'upper' };
  return symbol === 'line'
    ? areaY(points, { ...ends, fill: colour, fillOpacity: bandOpacity })
    : ruleX(points, { ...ends, stroke: colour, strokeOpacity: 0.45 });
}

function seriesMarks(series: Series): Markish {
  const { label, colour, dash, symbol = 'line', width = 1.8, radius = 2.4, endDot } = series;
  const points = series.points.map(({ x, y, lower, upper }) => ({ series: label, x, y, lower, upper }));
  const place = { x: 'x', y: 'y' };
  if (symbol === 'ring') return dot(points, { ...place, r: radius, stroke: colour, strokeWidth: 0.9 });
  return [
    symbol === 'line' ? line(points, { ...place, stroke: colour, strokeWidth: width, strokeDasharray: dash }) : null,
    symbol === 'dot' || endDot || points.length === 1
      ? dot(endDot ? points.slice(-1) : points, { ...place, r: radius, fill: colour })
      : null,
  ];
}

/** Intervals may reach this many times the largest value before they are cut off, so as not to flatten the lines. */
const widestInterval = 2.5;

function boundedAxis(y: Axis, series: Series[], levels: Level[]): Axis {
  const points = series.flatMap((each) => each.points);
  const values = [...points.map((point) => point.y ?? NaN), ...levels.map(({ value }) => value)].filter(
    Number.isFinite,
  );
  if (y.kind === 'log') return covering(y, values);
  if (y.domain || (y.kind ?? 'amount') !== 'amount') return y;
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return points.some(({ upper }) => upper) ? y : { ...y, domain: [0, 1] };
  const limit = widestInterval * largest;
  if (!points.some(({ lower = 0, upper = 0 }) => upper > limit || lower < -limit)) return y;
  return { ...y, domain: [values.some((value) => value < 0) ? -limit : 0, limit] };
}

function keyOf({ label, column }: Axis): string {
  return column ?? (label.toLowerCase().match(/[a-z\d]+/g) ?? ['x']).join('_');
}

export function seriesPanel({ series, levels = [], markers = [], backdrop = [], ...panel }: SeriesPanel): Panel {
  const pen = ({ colour, dash }: Pen): object => ({ stroke: colour, strokeDasharray: dash, strokeWidth: 1.2 });
  const xKey = keyOf(panel.x);
  const rows = series.flatMap(({ label, points }) =>
    points.flatMap(({ x, y, lower, upper }) =>
      Number.isFinite(y) ? { series: label, [xKey]: x, value: y, lower, upper } : [],
    ),
  );
  const references = [
    ...levels.map(({ label, value }) => ({ series: label, value })),
    ...markers.map(({ label, value }) => ({ series: label, [xKey]: value })),
  ];
  return {
    ...panel,
    x:
      panel.x.kind === 'whole'
        ? covering(
            panel.x,
            series.flatMap(({ points }) => points.map(({ x }) => x)),
          )
        : panel.x,
    y: boundedAxis(panel.y, series, levels),
    marks: [
      ...backdrop,
      ...series.map(intervalMark),
      ...levels.map((level) => ruleY([level.value], pen(level))),
      ...markers.map((marker) => ruleX([marker.value], pen(marker))),
      ...series.map(seriesMarks),
    ],
    rows: rows.length > 0 ? [...rows, ...references] : [],
  };
}
