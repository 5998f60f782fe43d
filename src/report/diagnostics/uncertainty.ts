/** The bootstrap and the posterior. */
import {
  trendNames,
  type BootstrapResult,
  type PosteriorResult,
  type PosteriorSpread,
  type Uncertainty,
} from '../../diagnostics/results.js';
import { quantityLabel, trendTitle, type Axes } from '../axes.js';
import { yearAxis } from '../figure/axis.js';
import { figure } from '../figure/figure.js';
import type { Key } from '../figure/legend.js';
import { distinctSeries, seriesPanel } from '../figure/series.js';
import { blue, dashed, ink } from '../figure/theme.js';
import { folded, table, type Blocks } from '../page/blocks.js';
import { counted, decimals, percent, rounded, type Cell } from '../page/words.js';

const medianKey: Key = { label: 'Median', colour: blue };
const estimateKey: Key = { label: 'Base run', colour: ink, dash: dashed };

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
  const panels = trendNames.map((trend) => {
    const years = trends[trend] ?? [];
    const series = [
      { ...medianKey, points: years.map(({ year, median, lower, upper }) => ({ x: year, y: median, lower, upper })) },
      { ...estimateKey, width: 1.2, points: years.map(({ year, estimate }) => ({ x: year, y: estimate })) },
    ];
    return seriesPanel({ title: trendTitle(trend, axes), x: yearAxis, y: axes[trend], series });
  });
  return [
    overfished !== undefined &&
      `The stock is overfished in ${percent(overfished)} of them, and there is overfishing in ${percent(overfishing)}.`,
    figure({
      title: `${name} intervals`,
      caption: '',
      legend: [medianKey, { label: 'Central 95%', colour: blue, symbol: 'band' }, estimateKey],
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

export function bootstrapBlocks(result: BootstrapResult, axes: Axes): Blocks {
  const converged = result.replicates.filter((replicate) => replicate.converged).length;
  return [
    `Of ${counted(result.replicates.length, 'refit')} to simulated data (seed ${result.seed}), ${converged} converged, and those are shown.`,
    spreadBlocks('Bootstrap', result, axes),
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
