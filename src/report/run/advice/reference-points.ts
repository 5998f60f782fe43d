/** Equilibrium: the reference points. */
import type { Definition, Equilibrium, ReferencePoints, ReferenceSet } from '../../../advice/results.js';
import { groupBy } from '../../../numerics/lists.js';
import { referenceNames } from '../../../spec/advice.js';
import { headingOf } from '../../axes.js';
import type { Axis } from '../../figure/axis.js';
import { notice, table, type Blocks, type Section } from '../../page/blocks.js';
import { decimals, yearSpan, type Cell } from '../../page/words.js';
import { kobeFigure } from './status.js';
import { benchmarkFindings } from '../../findings.js';
import type { Subject } from '../subject.js';
import { curvesFigure } from './yield-curves.js';

function definitionTable({ fleets, years, yield: yieldWords, setBy }: Definition, pools: number): Blocks {
  const roles = { scaled: 'Scaled together', held: 'Held fixed', removed: 'Removed' };
  const byRole = [...groupBy(fleets, ({ role }) => role)].map(([role, own]) => [
    roles[role],
    own.length === fleets.length ? 'all fleets' : own.map(({ fleet }) => fleet).join(', '),
  ]);
  const facts = [
    ['Yield', yieldWords],
    ...byRole,
    [
      'Years',
      `effort of ${yearSpan(years.effort)}, gear of ${yearSpan(years.gear)}, biology of ${yearSpan(years.biology)}`,
    ],
    ...(pools > 1 ? [['SPR', setBy === 'weakest' ? 'that of the weakest stock' : 'that of all stocks together']] : []),
  ];
  return table({
    title: 'What the reference points assume',
    rows: facts.map(([item, value]) => ({ Item: item, Assumption: value })),
  });
}

function pointCells({ adviceAxes: axes }: Subject, point: Equilibrium): [string, Cell][] {
  const withError = (axis: Axis, key: 'fishingMortality' | 'spawningOutput' | 'landings'): [string, Cell][] => [
    [headingOf(axis), point[key]],
    ...(point.standardErrors ? [['SE', point.standardErrors[key]] as [string, Cell]] : []),
  ];
  return [
    ['Effort (×\u00a0recent)', decimals(point.multiplier)],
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

function poolsTable({ adviceAxes: axes }: Subject, { msy, spr }: ReferenceSet): Blocks {
  return table({
    title: 'Reference points by stock',
    rows: [msy, spr].flatMap((point) =>
      point.pools.map((pool) => ({
        Point: labelOf(point),
        Stock: pool.pool,
        [headingOf(axes.fishingMortality)]: pool.fishingMortality,
        SPR: decimals(pool.spr, 3),
        [headingOf(axes.spawningOutput)]: pool.spawningOutput,
        [headingOf(axes.landings)]: pool.landings,
      })),
    ),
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

export function referencePointsSection(subject: Subject): Section {
  const { result: points, note } = subject.referencePoints;
  return {
    title: 'Reference points',
    blocks: [
      note !== undefined && notice(points ? 'neutral' : 'caution', [note]),
      points && [
        benchmarkFindings(subject, points),
        definitionTable(points.definition, points.status.pools.length),
        points.definition.processes?.join(' '),
        pointsTable(subject, points),
        points.status.pools.length > 1 && poolsTable(subject, points),
        alternativesTable(subject, points),
        curvesFigure(subject, points),
        kobeFigure(subject, points),
      ],
    ],
  };
}
