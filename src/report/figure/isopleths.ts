/** Lines of equal value over a grid whose steps need not be even. */
import { line, text, type Markish } from '@observablehq/plot';
import { ticks } from 'd3-array';
import { contours } from 'd3-contour';
import { plain } from '../page/words.js';
import { ink, orderedColour } from './theme.js';

export interface Surface {
  xs: readonly number[];
  ys: readonly number[];
  /** Each y in turn, at each x. A missing value is a hole, which no line enters. */
  values: readonly (number | null)[];
}

type Position = [number, number];

const levelCount = 10;

/** A few extreme values, as of a ratio near 0/0, would take all the lines. */
function levelsOf(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  const [least, low, high, most] = [0, 0.03, 0.97, 1].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const reach = (high - low) / 2;
  return ticks(Math.max(least, low - reach), Math.min(most, high + reach), levelCount).filter(
    (level) => level > least && level < most,
  );
}

/** The pieces of a ring that lie among known values, in steps of the grid. The rest only close it round an edge or hole. */
function piecesOf(ring: number[][], level: number, { xs, ys, values }: Surface): Position[][] {
  const isKnown = (column: number, row: number): boolean =>
    column >= 0 &&
    column < xs.length &&
    row >= 0 &&
    row < ys.length &&
    Number.isFinite(values[row * xs.length + column]);
  const pieces: Position[][] = [[]];
  for (const [column, row] of ring.map((point) => point.map((edge) => edge - 0.5))) {
    const inside = isKnown(Math.floor(column), Math.floor(row)) && isKnown(Math.ceil(column), Math.ceil(row));
    // Beside a hole the ring runs through the last known points, whatever their values.
    const isStray = Number.isInteger(column) && Number.isInteger(row) && values[row * xs.length + column] !== level;
    if (inside && !isStray) pieces[pieces.length - 1].push([column, row]);
    else pieces.push([]);
  }
  return pieces.filter((piece) => piece.length > 1);
}

function valueAt(axis: readonly number[], step: number): number {
  const [low, high] = [axis[Math.floor(step)], axis[Math.ceil(step)]];
  return low + (step % 1) * (high - low);
}

/** Each level with its lines, in the units of the axes. */
export function isopleths(surface: Surface): { level: number; lines: Position[][] }[] {
  const { xs, ys, values } = surface;
  const known = values.filter((value): value is number => Number.isFinite(value));
  const tracer = contours().size([xs.length, ys.length]);
  return levelsOf(known).map((level) => ({
    level,
    lines: tracer
      .contour(
        values.map((value) => value ?? NaN),
        level,
      )
      .coordinates.flat()
      .flatMap((ring) => piecesOf(ring, level, surface))
      .map((piece) => piece.map(([column, row]): Position => [valueAt(xs, column), valueAt(ys, row)])),
  }));
}

/** Puts each label where its line is farthest from the frame, from the other labels and from the points to `avoid`. */
function labelsOf(
  all: ReturnType<typeof isopleths>,
  { xs, ys }: Surface,
  avoid: Position[],
): { at: Position; level: number }[] {
  const share = (axis: readonly number[], value: number): number =>
    (value - axis[0]) / (axis[axis.length - 1] - axis[0]);
  const scaled = ([x, y]: Position): Position => [share(xs, x), 0.8 * share(ys, y)];
  const taken = avoid.map(scaled);
  return all.flatMap(({ level, lines }) => {
    const roomAt = (point: Position): number => {
      const [x, y] = scaled(point);
      return Math.min(
        0.16,
        1.5 * x,
        1.5 * (1 - x),
        2.5 * y,
        2.5 * (0.8 - y),
        ...taken.map(([a, b]) => Math.hypot(a - x, b - y)),
      );
    };
    const [at] = lines.flat().sort((a, b) => roomAt(b) - roomAt(a));
    if (!at || roomAt(at) < 0.045) return [];
    taken.push(scaled(at));
    return { at, level };
  });
}

/** Labelled lines, from light at the lowest level to dark at the highest. */
export function isoplethMarks(surface: Surface, avoid: Position[]): Markish[] {
  const all = isopleths(surface);
  const known = surface.values.filter((value): value is number => Number.isFinite(value));
  const isFlat = all.length === 0 && known.length > 0;
  return [
    all.map(({ lines }, place) =>
      lines.map((points) => line(points, { stroke: orderedColour(place / (all.length - 1)), strokeWidth: 1.4 })),
    ),
    text(labelsOf(all, surface, avoid), {
      x: ({ at }) => at[0],
      y: ({ at }) => at[1],
      text: ({ level }) => plain(level),
      fill: ink,
      stroke: '#fff',
      strokeWidth: 5,
      fontSize: 10.5,
    }),
    text(isFlat ? [`${plain(known[0])} throughout`] : [], { frameAnchor: 'middle' }),
  ];
}
