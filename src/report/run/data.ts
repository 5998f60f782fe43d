/** What data there are, and what each fleet takes. */
import { areaY, barX } from '@observablehq/plot';
import type { DatasetFit, FleetYear } from '../../estimate/results.js';
import { momentsOf } from '../../model/observations/terms.js';
import { groupBy, total } from '../../numerics/lists.js';
import { isAtAge, type ObservationRow } from '../../spec/tables.js';
import { covering, yearAxis, type Axis } from '../figure/axis.js';
import { figure, type Figure, type Panel } from '../figure/figure.js';
import type { Key } from '../figure/legend.js';
import { blue, distinctColours, distinctPen, grey } from '../figure/theme.js';
import { kindLabel } from '../labels.js';
import { table, type Blocks, type Section } from '../page/blocks.js';
import { capitalised } from '../page/words.js';
import { dataFindings } from '../findings.js';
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
  if (dataset.table === 'tagReleases') {
    const found = spec.data.tagRecaptures.filter(({ value }) => value > 0);
    return [...groupBy(found, ({ fleet, year }) => `${year} ${fleet}`).values()].map(([{ fleet, year }]) => ({
      fleet,
      year,
      fitted: true,
    }));
  }
  for (const place of dataset.rows) {
    const row: ObservationRow = spec.data[dataset.table][place];
    if ((dataset.table === 'catches' || isAtAge(dataset.table)) && 'value' in row && row.value === 0) continue;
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

type Amount = (row: FleetYear) => number;

/** The largest fleets each have a colour, by their shares of all these amounts, and the rest share grey. */
function layersOf({ fit }: Subject, amounts: Amount[]): (Key & { fleets: string[] })[] {
  const wholes = amounts.map((amountOf) => total(fit.fleets.map(amountOf)));
  const ranked = [...groupBy(fit.fleets, ({ fleet }) => fleet)]
    .map(([fleet, rows]) => ({
      fleet,
      share: total(amounts.map((amountOf, place) => total(rows.map(amountOf)) / wholes[place])),
    }))
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .map(({ fleet }) => fleet);
  const rest = ranked.splice(distinctColours);
  const layers = ranked.map((fleet, place) => ({ label: fleet, ...distinctPen(place), fleets: [fleet] }));
  if (rest.length > 0) layers.push({ label: rest.length > 1 ? 'Other fleets' : rest[0], colour: grey, fleets: rest });
  return layers.map((layer) => ({ ...layer, symbol: 'block' }));
}

/** The saved data name every fleet. */
function removalsFigure(subject: Subject, title: string, amounts: [Axis, Amount][]): Figure[] {
  const layers = layersOf(
    subject,
    amounts.map(([, amountOf]) => amountOf),
  );
  const drawn = subject.fit.fleets.filter(({ fleet }) => layers.some(({ fleets }) => fleets.includes(fleet)));
  const years = [...groupBy(drawn, ({ year }) => year)];
  const panels = amounts.map(([y, amountOf]): Panel => {
    const steps = layers.flatMap(({ fleets, colour }) =>
      years.flatMap(([year, rows]) => {
        const amount = total(rows.filter(({ fleet }) => fleets.includes(fleet)).map(amountOf));
        return (year === subject.spec.years.last ? [-0.5, 0.5] : [-0.5]).map((side) => ({
          x: year + side,
          amount,
          colour,
        }));
      }),
    );
    return {
      x: covering(
        yearAxis,
        steps.map(({ x }) => x),
      ),
      y,
      marks: [areaY(steps, { x: 'x', y: 'amount', fill: 'colour', curve: 'step-after' })],
      rows: drawn.map((row) => ({ fleet: row.fleet, year: row.year, value: amountOf(row) })),
    };
  });
  return figure({ title, caption: 'As the model estimates them.', columns: 1, height: 180, legend: layers, panels });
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
        ...(spec.habitats.length > 1 && {
          [capitalised(`${spec.habitatWord ?? 'habitat'}s`)]: spec.fleets[fleet].habitats?.join(', ') ?? 'all',
        }),
        'Apical F (per year)': apicalF,
        [`Landings (${axes.landings.unit})`]: landings.weight,
        [`Dead discards (${axes.landings.unit})`]: deadDiscards.weight,
        [`Dead discards (${axes.recruits.unit})`]: deadDiscards.numbers,
      })),
  });
}

export function dataSection(subject: Subject): Section {
  const { landings, recruits } = subject.axes;
  return {
    title: 'Data and removals',
    blocks: [
      dataFindings(subject),
      coverageFigure(subject),
      removalsFigure(subject, 'Landings by fleet', [[landings, (row) => row.landings.weight]]),
      removalsFigure(subject, 'Dead discards and bycatch by fleet', [
        [{ label: 'Weight', unit: landings.unit }, (row) => row.deadDiscards.weight],
        [{ label: 'Numbers', unit: recruits.unit }, (row) => row.deadDiscards.numbers],
      ]),
      fleetTable(subject),
    ],
  };
}
