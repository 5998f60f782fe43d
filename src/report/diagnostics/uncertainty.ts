/** The bootstrap and the posterior. */
import { isKept } from '../../diagnostics/outcomes.js';
import {
  statusTrendNames,
  trendNames,
  type BootstrapResult,
  type PosteriorResult,
  type PosteriorSpread,
  type Spread,
  type Uncertainty,
} from '../../diagnostics/results.js';
import { quantityLabel, trendTitle, type Axes } from '../axes.js';
import { yearAxis } from '../figure/axis.js';
import { figure } from '../figure/figure.js';
import type { Key } from '../figure/legend.js';
import { distinctSeries, seriesPanel, type Series } from '../figure/series.js';
import { blue, dashed, ink, muted } from '../figure/theme.js';
import { folded, table, type Blocks } from '../page/blocks.js';
import { counted, decimals, percent, rounded, type Cell } from '../page/words.js';

const medianKey: Key = { label: 'Median', colour: blue };
const estimateKey: Key = { label: 'Base run', colour: ink, dash: dashed };

const bandLegend: Key[] = [medianKey, { label: 'Central 95%', colour: blue, symbol: 'band' }, estimateKey];

function bandOf(years: (Spread & { year: number })[] = []): Series[] {
  return [
    { ...medianKey, points: years.map(({ year, median, lower, upper }) => ({ x: year, y: median, lower, upper })) },
    { ...estimateKey, width: 1.2, points: years.map(({ year, estimate }) => ({ x: year, y: estimate })) },
  ];
}

function spreadCells(
  { estimate, mean, sd, lower, median, upper, rHat, effectiveSize }: PosteriorSpread,
  chained: boolean,
): Record<string, Cell> {
  return {
    ...{ 'Base run': estimate, Mean: mean, SD: sd, '2.5%': lower, Median: median, '97.5%': upper },
    ...(chained && { 'R-hat': decimals(rHat, 3), 'Effective size': decimals(effectiveSize, 0) }),
  };
}

function spreadBlocks(
  name: string,
  { quantities, probabilities, trends, parameters }: Uncertainty<PosteriorSpread>,
  axes: Axes,
): Blocks {
  const chained = quantities.some(({ rHat }) => rHat !== undefined);
  const { overfished, overfishing } = probabilities;
  const panels = trendNames.map((trend) =>
    seriesPanel({ title: trendTitle(trend, axes), x: yearAxis, y: axes[trend], series: bandOf(trends[trend]) }),
  );
  return [
    overfished !== undefined &&
      `The stock is overfished in ${percent(overfished)} of them, and there is overfishing in ${percent(overfishing)}.`,
    figure({
      title: `${name} intervals`,
      caption: '',
      legend: bandLegend,
      panels,
    }),
    table({
      title: `${name} distributions`,
      rows: quantities.map((quantity) => ({
        Quantity: quantityLabel(quantity, axes),
        ...spreadCells(quantity, chained),
      })),
    }),
    folded(
      `${name} distributions of the parameters`,
      table({
        title: `${name} distributions of the parameters`,
        rows: parameters.map((parameter) => ({ Parameter: parameter.name, ...spreadCells(parameter, chained) })),
      }),
    ),
  ];
}

function statusBands({ statusTrends }: BootstrapResult, { spawningOutput: { label: ssb } }: Axes): Blocks {
  const labels = { fRatio: 'F / MFMT', targetRatio: `${ssb} / target`, minimumRatio: `${ssb} / MSST` };
  const levels = [{ label: 'Reference', colour: muted, dash: '2 2', value: 1 }];
  const panels = statusTrendNames.flatMap((name) => {
    const years = statusTrends?.[name].filter(({ estimate }) => Number.isFinite(estimate)) ?? [];
    const y = { label: labels[name], unit: 'ratio' };
    return years.length > 0 ? seriesPanel({ title: y.label, x: yearAxis, y, series: bandOf(years), levels }) : [];
  });
  const caption = "Each replicate is set against its own reference points, under the model's own settings.";
  return panels.length > 0 && figure({ title: 'Bootstrap intervals of status', caption, legend: bandLegend, panels });
}

const dataInWords = {
  fitted: 'simulated data',
  observed: 'data resampled about the observations',
  none: 'the same data',
};

export function bootstrapBlocks(result: BootstrapResult, axes: Axes): Blocks {
  const { replicates, seed, rules = [], design: { resample = 'fitted', inputs = {}, keep } = {} } = result;
  const kept = replicates.filter((replicate) => isKept(replicate, result)).length;
  const drawn = Object.keys(inputs);
  return [
    `Of ${counted(replicates.length, 'refit')} to ${dataInWords[resample]} (seed ${seed}), ${kept} ${keep ? 'met every rule' : 'converged'}, and those are shown.${drawn.length > 0 ? ` Each has its own draw of ${drawn.join(', ')}.` : ''}`,
    keep &&
      table({
        title: 'Rules for keeping a replicate',
        caption: 'A replicate is counted under the first rule that it does not meet.',
        rows: rules.map(({ rule, leftOut }) => ({ Rule: rule, 'Left out': String(leftOut) })),
      }),
    spreadBlocks('Bootstrap', result, axes),
    statusBands(result, axes),
  ];
}

export function posteriorBlocks(result: PosteriorResult, axes: Axes): Blocks {
  const { chains, draws, warmup, seed, divergences, maxRHat, minEffectiveSize } = result;
  const traces = distinctSeries(chains, ({ chain, finalSpawningOutput }) => ({
    label: `Chain ${chain}`,
    width: 0.6,
    points: finalSpawningOutput.map((y, place) => ({ x: place + 1, y })),
  }));
  return [
    `There are ${counted(chains.length, 'chain')} of ${counted(draws, 'draw')} after ${rounded(warmup)} of warm-up (seed ${seed}), with ${counted(divergences, 'divergence')}. The largest R-hat is ${rounded(maxRHat, 4)}, and the smallest effective sample size ${rounded(minEffectiveSize)}.`,
    spreadBlocks('Posterior', result, axes),
    figure({
      title: 'Trace of the final stock size',
      caption: 'Chains that have mixed cover the same ground.',
      legend: traces,
      height: 180,
      panels: [
        seriesPanel({
          x: { label: 'Draw', kind: 'whole' },
          y: { ...axes.spawningOutput, kind: 'range', inset: 4 },
          series: traces,
        }),
      ],
    }),
  ];
}
