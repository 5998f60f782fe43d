/** Fits to the data that are single values: catch, discards, effort, indices and mean sizes. */
import { groupBy } from '../../../numerics/lists.js';
import { yearAxis } from '../../figure/axis.js';
import { figure, type Panel } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { kindLabel } from '../../labels.js';
import { subsection, table, type Blocks, type Section } from '../../page/blocks.js';
import { joined, spelt } from '../../page/words.js';
import { atAgeFigures } from './at-age.js';
import { fitKeys, fitSeries, sampledPart, unfittedKey } from './observed.js';
import { residualPanel, residualsTable } from './residuals.js';
import { sizeAtAgeFigures } from './size-at-age.js';
import type { Subject } from '../subject.js';
import { tagBlocks } from './tags.js';
import { observationsOf, valueAxis, type Observation } from './values.js';

/** What sets a row's series apart within its fleet: the amounts of different seasons cannot share a line. */
function seriesNote({ spec, model }: Subject, { kind, row }: Observation): string {
  const index = kind === 'index' ? spec.fleets[row.fleet].observations.index : undefined;
  const isAmount = kind === 'effort' || row.unit !== undefined;
  return joined(
    kind === 'index' &&
      spelt(index?.measure ?? 'numbers')
        .replace('-', ' ')
        .toLowerCase(),
    row.unit === undefined && sampledPart(row.quantity ?? index?.quantity),
    isAmount && row.season !== undefined && model.layout.durations.length > 1 && `season ${row.season}`,
  );
}

function valuePanels(subject: Subject, observations: Observation[]): (Panel | false)[] {
  const keyOf = (one: Observation): string =>
    [one.row.fleet, one.row.unit, one.row.measure, seriesNote(subject, one)].join('\n');
  return [...groupBy(observations, keyOf).values()].map((all) => {
    const own = all.filter(({ observed, fitted, row }) => fitted || observed !== 0 || row.unit === undefined);
    if (own.length === 0) return false;
    const spanned = own.filter(({ row }) => row.span !== undefined).length;
    return seriesPanel({
      title: own[0].row.fleet,
      note: joined(
        seriesNote(subject, own[0]),
        spanned > 0 && (own.length === 1 ? 'mean over the years shown' : 'with means over several years'),
      ),
      x: yearAxis,
      y: valueAxis(subject, own[0]),
      series: fitSeries(all.filter(({ x }) => own.some((one) => one.x <= x))),
    });
  });
}

function kindBlocks(subject: Subject, observations: Observation[]): Blocks {
  const { kind } = observations[0];
  const name = kindLabel(kind).toLowerCase();
  return subsection(kindLabel(kind), [
    figure({
      title: `Fit to ${name}`,
      caption: 'Bars are 95% intervals, from the whole error in the likelihood.',
      height: 150,
      legend: [...fitKeys, observations.some(({ fitted, observed }) => !fitted && observed !== 0) && unfittedKey],
      panels: valuePanels(subject, observations),
    }),
    figure({
      title: `Residuals of ${name}`,
      caption:
        'Observed less predicted, on the scale of the likelihood, in standard deviations. About 95% should lie between the dotted lines.',
      columns: 3,
      height: 90,
      panels: subject.residuals.series
        .filter((series) => series.kind === kind)
        .map((series) => residualPanel(subject, series)),
    }),
  ]);
}

function initialCatchTable(subject: Subject, observations: Observation[]): Blocks {
  return table({
    title: 'Fit to the catch of the initial equilibrium',
    rows: observations.map((one) => ({
      Fleet: one.row.fleet,
      Quantity: joined(kindLabel(one.row.quantity ?? 'landings'), seriesNote(subject, one)),
      Unit: valueAxis(subject, one).unit,
      Observed: one.observed,
      Predicted: one.predicted,
    })),
  });
}

export function fitsSection(subject: Subject): Section {
  const kinds = [...groupBy(observationsOf(subject), ({ kind }) => kind)].map(([kind, own]) => {
    if (kind === 'sizesAtAge') return subsection(kindLabel(kind), sizeAtAgeFigures(subject, own));
    if (kind === 'catchAtAge' || kind === 'indexAtAge') return subsection(kindLabel(kind), atAgeFigures(subject, own));
    return kind === 'initialCatch'
      ? subsection(kindLabel(kind), initialCatchTable(subject, own))
      : kindBlocks(subject, own);
  });
  return {
    title: 'Fits to catch, effort and indices',
    blocks: [kinds, tagBlocks(subject), subsection('All residuals', residualsTable(subject.residuals))],
  };
}
