/** SSB and F against their reference points, through time and as a Kobe plot. */
import { dot, rect, text } from '@observablehq/plot';
import type { ReferencePoints, Standing, StatusYear } from '../../../advice/results.js';
import { yearAxis, type Axis } from '../../figure/axis.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { orderedKeys } from '../../figure/legend.js';
import { seriesPanel, type Level, type Series } from '../../figure/series.js';
import { dashed, dotted, ink, muted, orderedColour, vermilion, wholeAndPartsPen } from '../../figure/theme.js';
import { positiveInterval } from '../../intervals.js';
import type { Subject } from '../subject.js';

/** Where the stock has been far above its target, a plain axis would squash all that is near it. */
function spawnRatioAxis({ axes }: Subject, years: StatusYear[], over: 'target' | 'MSST'): Axis {
  const ratios = years.map(({ targetRatio = NaN }) => targetRatio);
  const isWide = Math.max(...ratios) > 4.5 && Math.min(...ratios) > 1e-3;
  return { label: `${axes.spawningOutput.label} / ${over}`, unit: 'ratio', ...(isWide && { kind: 'log', inset: 6 }) };
}

const fRatioAxis: Axis = { label: 'F / MFMT', unit: 'ratio' };

export const targetPen = { colour: ink, dash: dashed };
export const minimumPen = { colour: vermilion, dash: dotted };

interface Track {
  name: string;
  standing: Standing;
  years: StatusYear[];
}

function tracksOf({ status }: ReferencePoints): Track[] {
  const pools = status.pools.length > 1 ? status.pools : [];
  return [{ ...status, pool: undefined }, ...pools].map((standing) => ({
    name: standing.pool ?? 'Total',
    standing,
    years: status.history.filter(({ pool }) => pool === standing.pool),
  }));
}

function minimumLevel({ minimumStockSize, target }: Standing): Level {
  return { label: 'MSST', ...minimumPen, value: minimumStockSize / target };
}

export function statusHistoryFigure(subject: Subject, points: ReferencePoints): Figure[] {
  const { history, target, minimumStockSize } = points.status;
  const tracks = tracksOf(points);
  const seriesOf = (key: 'minimumRatio' | 'fRatio'): Series[] =>
    tracks.map(({ name, years }, place) => ({
      label: name,
      ...wholeAndPartsPen(place, tracks.length - 1),
      points: years.map((row) => ({
        x: row.year,
        y: row[key],
        ...positiveInterval({ value: row[key] ?? NaN, standardError: row[`${key}StandardError`] }),
      })),
    }));
  const limit = { label: 'MSST or MFMT', ...minimumPen, value: 1 };
  const targets = minimumStockSize > 0 ? [{ label: 'Target', ...targetPen, value: target / minimumStockSize }] : [];
  const hasErrors = tracks[0].years.some(
    (row) => (row.minimumRatioStandardError ?? row.fRatioStandardError) !== undefined,
  );
  const bands = ` The bands are 95% intervals${tracks.length > 1 ? ' of the total' : ''}, and include the uncertainty of the MSST and the MFMT.`;
  return figure({
    title: 'Status through time',
    caption: `Overfished is below the MSST, and overfishing is above the MFMT.${hasErrors ? bands : ''}`,
    legend: [...(tracks.length > 1 ? seriesOf('fRatio') : []), limit, ...targets],
    panels: [
      seriesPanel({
        x: yearAxis,
        y: spawnRatioAxis(subject, history, 'MSST'),
        series: seriesOf('minimumRatio'),
        levels: [limit, ...targets],
      }),
      seriesPanel({ x: yearAxis, y: fRatioAxis, series: seriesOf('fRatio'), levels: [limit] }),
    ],
  });
}

const quadrantColours = { safe: '#dcecf6', between: '#fcf6dc', danger: '#f8dcc8' };

