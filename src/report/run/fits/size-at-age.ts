import { groupBy, total } from '../../../numerics/lists.js';
import { ageAxis } from '../../figure/axis.js';
import { bubbleKeys, bubblePanel } from '../../figure/bubbles.js';
import { figure, type Figure } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { joined } from '../../page/words.js';
import { fitKeys, fitSeries, sampledPart } from './observed.js';
import type { Subject } from '../subject.js';
import { valueAxis, type Observation } from './values.js';

export function sizeAtAgeFigures(subject: Subject, observations: Observation[]): Figure[] {
  const keyOf = ({ row }: Observation): string => [row.fleet, row.group, row.measure, row.quantity].join('\n');
  const panels = [...groupBy(observations, keyOf).values()].map((own) => {
    const ages = [...groupBy(own, ({ row }) => row.age ?? NaN)].map(([x, samples]) => {
      const sizes = samples.map(({ row }) => row.sampleSize ?? 1);
      const mean = (key: 'observed' | 'predicted'): number =>
        total(samples.map((sample, place) => sample[key] * sizes[place])) / total(sizes);
      return {
        x,
        observed: mean('observed'),
        predicted: mean('predicted'),
        fitted: samples.some(({ fitted }) => fitted),
      };
    });
    const { fleet, group, quantity } = own[0].row;
    const y = valueAxis(subject, own[0]);
    return seriesPanel({
      title: fleet,
      note: joined(group, sampledPart(quantity)),
      x: ageAxis,
      y,
      series: fitSeries(ages),
    });
  });
  const residuals = [
    ...groupBy(
      observations.filter(({ fitted }) => fitted),
      keyOf,
    ).values(),
  ].map((own) =>
    bubblePanel({
      title: own[0].row.fleet,
      note: joined(own[0].row.group, own[0].row.measure, sampledPart(own[0].row.quantity)),
      y: ageAxis,
      cells: own.map(({ x, row, observed, predicted, sd }) => ({
        x,
        y: row.age ?? NaN,
        residual: (observed - predicted) / sd,
      })),
    }),
  );
  return [
    ...figure({
      title: 'Fit to size at age',
      caption: 'Means over all years, weighted by sample size.',
      columns: 3,
      legend: fitKeys,
      panels,
    }),
    ...figure({
      title: 'Residuals of size at age',
      caption: 'In standard errors.',
      legend: bubbleKeys,
      panels: residuals,
    }),
  ];
}
