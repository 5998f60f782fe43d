import type { JitterResult } from '../../diagnostics/results.js';
import type { Axes } from '../axes.js';
import { figure } from '../figure/figure.js';
import { seriesPanel, type Series } from '../figure/series.js';
import { blue, dashed, distinctColours, distinctPen, ink, vermilion } from '../figure/theme.js';
import { table, type Blocks } from '../page/blocks.js';
import { counted, decimals } from '../page/words.js';
import { trendPanel } from './trends.js';

export function jitterBlocks({ replicates, optima, base, seed, fraction }: JitterResult, axes: Axes): Blocks {
  const outcomes = [true, false].map((converged): Series => ({
    label: converged ? 'Converged' : 'Not converged',
    colour: converged ? blue : vermilion,
    symbol: converged ? 'dot' : 'ring',
    radius: 3.5,
    points: replicates
      .filter((replicate) => replicate.converged === converged)
      .map(({ replicate, objective }) => ({ x: replicate, y: objective - base.objective })),
  }));
  const changes = outcomes.flatMap(({ points }) => points.map(({ y }) => y ?? NaN)).filter(Number.isFinite);
  const highest = 10 * Math.max(10, ...optima.map(({ change }) => change));
  const baseKey = { label: 'Base run', colour: ink, dash: dashed };
  const others = optima
    .flatMap(({ isBase, trends }, place) => (isBase ? [] : { label: `Optimum ${place + 1}`, trends }))
    .slice(0, distinctColours - 1)
    .map((line, place) => ({ ...line, ...distinctPen(place) }));
  const lines = [{ ...baseKey, trends: base.trends }, ...others];
  const reachBase = optima.find(({ isBase }) => isBase)?.replicates.length ?? 0;
  return [
    `Of ${counted(replicates.length, 'refit')} from scattered starts (fraction ${fraction}, seed ${seed}), ${outcomes[0].points.length} converged and ${reachBase} reached the base run's optimum.`,
    figure({
      title: 'Refits from scattered starts',
      caption:
        'A point below the dashed line is a better fit than the base run. One far above all optima is drawn at the top.',
      panels: [
        seriesPanel({
          title: 'Objective',
          x: { label: 'Replicate', kind: 'whole', inset: 10 },
          y: {
            label: 'Change in objective',
            unit: 'log likelihood',
            kind: 'range',
            inset: 8,
            domain: [Math.min(-1, ...changes), Math.min(highest, Math.max(1, ...changes))],
          },
          series: outcomes,
          levels: [{ ...baseKey, value: 0 }],
          legend: outcomes.filter(({ points }) => points.length > 0),
        }),
        { ...trendPanel('spawningOutput', lines, { axes }), legend: lines },
      ],
    }),
    table({
      title: 'Optima found',
      rows: optima.map(({ objective, change, isBase, replicates: own, trends }, place) => ({
        Optimum: `${place + 1}${isBase ? ' (base run)' : ''}`,
        Objective: decimals(objective, 3),
        Change: decimals(change, 3),
        Refits: own.length,
        [`${axes.spawningOutput.label} in the last year (${axes.spawningOutput.unit})`]: trends.spawningOutput.at(-1),
      })),
    }),
  ];
}
