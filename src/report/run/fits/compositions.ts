/** Fits to compositions by age, length and other sizes. */
import { groupBy, total } from '../../../numerics/lists.js';
import { yearAxis } from '../../figure/axis.js';
import { bubbleKeys, bubblePanel, largestBubble } from '../../figure/bubbles.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { normalInterval } from '../../intervals.js';
import { kindLabel } from '../../labels.js';
import { folded, subsection, type Blocks, type Section } from '../../page/blocks.js';
import { joined, rounded } from '../../page/words.js';
import { conditionalFigures, meanPanel } from './conditional.js';
import { binsAxis, histogramKeys, histogramMarks, samplesPanels, shareAxis, type GroupView } from './histograms.js';
import { fitKeys, fitSeries } from './observed.js';
import { pearsonResiduals, pooledMean, sampleSeriesOf, type SampleSeries } from './samples.js';
import type { Subject } from '../subject.js';

function viewsOf(series: SampleSeries): GroupView[] {
  return series.groups.map((group, place) => ({
    series,
    title: series.dataset.fleet,
    note: joined(group, series.note),
    offset: place * series.bins.length,
  }));
}

function pooledPanel({ series, title, note, offset }: GroupView): Panel {
  const { bins, samples } = series;
  const rows = bins.map((bin, place) => ({
    bin,
    observed: pooledMean(samples, ({ observed }) => observed[offset + place]),
    predicted: pooledMean(samples, ({ predicted }) => predicted[offset + place]),
  }));
  const size = `n = ${rounded(Math.round(total(samples.map((sample) => sample.size))))}`;
  return {
    title,
    note: joined(note, size),
    x: binsAxis(series),
    y: shareAxis,
    marks: histogramMarks(rows, series),
    rows,
  };
}

function residualPanel({ series, title, note, offset }: GroupView): Panel {
  const cells = series.samples.flatMap((sample) => {
    const residuals = pearsonResiduals(series, sample);
    return series.bins.flatMap((y, place) => {
      const residual = residuals.get(offset + place);
      return residual === undefined ? [] : { x: sample.time, y, residual };
    });
  });
  return {
    ...bubblePanel({ title, note, y: series.axis, cells }),
    height: Math.min(360, Math.max(200, 9 * series.bins.length)),
  };
}

/** The last group's share follows from the others. */
function groupPanels(series: SampleSeries): Panel[] {
  return viewsOf(series)
    .slice(0, -1)
    .map(({ title, note, offset }) => {
      const shareOf = (proportions: number[]): number => total(proportions.slice(offset, offset + series.bins.length));
      const times = [...groupBy(series.samples, ({ time }) => time)].map(([x, samples]) => {
        const [observed, predicted] = (['observed', 'predicted'] as const).map((key) =>
          pooledMean(samples, (sample) => shareOf(sample[key])),
        );
        const sd = Math.sqrt((predicted * (1 - predicted)) / total(samples.map(({ size }) => size)));
        const { lower = NaN, upper = NaN } = normalInterval(observed, sd);
        return { x, observed, predicted, fitted: series.fitted, lower: Math.max(0, lower), upper: Math.min(1, upper) };
      });
      return seriesPanel({
        title,
        note,
        x: yearAxis,
        y: { ...shareAxis, kind: 'range', inset: 6 },
        series: fitSeries(times),
      });
    });
}

function yearlyFigures(name: string, views: GroupView[]): Figure[] {
  return figure({
    title: `Fit to each sample of ${name}`,
    caption: 'With its time and sample size.',
    columns: 1,
    legend: histogramKeys,
    panels: views.flatMap(samplesPanels),
  });
}

function kindBlocks(subject: Subject, kind: string, all: SampleSeries[]): Blocks {
  const name = kindLabel(kind).toLowerCase();
  const binned = all.filter(({ bins }) => bins.length > 1);
  const views = binned.flatMap(viewsOf);
  return subsection(kindLabel(kind), [
    figure({
      title: `Fit to ${name}, all years together`,
      caption: 'Weighted by the sample sizes in the fit, which add up to n.',
      columns: 3,
      legend: histogramKeys,
      panels: views.map(pooledPanel),
    }),
    figure({
      title: `Fit to the means of ${name}`,
      caption:
        'Each fish counts at the middle of its bin. Bars are the 95% intervals that the sample sizes imply: if the line misses many, the samples have too much weight.',
      columns: 3,
      legend: fitKeys,
      panels: binned.filter(({ fitted }) => fitted).map((series) => meanPanel(subject, series)),
    }),
    figure({
      title: `Fit to the share of each sex or stock in ${name}`,
      caption: 'Over all bins. The last group has the rest. Bars are the 95% intervals that the sample sizes imply.',
      columns: 3,
      legend: fitKeys,
      panels: all.flatMap(groupPanels),
    }),
    figure({
      title: `Residuals of ${name}`,
      caption: `Pearson residuals of the bins as the likelihood pools them. A filled circle is more fish than predicted. Area grows with the residual, up to ${largestBubble}.`,

      legend: bubbleKeys,
      panels: views.filter(({ series }) => series.fitted).map(residualPanel),
    }),
    folded(
      `Each sample of ${name}`,
      yearlyFigures(
        name,
        views.filter(({ series }) => series.fitted),
      ),
    ),
  ]);
}

export function compositionsSection(subject: Subject): Section {
  const all = sampleSeriesOf(subject);
  const kinds = groupBy(
    all.filter(({ conditional }) => !conditional),
    ({ dataset }) => dataset.kind,
  );
  return {
    title: 'Fits to compositions',
    blocks: [
      [...kinds].map(([kind, series]) => kindBlocks(subject, kind, series)),
      subsection(
        'Age at length',
        conditionalFigures(
          subject,
          all.filter(({ conditional }) => conditional),
        ),
      ),
    ],
  };
}
