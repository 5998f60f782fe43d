/** Fits to catches and indices at age. */
import { groupBy } from '../../../numerics/lists.js';
import { yearAxis } from '../../figure/axis.js';
import { figure, type Figure } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { ageLabel, kindLabel } from '../../labels.js';
import { joined } from '../../page/words.js';
import type { Subject } from '../subject.js';
import { fitKeys, fitSeries, sampledPart, unfittedKey } from './observed.js';
import { valueAxis, type Observation } from './values.js';

/** A panel for each age of each fleet. Their residuals are among those one step ahead. */
export function atAgeFigures(subject: Subject, all: Observation[]): Figure[] {
  const fleets = Object.keys(subject.spec.fleets);
  const observations = all
    .filter(({ observed }) => observed > 0)
    .sort(({ row: a }, { row: b }) => fleets.indexOf(a.fleet) - fleets.indexOf(b.fleet) || a.age! - b.age!);
  const noteOf = ({ row }: Observation): string =>
    joined(
      ageLabel(row.age, row.plusGroup),
      row.group,
      sampledPart(row.quantity),
      row.season !== undefined && `season ${row.season}`,
    );
  return figure({
    title: `Fit to ${kindLabel(all[0].kind).toLowerCase()}`,
    caption: 'Bars are 95% intervals, from the whole error in the likelihood. Values of 0 count as missing.',
    columns: 3,
    legend: [...fitKeys, observations.some(({ fitted }) => !fitted) && unfittedKey],
    panels: [...groupBy(observations, (one) => `${one.row.fleet}\n${noteOf(one)}`).values()].map((own) =>
      seriesPanel({
        title: own[0].row.fleet,
        note: noteOf(own[0]),
        x: yearAxis,
        y: valueAxis(subject, own[0]),
        series: fitSeries(own),
      }),
    ),
  });
}
