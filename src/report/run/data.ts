/** What data there are, and what each fleet takes. */
import { areaY, barX } from '@observablehq/plot';
import type { DatasetFit, FleetYear } from '../../estimate/fit.js';
import { momentsOf } from '../../model/observations/terms.js';
import { groupBy, total } from '../../numerics/lists.js';
import type { ObservationRow } from '../../spec/tables.js';
import { yearAxis } from '../figure/axis.js';
import { figure, type Figure, type Panel } from '../figure/figure.js';
import { blue, distinctColours, distinctPen, grey } from '../figure/theme.js';
import { kindLabel } from '../labels.js';
import { table, type Blocks, type Section } from '../page/blocks.js';
import type { Subject } from './subject.js';

const rowHeight = 14;

/** The fleets in one panel, so that it fits a page. */
const mostRows = 60;

interface Coverage {
  fleet: string;
  year: number;
  fitted: boolean;
}

function coverageOf({ model, spec, fit }: Subject, dataset: DatasetFit): Coverage[] {
  const { settings } = model.datasets[fit.datasets.indexOf(dataset)];
  const years = new Map<number, boolean>();
  for (const place of dataset.rows) {
    const row: ObservationRow = spec.data[dataset.table][place];
    if (dataset.table === 'catches' && 'value' in row && row.value === 0) continue;
    const fitted = row.weight !== 0 && settings.weight !== 0;
    for (const { year } of momentsOf(model, row)) years.set(year, fitted || (years.get(year) ?? false));
  }
  return [...years].map(([year, fitted]) => ({ fleet: dataset.fleet, year, fitted }));
}

function coveragePanel({ spec }: Subject, title: string, rows: Coverage[]): Panel {
  const fleets = Object.keys(spec.fleets).filter((fleet) => rows.some((row) => row.fleet === fleet));
  const { first, last } = spec.years;
  const bars = [true, false].map((fitted) =>
    barX(
      rows.filter((row) => row.fitted === fitted),
      { y: 'fleet', x1: ({ year }) => year - 0.43, x2: ({ year }) => year + 0.43, fill: fitted ? blue : grey },
    ),
  );
  return {
    title,
    x: { ...yearAxis, domain: [first - 0.5, last + 0.5] },
    y: { label: 'Fleet', kind: 'names', domain: fleets },
    height: rowHeight * Math.min(mostRows, fleets.length) + 4,
    marks: bars,
    rows,
  };
}

function coverageFigure(subject: Subject): Figure[] {
  const datasets = subject.fit.datasets.filter(({ kind }) => kind !== 'initialCatch');
  const kinds = [...groupBy(datasets, ({ kind, method }) => kindLabel(kind, method))].map(([title, own]) => ({
    title,
    rows: own.flatMap((dataset) => coverageOf(subject, dataset)),
  }));
  return figure({
    title: 'Data by year and fleet',
    caption: 'A mark is a year that an observation covers. Catches of zero are left out.',
    columns: 1,
    legend: kinds.some(({ rows }) => rows.some(({ fitted }) => !fitted))
      ? [
          { label: 'Fitted', colour: blue, symbol: 'block' },
          { label: 'Given, with no weight in the fit', colour: grey, symbol: 'block' },
        ]
      : [],
    panels: kinds.map(({ title, rows }) => coveragePanel(subject, title, rows)),
  });
}

const others = 'Other fleets';

/** The largest fleets each have a colour, and the rest share grey. The saved data name them all. */
function stackedPanel({ fit }: Subject, y: Panel['y'], amountOf: (row: FleetYear) => number): Panel | false {
  const fleets = [...groupBy(fit.fleets, ({ fleet }) => fleet)]
    .map(([fleet, rows]) => ({ fleet, amounts: rows.map(amountOf) }))
    .filter(({ amounts }) => total(amounts) > 0)
    .sort((a, b) => total(b.amounts) - total(a.amounts));
  const years = fit.totals.map(({ year }) => year);
  const rest = fleets.slice(distinctColours - 1);
  const layers = [
    ...fleets.slice(0, distinctColours - 1).map((entry, place) => ({ ...entry, ...distinctPen(place) })),
    ...rest.slice(0, 1).map(({ fleet }) => ({
      fleet: rest.length > 1 ? others : fleet,
      amounts: years.map((_, place) => total(rest.map(({ amounts }) => amounts[place]))),
      colour: grey,
    })),
  ];
  const stacked = layers.flatMap(({ amounts, colour }) =>
    amounts.map((amount, place) => ({ year: years[place], amount, colour })),
  );
  return (
    fleets.length > 0 && {
      x: yearAxis,
      y,
      legend: layers.map(({ fleet, colour }) => ({ label: fleet, colour, symbol: 'block' })),
      marks: [areaY(stacked, { x: 'year', y: 'amount', fill: 'colour', curve: 'step' })],
      rows: fleets.flatMap(({ fleet, amounts }) =>
        amounts.map((value, place) => ({ fleet, year: years[place], value })),
      ),
    }
  );
}

function removalsFigure(subject: Subject): Figure[] {
  const { landings, recruits } = subject.axes;
  return figure({
    title: 'Removals by fleet',
    caption: 'As the model estimates them. Dead discards include bycatch.',
    columns: 1,
    height: 170,
    panels: [
      stackedPanel(subject, landings, (row) => row.landings.weight),
      stackedPanel(subject, { label: 'Dead discards', unit: landings.unit }, (row) => row.deadDiscards.weight),
      stackedPanel(subject, { label: 'Dead discards', unit: recruits.unit }, (row) => row.deadDiscards.numbers),
    ],
  });
}

function fleetTable({ spec, fit, axes }: Subject): Blocks {
  const { last } = spec.years;
  return table({
    title: `Fishing fleets in ${last}`,
    caption: 'As the model estimates them.',
    rows: fit.fleets
      .filter(({ year }) => year === last)
      .map(({ fleet, apicalF, landings, deadDiscards }) => ({
        Fleet: fleet,
        Type: spec.fleets[fleet].type,
        ...(spec.habitats.length > 1 && { Habitats: spec.fleets[fleet].habitats?.join(', ') ?? 'all' }),
        'Apical F (per year)': apicalF,
        [`Landings (${axes.landings.unit})`]: landings.weight,
        [`Dead discards (${axes.landings.unit})`]: deadDiscards.weight,
        [`Dead discards (${axes.recruits.unit})`]: deadDiscards.numbers,
      })),
  });
}

export function dataSection(subject: Subject): Section {
  return {
    title: 'Data and removals',
    blocks: [coverageFigure(subject), removalsFigure(subject), fleetTable(subject)],
  };
}
