import { trendNames, type HindcastSkill, type RetroResult } from '../../diagnostics/results.js';
import type { Axes } from '../axes.js';
import { yearAxis } from '../figure/axis.js';
import { figure, type Panel } from '../figure/figure.js';
import type { Key } from '../figure/legend.js';
import { seriesPanel } from '../figure/series.js';
import { blue, dashed, grey, ink, orderedColour } from '../figure/theme.js';
import { table, type Blocks } from '../page/blocks.js';
import { ageLabel } from '../labels.js';
import { decimals, joined, rounded, typeset } from '../page/words.js';
import { trendPanel, type TrendLine } from './trends.js';

const yearsBeforePeels = 15;

const hindcastKeys: Record<'observed' | 'predicted' | 'naive', Key> = {
  naive: { label: 'The last value seen', colour: grey, dash: dashed },
  observed: { label: 'Observed', colour: ink, symbol: 'ring' },
  predicted: { label: 'Predicted a year ahead', colour: blue, symbol: 'dot' },
};

function hindcastPanel({ fleet, age, mase, points }: HindcastSkill): Panel {
  const ordered = points.toSorted((a, b) => a.year - b.year);
  return seriesPanel({
    title: joined(fleet, ageLabel(age)),
    note: mase === undefined ? undefined : `MASE ${rounded(mase, 2)}`,
    x: { ...yearAxis, inset: 12 },
    y: { label: 'Index', unit: 'data units' },
    series: (['naive', 'observed', 'predicted'] as const).map((key) => ({
      ...hindcastKeys[key],
      radius: 3.2,
      width: 1.2,
      points: ordered.map((point) => ({ x: point.year, y: point[key] })),
    })),
  });
}

export function retroBlocks({ peels, mohnsRho, hindcasts }: RetroResult, axes: Axes): Blocks {
  const deepest = Math.max(...peels.map(({ peel }) => peel));
  const lines = peels.map(({ peel, lastYear, converged, trends }): TrendLine => ({
    label: peel === 0 ? `Base run, to ${lastYear}` : `To ${lastYear}${converged ? '' : ' (not converged)'}`,
    colour: peel === 0 ? ink : orderedColour(0.8 * (1 - peel / deepest)),
    dash: converged ? undefined : dashed,
    width: 1.5,
    endDot: true,
    trends,
  }));
  const from = Math.min(...peels.map(({ lastYear }) => lastYear)) - yearsBeforePeels;
  return [
    figure({
      title: 'Retrospective fits',
      caption:
        "Each line is a refit without the last years. Mohn's ρ is the mean relative difference from the base run at the dots.",
      legend: lines,
      panels: trendNames.map((name) => {
        const rho = mohnsRho[name];
        return trendPanel(name, lines, {
          axes,
          from,
          note: typeof rho === 'number' ? `ρ = ${typeset(rho.toFixed(3))}` : undefined,
        });
      }),
    }),
    figure({
      title: 'Hindcasts of the indices',
      caption:
        'Each peel predicts a year that it has not seen. A MASE under 1 is better than repeating the last value.',
      columns: 3,
      height: 140,
      legend: Object.values(hindcastKeys),
      panels: hindcasts.map(hindcastPanel),
    }),
    table({
      title: 'Hindcast skill',
      caption: 'MASE is the mean absolute error of the predictions over that of repeating the last value.',
      rows: hindcasts.map(({ fleet, age, points, predictionError, naiveError, mase }) => ({
        Index: joined(fleet, ageLabel(age)),
        Predictions: points.length,
        'Error of the model': predictionError,
        'Error of the last value': naiveError,
        MASE: decimals(mase),
      })),
    }),
  ];
}
