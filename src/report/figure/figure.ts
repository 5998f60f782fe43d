/** A figure as plain data: a grid of panels, each of Observable Plot's marks with the rows that they draw. */
import type { Markish, PlotOptions } from '@observablehq/plot';
import { formatCsv } from '../../io/csv/write.js';
import { range } from '../../numerics/lists.js';
import type { Axis } from './axis.js';
import { drawLegend, type Key } from './legend.js';
import { figureWidth, tallestFigure } from './theme.js';

export interface Panel {
  title?: string;
  /** In lighter type after the title. */
  note?: string;
  x: Axis;
  y: Axis;
  marks: Markish[];
  /** What is saved as CSV. */
  rows: readonly object[];
  /** Of the values in `rows`. Default: that of the y axis. Empty where the columns speak for themselves. */
  unit?: string;
  /** For what only this panel shows. */
  legend?: Key[];
  /** Of the area inside the axes, in place of the figure's. */
  height?: number;
  /** For a panel that is itself cut into facets. */
  facets?: Pick<PlotOptions, 'fx' | 'fy'>;
}

export interface Figure {
  kind: 'figure';
  title: string;
  caption: string;
  panels: Panel[];
  columns: number;
  /** Of the area inside each panel's axes. */
  height: number;
  legend: Key[];
  /** Its place among the parts of a figure that takes several pages, from 1. */
  part: number;
}

export interface FigureOptions extends Pick<Figure, 'title' | 'caption'> {
  /** Those that are absent or have no rows are left out. */
  panels: (Panel | false | undefined)[];
  /** The most that stand side by side. Default 2. */
  columns?: number;
  height?: number;
  legend?: (Key | false | undefined)[];
}

const heightByColumns = [260, 190, 120, 100];

/** About what a panel's title and axes add to its height, and to its width. */
const trim = 74;

/** Cuts rows of panels into the fewest parts that each fit a page, as evenly as it can. */
function partsOf(rows: Panel[][], height: number): Panel[][] {
  const box = { left: 0, top: 0, width: figureWidth / rows[0].length - trim };
  const heightOf = (panel: Panel): number =>
    trim + (panel.height ?? height) + drawLegend(panel.legend ?? [], box).height;
  const heights = rows.map((row) => Math.max(...row.map(heightOf)));
  const cut = (limit: number): Panel[][] => {
    const parts: Panel[][] = [];
    let used = Infinity;
    rows.forEach((row, place) => {
      if (used + heights[place] > limit) [used, parts[parts.length]] = [0, []];
      parts[parts.length - 1].push(...row);
      used += heights[place];
    });
    return parts;
  };
  const fewest = cut(tallestFigure).length;
  let limit = tallestFigure;
  while (limit > 100 && cut(limit - 100).length === fewest) limit -= 100;
  return cut(limit);
}

/** A figure, in as many parts as it takes pages. None if it has nothing to show. */
export function figure({ title, caption, columns: most = 2, legend = [], ...options }: FigureOptions): Figure[] {
  const panels = options.panels.filter((panel): panel is Panel => Boolean(panel && panel.rows.length > 0));
  if (panels.length === 0) return [];
  const columns = most === 3 && panels.length === 4 ? 2 : Math.min(most, panels.length);
  const height = options.height ?? heightByColumns[columns - 1];
  const rows = range(0, Math.ceil(panels.length / columns) - 1).map((row) =>
    panels.slice(row * columns, (row + 1) * columns),
  );
  return partsOf(rows, height).map((part, place, parts) => ({
    kind: 'figure',
    title: parts.length > 1 ? `${title} (${place + 1} of ${parts.length})` : title,
    caption: place === 0 ? caption : '',
    panels: part,
    part: place + 1,
    columns,
    height,
    legend: legend.filter((key): key is Key => Boolean(key)),
  }));
}

/** Enough for any redrawing, at half the size. The run's own tables have every digit. */
const savedDigits = 6;

/** The rows of all panels as one tidy table. */
export function figureCsv({ panels }: Figure): string {
  const rows = panels.flatMap(({ title, note, y, unit = y.unit, rows: own }) => {
    const panel = [title ?? y.label, note].filter(Boolean).join(': ');
    return own.map((row) => {
      const cells: Record<string, unknown> = { panel };
      for (const [key, value] of Object.entries(row)) {
        if (value !== undefined)
          cells[key] = typeof value === 'number' ? Number(value.toPrecision(savedDigits)) : value;
      }
      return unit ? { ...cells, unit } : cells;
    });
  });
  return formatCsv(rows);
}
