/** Residuals on a grid, as circles: filled where there were more fish than predicted, and open where fewer. */
import { dot } from '@observablehq/plot';
import { covering, yearAxis, type Axis } from './axis.js';
import type { Panel } from './figure.js';
import type { Key } from './legend.js';
import { blue, vermilion } from './theme.js';

export interface Bubble {
  x: number;
  y: number;
  residual: number;
}

/** A larger residual is drawn at this size, or it would hide its neighbours. */
export const largestBubble = 5;

/** A smaller one would be a speck. It is still in the saved data. */
const smallestBubble = 0.05;

/** The same in all panels, so that they can be compared. */
function radiusOf(residual: number): number {
  return 3.3 * Math.sqrt(Math.min(largestBubble, Math.abs(residual)));
}

export const bubbleKeys: Key[] = [-3, -1, 1, 3].map((residual) => ({
  label: residual > 0 ? `+${residual}` : `−${-residual}`,
  colour: residual > 0 ? blue : vermilion,
  symbol: residual > 0 ? 'dot' : 'ring',
  radius: Math.round(10 * radiusOf(residual)) / 10,
}));

export function bubblePanel({
  cells,
  x = yearAxis,
  y,
  ...panel
}: Pick<Panel, 'title' | 'note' | 'y'> & { x?: Axis; cells: Bubble[] }): Panel {
  const circle = { x: 'x', y: 'y', r: ({ residual }: Bubble) => radiusOf(residual) };
  const [above, below] = [1, -1].map((sign) => cells.filter(({ residual }) => sign * residual > smallestBubble));
  const drawn = above.length + below.length > 0 ? [...above, ...below] : cells;
  const bounded = (axis: Axis, values: number[]): Axis =>
    covering(
      { ...axis, kind: axis.kind === 'whole' ? 'whole' : 'range', inset: new Set(values).size < 4 ? 50 : 10 },
      values,
    );
  const [xKey, yKey] = [x, y].map(({ label }) => label.toLowerCase());
  return {
    ...panel,
    x: bounded(
      x,
      cells.map((cell) => cell.x),
    ),
    y: bounded(
      y,
      drawn.map((cell) => cell.y),
    ),
    marks: [
      dot(above, { ...circle, fill: blue, fillOpacity: 0.75 }),
      dot(below, { ...circle, stroke: vermilion, strokeWidth: 0.9 }),
    ],
    rows: cells.map((cell) => ({ [xKey]: cell.x, [yKey]: cell.y, residual: cell.residual })),
    unit: '',
  };
}
