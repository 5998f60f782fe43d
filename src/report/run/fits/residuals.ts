import { ruleX } from '@observablehq/plot';
import type { ResidualSeries, ResidualsResult } from '../../../diagnostics/results.js';
import { groupBy } from '../../../numerics/lists.js';
import type { Moment } from '../../../spec/tables.js';
import { yearAxis } from '../../figure/axis.js';
import type { Panel } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { blue, dotted, grey, muted, vermilion } from '../../figure/theme.js';
import { ageLabel, kindLabel } from '../../labels.js';
import { table, type Blocks } from '../../page/blocks.js';
import { decimals, joined, rounded } from '../../page/words.js';
import { sampledPart, timeOf } from './observed.js';
import type { Subject } from '../subject.js';

type Plotted = Pick<ResidualSeries, 'fleet' | 'quantity' | 'runsTest'> & {
  points: (Moment & { standardised: number })[];
};

export function residualPanel(subject: Subject, { fleet, quantity, points, runsTest }: Plotted): Panel {
  const residuals = points.map((point) => ({ x: timeOf(subject, point), y: point.standardised }));
  const colour = runsTest?.passed === false ? vermilion : blue;
  const reach = 1.1 * Math.max(2.5, ...residuals.map(({ y }) => Math.abs(y)).filter(Number.isFinite));
  return seriesPanel({
    title: fleet,
    note: joined(sampledPart(quantity), runsTest?.passed === false && 'fails the runs test'),
    x: yearAxis,
    y: { label: 'Residual', unit: 'SDs', kind: 'range', domain: [-reach, reach] },
    backdrop: [ruleX(residuals, { x: 'x', y: 'y', stroke: colour, strokeOpacity: 0.5 })],
    levels: [-2, 0, 2].map((value) => ({
      label: 'Guide',
      colour: value ? muted : grey,
      dash: value ? dotted : undefined,
      value,
    })),
    series: [
      { label: 'Residual', colour, symbol: 'dot', radius: residuals.length > 60 ? 1.4 : 2.2, points: residuals },
    ],
  });
}

export function residualsTable({ series, indexRmse }: ResidualsResult): Blocks {
  return table({
    title: 'Size and pattern of the residuals',
    caption: `RMSE is on the scale of the likelihood, and for compositions on that of the log mean age or size. SDNR, the SD of the standardised residuals, is 1 if the assumed errors are right. The runs test fails at p under 0.05.${indexRmse === undefined ? '' : ` Over all lognormal indices the RMSE is ${rounded(indexRmse)}.`}`,
    rows: [...groupBy(series, ({ kind }) => kind).values()]
      .flat()
      .map(({ kind, method, quantity, group, age, fleet, points, rmse, sdnr, runsTest }) => ({
        Data: kindLabel(kind, method),
        Fleet: joined(fleet, sampledPart(quantity), group, ageLabel(age)),
        Values: points.length,
        RMSE: rmse,
        SDNR: decimals(sdnr),
        'Runs test p':
          runsTest && runsTest.pValue < 0.001
            ? { text: '< 0.001', value: runsTest.pValue }
            : decimals(runsTest?.pValue, 3),
        Result: runsTest ? (runsTest.passed ? 'passes' : 'fails') : '–',
      })),
  });
}
