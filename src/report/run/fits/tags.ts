/** Observed and expected recaptures of tags. */
import { expectedRecaptures, recapturingFleets } from '../../../model/observations/tags/recaptures.js';
import { groupBy, total } from '../../../numerics/lists.js';
import { yearAxis } from '../../figure/axis.js';
import { figure, type Panel } from '../../figure/figure.js';
import { seriesPanel } from '../../figure/series.js';
import { folded, subsection, type Blocks } from '../../page/blocks.js';
import { fitKeys, fitSeries, timeOf } from './observed.js';
import { residualPanel } from './residuals.js';
import type { Subject } from '../subject.js';

type Season = ReturnType<typeof expectedRecaptures>[number];

/** The tags of some seasons of releases by time, from one fleet or from all. */
function panelOf(subject: Subject, seasons: Season[], { title, fleet }: { title: string; fleet?: number }): Panel {
  const points = [...groupBy(seasons, (season) => timeOf(subject, season))].map(([x, together]) => {
    const sumOf = (key: 'counts' | 'expected'): number =>
      total(together.flatMap((one) => (fleet === undefined ? one[key] : one[key][fleet])));
    return { x, observed: sumOf('counts'), predicted: sumOf('expected'), fitted: true };
  });
  return seriesPanel({ title, x: yearAxis, y: { label: 'Recaptures', unit: 'tags' }, series: fitSeries(points) });
}

export function tagBlocks(subject: Subject): Blocks {
  const { spec, fit, residuals } = subject;
  const dataset = fit.datasets.find(({ table }) => table === 'tagReleases');
  if (!dataset) return [];
  const fitted = expectedRecaptures(spec, dataset).filter(({ weight }) => weight > 0);
  const caption =
    'Seasons in which the fish mix are left out. Recaptures that are pooled stand at the first of their seasons.';
  const byRelease = [...groupBy(fitted, ({ release }) => spec.data.tagReleases[release].name)];
  return subsection('Tags', [
    figure({
      title: 'Fit to the recaptures of each fleet',
      caption: `Over all releases. ${caption}`,
      height: 150,
      legend: fitKeys,
      panels: recapturingFleets(spec).map((title, fleet) => panelOf(subject, fitted, { title, fleet })),
    }),
    figure({
      title: 'Residuals of recaptures',
      caption: 'Observed less predicted over all releases and fleets, in standard deviations.',
      height: 90,
      panels: residuals.series
        .filter(({ kind }) => kind === dataset.kind)
        .map((series) => residualPanel(subject, series)),
    }),
    folded(
      'Each release of tags',
      figure({
        title: 'Fit to the recaptures of each release',
        caption: `Over all fleets. ${caption}`,
        columns: 3,
        height: 90,
        legend: fitKeys,
        panels: byRelease.map(([title, own]) => panelOf(subject, own, { title })),
      }),
    ),
  ]);
}
