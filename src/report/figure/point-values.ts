/** What a page says of each point of a panel when the pointer is on it. It is read from the marks, once they are drawn. */
import { valueof, type ChannelValue, type Plot } from '@observablehq/plot';
import { headingOf } from '../axes.js';
import { plain, spelt } from '../page/words.js';
import type { Axis } from './axis.js';
import type { Panel } from './figure.js';

/** A place in pixels, and lines of text. */
export type PointValue = [x: number, y: number, text: string];

type Datum = Record<string, unknown>;

interface DrawnMark {
  data?: unknown;
  channels?: Record<string, { value: ChannelValue } | undefined>;
  fx?: ChannelValue;
  fy?: ChannelValue;
}

/** The fields of a point that are results, and not its place or its look. */
const shownFields = ['observed', 'predicted', 'residual'];

const written = (value: unknown, { kind }: Partial<Axis> = {}): string =>
  typeof value !== 'number' || (kind === 'whole' && Number.isInteger(value)) ? String(value) : plain(value);

export function pointValues({ marks, x, y }: Panel, scaleOf: Plot['scale']): PointValue[] {
  const [across, up, facetAcross, facetUp] = (['x', 'y', 'fx', 'fy'] as const).map((name) => scaleOf(name));
  if (!across || !up) return [];
  const points = new Map<string, PointValue>();
  for (const mark of (marks as unknown[]).flat(5) as (DrawnMark | undefined)[]) {
    const { data, channels = {} } = mark ?? {};
    // A label, an interval and a reference line are not points.
    if (!Array.isArray(data) || channels.text || typeof data[0] !== 'object' || !channels.x || !channels.y) continue;
    const [xs, ys, columns, lines] = [channels.x.value, channels.y.value, mark?.fx, mark?.fy].map(
      (channel) => (channel ? valueof(data, channel) : undefined) ?? [],
    );
    data.forEach((datum: Datum, row) => {
      const [left, top] = [
        across.apply(xs[row]) + (across.bandwidth ?? 0) / 2,
        up.apply(ys[row]) + (up.bandwidth ?? 0) / 2,
      ];
      if (ys[row] === null || !Number.isFinite(left + top)) return;
      const text = [
        datum.series,
        `${headingOf(x)}: ${written(xs[row], x)}`,
        datum.predicted !== ys[row] && `${headingOf(y)}: ${written(ys[row], y)}`,
        Number.isFinite(datum.upper) && `Interval: ${written(datum.lower)} to ${written(datum.upper)}`,
        ...shownFields.map((key) => typeof datum[key] === 'number' && `${spelt(key)}: ${written(datum[key])}`),
      ]
        .filter(Boolean)
        .join('\n');
      const shift = (facet: typeof facetUp, key: unknown): number =>
        facet && key !== undefined ? facet.apply(key) - facet.apply([...(facet.domain ?? [])][0]) : 0;
      const place = [left + shift(facetAcross, columns[row]), top + shift(facetUp, lines[row])].map(Math.round);
      points.set(`${place} ${text}`, [place[0], place[1], text]);
    });
  }
  return [...points.values()];
}
