/** Lays a figure's legend and panels out as one SVG that stands alone. */
import { frame } from '@observablehq/plot';
import { markup, type Markup } from '../page/markup.js';
import { axisScale } from './axis.js';
import type { Figure, Panel } from './figure.js';
import { drawLegend } from './legend.js';
import { pointValues, type PointValue } from './point-values.js';
import { renderPlot } from './render.js';
import { shortened, textWidth, wrapped } from './text.js';
import { figureWidth, fontFamily, fontSize, grey, ink, muted } from './theme.js';

const lineHeight = 14;
const margin = { top: 8, right: 16, bottom: 44 };
const tickLabelWidth = 42;
const widestName = 230;

/** Bold type takes about the room of plain type this large. */
const boldSize = fontSize * 1.1;

interface Box {
  width: number;
  /** Of the area inside the axes. */
  height: number;
  /** From the panel's left edge to its y axis. */
  left: number;
}

/** The panel's title, note and legend. */
function drawHeader({ title, note, legend = [] }: Panel, { width, left }: Box): { svg: Markup; height: number } {
  const room = width - left - 4;
  const isOneLine = textWidth(title ?? '', boldSize) + 8 + textWidth(note ?? '') <= room;
  const bold = title !== undefined && markup`<tspan font-weight="bold">${shortened(title, room, boldSize)}</tspan>`;
  const place = isOneLine ? markup`dx="${bold ? 8 : 0}"` : markup`x="${left}" dy="${lineHeight}"`;
  const light = note && markup`<tspan ${place} fill="${muted}">${shortened(note, room)}</tspan>`;
  const top = bold || light ? (isOneLine || !light ? 1 : 2) * lineHeight + 2 : 0;
  const keys = drawLegend(legend, { left, top, width: room });
  return {
    svg: markup`${top > 0 && markup`<text x="${left}" y="12">${bold}${light}</text>`}${keys.svg}`,
    height: top + keys.height,
  };
}

/** A y axis's title on one line if it fits, and otherwise on two, with the unit on its own if it can be. */
function titleLines([label, unit]: [string, string], room: number): { lines: string[]; size: number } {
  const whole = `${label} ${unit}`.trim();
  const fits = (lines: string[]): boolean => lines.length <= 2 && lines.every((line) => textWidth(line) <= room);
  let lines = [[whole], [label, unit]].find(fits) ?? wrapped(whole, room);
  for (let wider = room; lines.length > 2; wider += 8) lines = wrapped(whole, wider);
  const size = Math.max(9.5, Math.min(fontSize, (fontSize * room) / Math.max(...lines.map((line) => textWidth(line)))));
  return { lines: lines.map((line) => shortened(line, room + 1, size)), size: Math.round(size * 10) / 10 };
}

function drawPlot(panel: Panel, { width, height, left }: Box, onPoints?: (points: PointValue[]) => void): Markup {
  const inner = width - left - margin.right;
  const x = axisScale(panel.x, panel.facets ? 3 : Math.min(10, inner / 60));
  const y = axisScale(panel.y, panel.facets ? 2.5 : Math.max(3.6, height / 36));
  const hasNames = panel.y.kind === 'names';
  const { svg: body, scale } = renderPlot({
    width,
    height: margin.top + height + margin.bottom,
    marginTop: margin.top,
    marginRight: margin.right,
    marginBottom: margin.bottom,
    marginLeft: left,
    x: x.options,
    y: {
      insetTop: panel.y.kind === undefined ? 5 : undefined,
      ...y.options,
      grid: !panel.facets,
      ...(hasNames && { tickFormat: (name: string) => shortened(name, widestName) }),
    },
    r: { type: 'identity' },

    ...panel.facets,
    marks: [frame({ stroke: grey }), ...panel.marks],
  });
  onPoints?.(pointValues(panel, scale));
  const below = shortened(x.title().join(' ').trim(), inner + 2 * margin.right);
  const { lines, size } = titleLines(y.title(), height + 2 * (margin.top + lineHeight));
  const beside = lines.map(
    (line, place) => markup`<text y="${(place - lines.length + 1) * (lineHeight - 1)}">${line}</text>`,
  );
  return markup`<g font-size="11">${body}</g><text x="${left + inner / 2}" y="${margin.top + height + 33}">${below}</text>${
    !hasNames &&
    markup`<g font-size="${size}" transform="translate(${left - tickLabelWidth - 2},${margin.top + height / 2}) rotate(-90)">${beside}</g>`
  }`;
}

/** Room for the y axis, the same in all panels so that they line up. */
function leftMargin(panels: Panel[]): number {
  const names = panels.flatMap(({ y }) => (y.kind === 'names' ? (y.domain as string[]) : []));
  const widest = Math.max(0, ...names.map((name) => Math.min(widestName, textWidth(name, 11))));
  return Math.max(tickLabelWidth + 2 * lineHeight, Math.ceil(widest) + 12);
}

export interface DrawOptions {
  /** Whether its attribute `data-values` lists the place and the values of each point, as JSON. */
  values?: boolean;
  /** Default: that of the report. */
  wholeWidth?: number;
}

export function drawFigure(
  { title, panels, columns, height, legend }: Figure,
  { values = false, wholeWidth = figureWidth }: DrawOptions = {},
): Markup {
  const points: PointValue[] = [];
  const width = Math.floor(wholeWidth / columns);
  const left = leftMargin(panels);
  const keys = drawLegend(legend, { left, top: 0, width: wholeWidth - left });
  const drawn = [keys.svg];
  let top = keys.height + (legend.length > 0 ? 6 : 0);
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    const box = { width, left, height: Math.max(...row.map((panel) => panel.height ?? height)) };
    const headers = row.map((panel) => drawHeader(panel, box));
    const headerHeight = Math.max(...headers.map((header) => header.height));
    row.forEach((panel, column) => {
      const keep = (own: PointValue[]): void =>
        own.forEach(([x, y, text]) => points.push([x + column * width, y + top + headerHeight, text]));
      const plot = markup`<g transform="translate(0,${headerHeight})" text-anchor="middle">${drawPlot(panel, box, values ? keep : undefined)}</g>`;
      drawn.push(markup`<g transform="translate(${column * width},${top})">${headers[column].svg}${plot}</g>`);
    });
    top += headerHeight + margin.top + box.height + margin.bottom;
  }
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${title}" width="${wholeWidth}" height="${top}" viewBox="0 0 ${wholeWidth} ${top}" font-family="${fontFamily}" font-size="${fontSize}" color="${ink}" fill="currentColor"${values && markup` data-values="${JSON.stringify(points)}"`}><rect width="100%" height="100%" fill="#fff"/>${drawn}</svg>`;
}
