/** Sensitivity runs side by side. */
import { adviceCells } from '../diagnostics/compare-advice.js';
import { appraisalOf } from '../diagnostics/sensitivity/appraisal.js';
import { verdictInWords } from '../diagnostics/verdict/words.js';
import { trendNames, type ComparedRun, type Comparison } from '../diagnostics/results.js';
import { axesOf, quantityLabel, trendTitle, type Axes } from './axes.js';
import { tornadoFigure } from './diagnostics/alternatives/tornado.js';
import { trendPanel, type TrendLine } from './diagnostics/trends.js';
import { yearAxis } from './figure/axis.js';
import { figure, type Panel } from './figure/figure.js';
import { seriesPanel } from './figure/series.js';
import { distinctPen } from './figure/theme.js';
import { sumsByKind } from './labels.js';
import { notice, table, type Blocks } from './page/blocks.js';
import { pageHtml } from './page/page.js';
import { counted, decimals, rounded, yesNo, type Cell } from './page/words.js';

/** With the base run, as many columns as a printed page holds. */
const othersInTable = 5;

/** A column for each run, in as many tables as it takes. */
function sideBySide(
  runs: ComparedRun[],
  [title, heading]: [string, string],
  cellsOf: (run: ComparedRun) => [string, Cell][],
): Blocks {
  const [base, ...others] = runs.map((run) => ({ name: run.name, cells: new Map(cellsOf(run)) }));
  const labels = [...new Set([base, ...others].flatMap(({ cells }) => [...cells.keys()]))];
  return Array.from({ length: Math.max(1, Math.ceil(others.length / othersInTable)) }, (_, part) => {
    const columns = [base, ...others.slice(part * othersInTable, (part + 1) * othersInTable)];
    return table({
      title: part === 0 ? title : `${title}, continued`,
      rows: labels.map((label) => [
        [heading, label],
        ...columns.map(({ name, cells }): [string, Cell] => [name, cells.get(label)]),
      ]),
    });
  });
}

function relativePanel(name: 'spawningOutput' | 'fishingMortality', lines: TrendLine[], axes: Axes): Panel {
  const base = lines[0].trends;
  const series = lines.map(({ trends, ...line }) => ({
    ...line,
    points: trends.years.map((x, place) => ({ x, y: trends[name][place] / base[name][base.years.indexOf(x)] })),
  }));
  return seriesPanel({
    title: trendTitle(name, axes),
    note: 'against the base run',
    x: yearAxis,
    y: { label: 'Over the base run', unit: 'ratio', kind: 'range', inset: 8 },
    series,
  });
}

function trendsFigure(runs: ComparedRun[], axes: Axes): Blocks {
  const lines = runs.map(({ name, converged, trends }, place) => ({
    label: converged ? name : `${name} (not converged)`,
    ...distinctPen(place),
    width: place === 0 ? 2 : 1.4,
    trends,
  }));
  return figure({
    title: 'The runs through time',
    caption: "The axes have the base run's units.",
    legend: lines,
    panels: [
      ...trendNames.map((name) => trendPanel(name, lines, { axes })),
      ...(runs.length > 1
        ? [relativePanel('spawningOutput', lines, axes), relativePanel('fishingMortality', lines, axes)]
        : []),
    ],
  });
}

const optionalLabels = [
  ['randomEffectCount', 'Of which integrated out', 0],
  ['aic', 'AIC', 2],
  ['deltaAic', 'AIC above the least', 2],
] as const;

/** The rows that are shown if any run has them. */
function optionalRows(run: ComparedRun, runs: ComparedRun[]): [string, Cell][] {
  return optionalLabels
    .filter(([key]) => runs.some((each) => each[key] !== undefined))
    .map(([key, label, places]) => [label, decimals(run[key], places)]);
}

export function comparisonHtml(comparison: Comparison): string {
  const { runs, warnings } = comparison;
  const axes = axesOf(comparison);
  return pageHtml({
    kind: 'Comparison of runs',
    title: runs.length > 1 ? `${runs[0].name} and ${counted(runs.length - 1, 'other run')}` : runs[0].name,
    sections: [
      {
        title: 'Results',
        blocks: [
          runs.map(
            ({ name, adviceVerdict }) =>
              adviceVerdict?.sound === false &&
              notice('bad', verdictInWords(adviceVerdict).lines, `${name} cannot bear advice`),
          ),
          notice('caution', warnings),
          comparison.benchmarks,
          sideBySide(runs, ['Status and reference points', 'Quantity'], (run) => [
            ['Converged', { text: yesNo(run.converged), value: Number(run.converged) }],
            ...adviceCells(run).map(([label, value]): [string, Cell] => [
              label,
              typeof value === 'number' ? value : { text: value, value: NaN },
            ]),
            ...run.quantities.map((quantity): [string, Cell] => [quantityLabel(quantity, axes), quantity.value]),
          ]),
          tornadoFigure(runs.map(appraisalOf), axes, 'Tornado plot'),
          trendsFigure(runs, axes),
        ],
      },
      {
        title: 'Likelihood and parameters',
        blocks: [
          sideBySide(runs, ['Likelihood components', 'Component'], (run) => [
            ['Parameters', run.parameterCount],
            ...optionalRows(run, runs),
            ['Objective', decimals(run.objective)],
            ...[...sumsByKind(run.components)].map(([label, value]): [string, Cell] => [label, decimals(value)]),
          ]),
          comparison.withoutAic,
          sideBySide(runs, ['Parameters', 'Parameter'], ({ parameters }) =>
            parameters.map(({ name, value }) => [name, { text: rounded(value, 4), value }]),
          ),
        ],
      },
    ],
  });
}
