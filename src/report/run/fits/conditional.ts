/** Fits to the ages of fish of known length. */
import { groupBy, total } from '../../../numerics/lists.js';
import { ageAxis, yearAxis, type Axis } from '../../figure/axis.js';
import { bubbleKeys, bubblePanel } from '../../figure/bubbles.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { joined } from '../../page/words.js';
import { fitKeys, fitSeries } from './observed.js';
import { meansOf, pooledMean, type Sample, type SampleSeries } from './samples.js';
import type { Subject } from '../subject.js';

function meanAxis({ label, unit }: Axis): Axis {
  return { label: `Mean ${label.toLowerCase()}`, unit, kind: 'range', inset: 6 };
}

function headingOf({ dataset, groups, note }: SampleSeries): Pick<Panel, 'title' | 'note'> {
  return { title: dataset.fleet, note: joined(groups.join(' and '), note) };
}

/** The mean age or size of a series through time. */
export function meanPanel(subject: Subject, series: SampleSeries): Panel {
  return seriesPanel({
    ...headingOf(series),
    x: yearAxis,
    y: meanAxis(series.axis),
    series: fitSeries(meansOf(subject, series)),
  });
}

/** All years' samples at each length, with the proportion of each age over all groups. */
function byLength({ model }: Subject, { samples, bins, groups }: SampleSeries) {
  const lengths = groupBy(samples, ({ row }) => row.lengthFrom ?? model.layout.lengthEdges[0]);
  const atAges = (own: Sample[], key: 'observed' | 'predicted'): number[] =>
    bins.map((_, bin) =>
      pooledMean(own, (sample) => total(groups.map((_, group) => sample[key][group * bins.length + bin]))),
    );
  return [...lengths].map(([length, own]) => ({
    length,
    size: total(own.map(({ size }) => size)),
    observed: atAges(own, 'observed'),
    predicted: atAges(own, 'predicted'),
  }));
}

function meanAtLengthPanel(subject: Subject, series: SampleSeries): Panel {
  const meanAge = (proportions: number[]): number =>
    total(proportions.map((share, bin) => share * (series.bins[bin] + 0.5)));
  const means = byLength(subject, series).map(({ length, observed, predicted }) => ({
    x: length,
    observed: meanAge(observed),
    predicted: meanAge(predicted),
    fitted: series.fitted,
  }));
  const x: Axis = { ...subject.axes.length, kind: 'range', inset: 5 };
  return seriesPanel({ ...headingOf(series), x, y: meanAxis(ageAxis), series: fitSeries(means) });
}

function residualPanel(subject: Subject, series: SampleSeries): Panel {
  const cells = byLength(subject, series).flatMap(({ length, size, observed, predicted }) =>
    predicted.map((expected, bin) => ({
      x: series.bins[bin],
      y: length,
      residual: (observed[bin] - expected) / Math.sqrt((expected * (1 - expected)) / size),
    })),
  );
  return bubblePanel({ ...headingOf(series), x: ageAxis, y: subject.axes.length, cells });
}

export function conditionalFigures(subject: Subject, all: SampleSeries[]): Figure[] {
  const fitted = all.filter((series) => series.fitted);
  return [
    ...figure({
      title: 'Fit to mean age at length',
      caption:
        'All years together, weighted by sample size, at the lower edge of each range of lengths. Each fish counts at its age plus a half.',
      columns: 3,
      legend: fitKeys,
      panels: all.map((series) => meanAtLengthPanel(subject, series)),
    }),
    ...figure({
      title: 'Fit to the mean age of the fish that were aged at length',
      caption: 'Over the lengths that were sampled. Bars are the 95% intervals that the sample sizes imply.',
      columns: 3,
      legend: fitKeys,
      panels: fitted.map((series) => meanPanel(subject, series)),
    }),
    ...figure({
      title: 'Residuals of age at length',
      caption: 'Pearson residuals of all years together. A filled circle is more fish than predicted.',
      height: 220,
      legend: bubbleKeys,
      panels: fitted.map((series) => residualPanel(subject, series)),
    }),
  ];
}
