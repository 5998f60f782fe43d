/** The processes of a state-space model: survival deviations, and F at age that takes a random walk. */
import { survivalDeviationRows } from '../../../estimate/survival-deviations.js';
import { groupBy } from '../../../numerics/lists.js';
import type { Grid } from '../../../spec/grids.js';
import { ageAxis, yearAxis } from '../../figure/axis.js';
import { bubbleKeys, bubblePanel } from '../../figure/bubbles.js';
import { figure, type Figure } from '../../figure/figure.js';
import { seriesPanel, soleSeries } from '../../figure/series.js';
import { lognormalInterval } from '../../intervals.js';
import type { Section } from '../../page/blocks.js';
import { joined } from '../../page/words.js';
import type { Subject } from '../subject.js';

function survivalFigure(subject: Subject): Figure[] {
  const { stocks, habitats, cohorts } = subject.model.layout;
  const blocks = groupBy(survivalDeviationRows(subject), ({ stock, habitat, cohort }) =>
    joined(stocks.length > 1 && stock, habitats.length > 1 && habitat, cohorts.length > 1 && `cohort ${cohort}`),
  );
  return figure({
    title: 'Survival deviations',
    caption:
      'The log of the numbers at each new year over those that the year before left, in SDs of the process. Filled circles are more fish than M and F would leave. Runs of one sign point to a change in mortality, or in reporting, that the model lacks.',
    columns: 1,
    height: 240,
    legend: bubbleKeys,
    panels: [...blocks].map(([title, rows]) =>
      bubblePanel({
        title: title || undefined,
        y: ageAxis,
        cells: rows.map(({ year, age, deviation, sd }) => ({ x: year, y: age, residual: deviation / sd })),
      }),
    ),
  });
}

function fishingFigure({ model, fit, spec }: Subject, { settings, path, years, bins }: Grid): Figure[] {
  const { offset = NaN } = model.registry.holdings.get(settings)!;
  return figure({
    title: `F at age of ${path[1]}`,
    caption:
      'The states of its random walk, before any selectivity or release. Bands, where there are any, are 95% intervals.',
    columns: 3,
    panels: bins.map((age, bin) => {
      const oldest = (bins[bin + 1] ?? spec.ages.last + 1) - 1;
      const points = years.map((x, row) => {
        const { value, standardError } = fit.parameters[offset + row * bins.length + bin];
        return { x, y: Math.exp(value), ...lognormalInterval(Math.exp(value), standardError) };
      });
      return seriesPanel({
        title: oldest > age ? `Ages ${age} to ${oldest}` : `Age ${age}`,
        x: yearAxis,
        y: { label: 'F', unit: 'per year' },
        series: soleSeries(points),
      });
    }),
  });
}

export function statesSection(subject: Subject): Section {
  const walks = [...subject.model.registry.grids.values()].filter(({ of }) => of === 'fishing');
  return {
    title: 'Process error',
    blocks: [survivalFigure(subject), ...walks.map((grid) => fishingFigure(subject, grid))],
  };
}
