import type { CurvePoint, ReferencePoints } from '../../../advice/results.js';
import type { Axis } from '../../figure/axis.js';
import { trendTitle } from '../../axes.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { distinctSeries, seriesPanel, type Level, type Series } from '../../figure/series.js';
import { blue, dashed, dotted, ink, muted, vermilion, wholeAndPartsPen } from '../../figure/theme.js';
import type { Subject } from '../subject.js';

const effortAxis: Axis = { label: 'Effort of the scaled fleets', unit: 'multiple of recent', kind: 'range' };

function markersOf(points: ReferencePoints, key: 'multiplier' | 'depletion'): Level[] {
  const markers = [
    { ...points.msy, colour: ink, dash: dashed },
    { ...points.spr, colour: vermilion, dash: '8 3 2 3' },
    { ...points.current, label: 'Recent effort', outcome: 'reached', colour: muted, dash: dotted },
  ];
  return markers.flatMap(({ outcome, label, colour, dash, [key]: value }) =>
    outcome === 'reached' ? { label, colour, dash, value } : [],
  );
}

export function curvesFigure({ adviceAxes: axes, spec }: Subject, points: ReferencePoints): Figure[] {
  const { curve, status } = points;
  const markers = markersOf(points, 'multiplier');
  const along = (valueOf: (point: CurvePoint) => number): Series['points'] =>
    curve.map((point) => ({ x: point.multiplier, y: valueOf(point) }));
  const panel = (title: string, y: Axis, series: Series[]): Panel =>
    seriesPanel({ title, x: effortAxis, y, series, markers, legend: series.length > 1 ? series : [] });
  const pools = status.pools.length > 1 ? status.pools.map(({ pool }) => pool) : [];
  const byPool = (key: 'spr' | 'spawningOutput'): Series[] =>
    pools.map((label, place) => ({
      label,
      ...wholeAndPartsPen(place + 1, pools.length),
      points: along((point) => point.pools[place][key]),
    }));
  const whole = (key: Exclude<keyof CurvePoint, 'pools'>): Series => ({
    label: 'Total',
    colour: blue,
    points: along((point) => point[key]),
  });
  const weights = (
    [
      ['yield', 'Yield'],
      ['landings', 'Landings'],
      ['deadDiscards', 'Dead discards'],
    ] as const
  ).filter(
    ([key]) =>
      key === 'yield' ||
      curve.some((point) => point[key] > 0 && Math.abs(point[key] - point.yield) > 1e-6 * point.yield),
  );
  return figure({
    title: 'Yield and SPR curves',
    caption: 'The equilibrium at each level of effort.',
    legend: markers,
    height: 170,
    panels: [
      panel(
        'Yield',
        { label: 'Yield', unit: axes.landings.unit },
        distinctSeries(weights, ([key, label]) => ({ label, points: along((point) => point[key]) })),
      ),
      panel(
        'Spawning potential ratio',
        { label: 'SPR', unit: 'share of unfished', domain: [0, 1] },
        pools.length > 0 ? byPool('spr') : [whole('spr')],
      ),
      panel(trendTitle('spawningOutput', axes), axes.spawningOutput, [
        { ...whole('spawningOutput'), ...wholeAndPartsPen(0, pools.length) },
        ...byPool('spawningOutput'),
      ]),
      panel('Yield per recruit', { label: 'Yield per recruit', unit: spec.units.weight }, [whole('yieldPerRecruit')]),
      panel('Fishing mortality', axes.fishingMortality, [whole('fishingMortality')]),
      seriesPanel({
        title: 'Yield against stock size',
        x: { ...axes.spawningOutput, unit: 'share of unfished' },
        y: { label: 'Yield', unit: axes.landings.unit },
        series: [
          { label: 'Total', colour: blue, points: curve.map((point) => ({ x: point.depletion, y: point.yield })) },
        ],
        markers: markersOf(points, 'depletion'),
      }),
    ],
  });
}