function kobePanel({ name, standing, years: all }: Track, axis: Axis, titled: boolean): Panel | false {
  const years = all.flatMap(({ year, targetRatio: x, fRatio: y }) =>
    x === undefined || y === undefined ? [] : { year, x, y },
  );
  if (years.length === 0) return false;
  const { targetRatio: x = NaN, fRatio: y = NaN, standardErrors } = standing;
  const across = positiveInterval({ value: x, standardError: standardErrors?.targetRatio });
  const up = positiveInterval({ value: y, standardError: standardErrors?.fRatio });

  const spawn = years.map((point) => point.x);
  const [left, right] =
    axis.kind === 'log'
      ? [Math.min(0.3, ...spawn) / 1.4, 1.3 * Math.max(...spawn)]
      : [0, 1.08 * Math.max(1.5, ...spawn)];
  const top = 1.08 * Math.max(1.5, Math.min(up.upper ?? 0, 2 * y), ...years.map((point) => point.y));
  const minimum = minimumLevel(standing);
  const quadrants = [
    { x1: left, x2: 1, y1: 1, y2: top, colour: quadrantColours.danger },
    { x1: left, x2: 1, y1: 0, y2: 1, colour: quadrantColours.between },
    { x1: 1, x2: right, y1: 1, y2: top, colour: quadrantColours.between },
    { x1: 1, x2: right, y1: 0, y2: 1, colour: quadrantColours.safe },
  ];
  const bar = (points: Series['points']): Series => ({ label: '95% interval', colour: ink, width: 1.4, points });
  const panel = seriesPanel({
    title: titled ? name : undefined,
    x: { ...axis, kind: axis.kind ?? 'range', inset: 0, domain: [left, right] },
    y: { ...fRatioAxis, kind: 'range', domain: [0, top] },
    backdrop: [rect(quadrants, { x1: 'x1', x2: 'x2', y1: 'y1', y2: 'y2', fill: 'colour' })],
    markers: [minimum],
    series: [
      { label: 'Years', colour: muted, width: 0.7, points: years },
      bar([
        { x: across.lower ?? NaN, y },
        { x: across.upper ?? NaN, y },
      ]),
      bar([
        { x, y: up.lower },
        { x, y: up.upper },
      ]),
    ],
  });
  const label = { x: 'x', y: 'y', dy: -12, fontWeight: 'bold', fill: ink, stroke: '#fff' };
  return {
    ...panel,
    marks: [
      ...panel.marks,
      dot(years, { x: 'x', y: 'y', r: 3, fill: (_, place) => orderedColour(place / (years.length - 1)) }),
      dot([{ x, y }], { x: 'x', y: 'y', r: 5.5, fill: '#fff', stroke: ink, strokeWidth: 2 }),
      text([years[0]], { ...label, text: ({ year }) => String(year) }),
    ],
    rows: [
      ...years.map((point) => ({ series: 'Years', year: point.year, spawnRatio: point.x, fRatio: point.y })),
      { series: 'Present status', spawnRatio: x, fRatio: y },
      ...(['lower', 'upper'] as const).flatMap((end) =>
        across[end] === undefined ? [] : { series: `Present status, ${end}`, spawnRatio: across[end], fRatio: up[end] },
      ),
    ],
  };
}

export function kobeFigure(subject: Subject, points: ReferencePoints): Figure[] {
  const tracks = tracksOf(points);
  return figure({
    title: 'Kobe plot',
    caption: `Each dot is a year, against ${points[points.status.reference].label}. The ring is the present status, with its 95% intervals if the run has them.`,
    height: tracks.length > 1 ? 270 : 400,
    legend: [
      ...orderedKeys(subject.model.layout.years.map(String), 'dot'),
      { label: 'Present status', colour: ink, symbol: 'ring', radius: 5 },
      minimumLevel(points.status),
      { label: 'Under target, overfishing', colour: quadrantColours.danger, symbol: 'block' },
      { label: 'Either', colour: quadrantColours.between, symbol: 'block' },
      { label: 'Neither', colour: quadrantColours.safe, symbol: 'block' },
    ],
    panels: tracks.map((track) =>
      kobePanel(track, spawnRatioAxis(subject, points.status.history, 'target'), tracks.length > 1),
    ),
  });
}
