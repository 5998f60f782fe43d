/** Equilibrium: the reference points, and the curves on which they lie. */
import type { CurvePoint, Definition, Equilibrium, ReferencePoints, ReferenceSet } from '../../advice/results.js';
import { groupBy } from '../../numerics/lists.js';
import { referenceNames } from '../../spec/advice.js';
import { headingOf } from '../axes.js';
import type { Axis } from '../figure/axis.js';
import { figure, type Figure, type Panel } from '../figure/figure.js';
import { distinctSeries, seriesPanel, type Level, type Series } from '../figure/series.js';
import { blue, dashed, distinctPen, dotted, ink, muted, vermilion } from '../figure/theme.js';
import { notice, table, type Blocks, type Cell, type Section } from '../page/blocks.js';
import { decimals, yearSpan } from '../page/words.js';
import { kobeFigure } from './status.js';
import type { Subject } from './subject.js';

const effortAxis: Axis = { label: 'Effort of the scaled fleets', unit: 'multiple of recent', kind: 'range' };

function definitionText({ fleets, years, yield: yieldWords, setBy }: Definition, pools: number): string {
  const roles = { scaled: 'Scaled together', held: 'Held fixed', removed: 'Removed' };
  const byRole = [...groupBy(fleets, ({ role }) => role)].map(
    ([role, own]) =>
      `${roles[role]}: ${own.length === fleets.length ? 'all fleets' : own.map(({ fleet }) => fleet).join(', ')}.`,
  );
  return [
    `Yield is ${yieldWords}.`,
    ...byRole,
    `Recent effort is that of ${yearSpan(years.effort)}, gear that of ${yearSpan(years.gear)}, and biology that of ${yearSpan(years.biology)}.`,
    pools > 1 ? `SPR is that of ${setBy === 'weakest' ? 'the weakest stock' : 'all stocks together'}.` : '',
  ].join(' ');
}

function pointCells({ axes }: Subject, point: Equilibrium): [string, Cell][] {
  const withError = (axis: Axis, key: 'fishingMortality' | 'spawningOutput' | 'landings'): [string, Cell][] => [
    [headingOf(axis), point[key]],
    ...(point.standardErrors ? [['SE', point.standardErrors[key]] as [string, Cell]] : []),
  ];
  return [
    ['Effort (× recent)', decimals(point.multiplier)],
    ...withError(axes.fishingMortality, 'fishingMortality'),
    ['SPR', decimals(point.spr, 3)],
    ...withError(axes.spawningOutput, 'spawningOutput'),
    ...withError(axes.landings, 'landings'),
    [`Dead discards (${axes.landings.unit})`, point.deadDiscards],
  ];
}

function labelOf({ label, outcome }: ReferenceSet['msy']): string {
  return outcome === 'reached' ? label : `${label} (${outcome})`;
}

function pointsTable(subject: Subject, set: ReferenceSet): Blocks {
  const points = [...referenceNames.map((name) => set[name]), ...set.otherSpr];
  const rows: [string, Equilibrium][] = [
    ...points.map((point): [string, Equilibrium] => [labelOf(point), point]),
    ['Recent effort', set.current],
    ['Scaled fleets closed', set.closed],
    ['Unfished', set.unfished],
  ];
  const missed = points.some(({ outcome }) => outcome !== 'reached');
  return table({
    title: 'Reference points',
    caption: `Each is an equilibrium.${missed ? ' An unreachable target shows the best that can be attained, and an unbounded one the highest F tried.' : ''}`,
    rows: rows.map(([label, point]) => [['Point', label], ...pointCells(subject, point)]),
  });
}

function alternativesTable(subject: Subject, { alternatives }: ReferencePoints): Blocks {
  return table({
    title: 'Reference points under other assumptions',
    rows: Object.entries(alternatives).flatMap(([name, set]) =>
      [set.msy, set.spr].map((point): [string, Cell][] => [
        ['Case', name],
        ['Point', labelOf(point)],
        ...pointCells(subject, point),
      ]),
    ),
  });
}

function markersOf(points: ReferencePoints, key: 'multiplier' | 'depletion'): Level[] {
  const markers = [
    { ...points.msy, colour: ink, dash: dashed },
    { ...points.spr, colour: vermilion, dash: '10 3 2 3' },
    { ...points.current, label: 'Recent effort', outcome: 'reached', colour: muted, dash: dotted },
  ];
  return markers.flatMap(({ outcome, label, colour, dash, [key]: value }) =>
    outcome === 'reached' ? { label, colour, dash, value } : [],
  );
}

function curvesFigure({ axes, spec }: Subject, points: ReferencePoints): Figure[] {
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
      ...distinctPen(place + 1),
      width: 1.3,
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
      panel('Spawning output', axes.spawningOutput, [whole('spawningOutput'), ...byPool('spawningOutput')]),
      panel('Yield per recruit', { label: 'Yield per recruit', unit: spec.units.weight }, [whole('yieldPerRecruit')]),
      panel('Fishing mortality', axes.fishingMortality, [whole('fishingMortality')]),
      seriesPanel({
        title: 'Yield against spawn',
        x: { label: 'Spawn', unit: 'share of unfished' },
        y: { label: 'Yield', unit: axes.landings.unit },
        series: [
          { label: 'Total', colour: blue, points: curve.map((point) => ({ x: point.depletion, y: point.yield })) },
        ],
        markers: markersOf(points, 'depletion'),
      }),
    ],
  });
}

export function referencePointsSection(subject: Subject): Section {
  const { result: points, note } = subject.referencePoints;
  return {
    title: 'Reference points',
    blocks: [
      note !== undefined && notice(points ? 'neutral' : 'caution', [note]),
      points && [
        definitionText(points.definition, points.status.pools.length),
        pointsTable(subject, points),
        alternativesTable(subject, points),
        curvesFigure(subject, points),
        kobeFigure(subject, points),
      ],
    ],
  };
}
