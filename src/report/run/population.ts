/** Spawn, recruits, biomass and F through time. */
import { dot } from '@observablehq/plot';
import { fishingInWords } from '../../advice/reference-points/describe.js';
import { trendNames, type TrendName } from '../../diagnostics/results.js';
import type { Estimate } from '../../estimate/index.js';
import { groupBy, total } from '../../numerics/lists.js';
import { headingOf, trendTitle } from '../axes.js';
import { ageAxis, covering, yearAxis } from '../figure/axis.js';
import { figure, type Figure, type Panel } from '../figure/figure.js';
import { distinctSeries, seriesPanel, soleSeries, type Level, type Point } from '../figure/series.js';
import { blue, muted } from '../figure/theme.js';
import { positiveInterval } from '../intervals.js';
import { folded, table, type Blocks, type Section } from '../page/blocks.js';
import { rounded, yearCell } from '../page/words.js';
import { minimumPen, targetPen } from './advice/status.js';
import { populationFindings } from '../findings.js';
import type { Subject } from './subject.js';

type Year = { year: number } & Partial<Record<TrendName, Estimate>>;

function pointsOf(years: readonly Year[], name: TrendName): Point[] {
  return years.flatMap(({ year, [name]: estimate }) =>
    estimate ? { x: year, y: estimate.value, ...positiveInterval(estimate) } : [],
  );
}

function levelsOf({ fit, referencePoints, axes, adviceAxes }: Subject, name: TrendName): Level[] {
  const status = referencePoints.result?.status;
  if (name === 'fishingMortality' && status && axes[name] === adviceAxes[name])
    return [{ label: 'MFMT', ...targetPen, value: status.threshold }];
  if (name !== 'spawningOutput') return [];
  const unfished = total(fit.virgin.map(({ spawningOutput }) => spawningOutput.value));
  return [
    { label: 'Unfished', colour: muted, dash: '2 2', value: unfished },
    ...(status
      ? [
          { label: 'Target', ...targetPen, value: status.target },
          { label: 'MSST', ...minimumPen, value: status.minimumStockSize },
        ]
      : []),
  ];
}

function totalsFigure(subject: Subject): Figure[] {
  const { fit, axes, spec } = subject;
  const hasErrors = fit.totals.some(({ spawningOutput }) => spawningOutput.standardError !== undefined);
  const intervals = hasErrors
    ? 'Bands are 95% intervals, from the Hessian; biomass has none.'
    : 'The run has no standard errors.';
  return figure({
    title: 'The population through time',
    caption: `${intervals} F is ${fishingInWords(spec)}.`,
    columns: 1,
    height: 150,
    panels: (['spawningOutput', 'recruits', 'fishingMortality', 'biomass'] as const).map((name) => {
      const levels = levelsOf(subject, name);
      const series = soleSeries(pointsOf(fit.totals, name));
      return seriesPanel({ title: trendTitle(name, axes), x: yearAxis, y: axes[name], series, levels, legend: levels });
    }),
  });
}

function partsFigure({ axes }: Subject, title: string, parts: Map<string, Year[]>): Figure[] {
  if (parts.size < 2) return [];
  const seriesOf = (name: TrendName) =>
    distinctSeries([...parts], ([label, years]) => ({ label, points: pointsOf(years, name) }));
  return figure({
    title,
    caption: 'Bands, where there are any, are 95% intervals.',
    legend: seriesOf('recruits'),
    panels: trendNames.map((name) =>
      seriesPanel({ title: trendTitle(name, axes), x: yearAxis, y: axes[name], series: seriesOf(name) }),
    ),
  });
}

/** A sum over several stocks has no standard error, since their covariance is not kept. */
function habitatYears({ fit }: Subject): Map<string, Year[]> {
  const sumOf = (estimates: Estimate[]): Estimate => {
    const present = estimates.filter(({ value }) => value !== 0);
    return present.length === 1 ? present[0] : { value: total(present.map(({ value }) => value)) };
  };
  const habitats = [...groupBy(fit.timeSeries, ({ habitat }) => habitat)].map(([habitat, rows]): [string, Year[]] => [
    habitat,
    [...groupBy(rows, ({ year }) => year)].map(([year, stocks]) => ({
      year,
      spawningOutput: sumOf(stocks.map((row) => row.spawningOutput)),
      recruits: sumOf(stocks.map((row) => row.recruits)),
      biomass: sumOf(stocks.map((row) => row.biomass)),
    })),
  ]);
  return new Map(habitats);
}

/** Whether each stock keeps to a habitat of its own, so that a figure by habitat would repeat that by stock. */
function habitatsAreStocks({ fit, model: { layout } }: Subject): boolean {
  const pairs = new Set(
    fit.timeSeries.filter(({ biomass }) => biomass.value > 0).map((row) => `${row.stock}\n${row.habitat}`),
  );
  return pairs.size === layout.stocks.length && pairs.size === layout.habitats.length;
}

function fleetsFigure({ fit }: Subject): Figure[] {
  return figure({
    title: 'Fishing mortality by fleet',
    caption:
      'Apical F: the rate on fish whose selectivity is 1, before any are released. Each panel has its own scale.',
    columns: 3,
    panels: [...groupBy(fit.fleets, ({ fleet }) => fleet)].map(([title, rows]) =>
      seriesPanel({
        title,
        x: yearAxis,
        y: { label: 'Apical F', unit: 'per year' },
        series: soleSeries(
          rows
            .slice(Math.max(0, rows.findIndex(({ apicalF }) => apicalF > 0) - 1))
            .map(({ year, apicalF }) => ({ x: year, y: apicalF })),
        ),
      }),
    ),
  });
}

const recentYears = 40;

/** Ages are scaled apart, or the youngest would hide all the others. */
function numbersPanel({ fit: { numbersAtAge }, axes }: Subject): Panel {
  const { ages } = numbersAtAge;
  const years = [...groupBy(numbersAtAge.rows, ({ year }) => year)].slice(-recentYears);
  const byAge = ages.map((age, place) =>
    years.map(([year, parts]) => ({ year, age, numbers: total(parts.map(({ numbers }) => numbers[place])) })),
  );
  const largest = byAge.map((rows) => Math.max(...rows.map(({ numbers }) => numbers)));
  const height = Math.min(420, 16 * ages.length + 40);
  const radius = Math.min(8, (0.55 * height) / ages.length);
  const rows = byAge.flat();
  const r = (row: (typeof rows)[number]): number => radius * Math.sqrt(row.numbers / largest[row.age - ages[0]]);
  return {
    x: covering(
      { ...yearAxis, inset: 12 },
      years.map(([year]) => year),
    ),
    y: covering({ ...ageAxis, inset: 12 }, ages),
    height,
    marks: [dot(rows, { x: 'year', y: 'age', r, fill: blue, fillOpacity: 0.75 })],
    rows,
    unit: axes.recruits.unit,
  };
}

function yearTable({ fit, axes }: Subject): Blocks {
  const errors = fit.covariance !== undefined;
  return table({
    title: 'The population by year',
    rows: fit.totals.map((row) => [
      ['Year', yearCell(row.year)],
      ...trendNames.flatMap((name) => {
        const cells: [string, number | undefined][] = [
          [headingOf(axes[name]), row[name].value],
          ['SE', row[name].standardError],
        ];
        return cells.slice(0, errors && name !== 'biomass' ? 2 : 1);
      }),
    ]),
  });
}

export function populationSection(subject: Subject): Section {
  const { fit } = subject;
  return {
    title: `${trendTitle('spawningOutput', subject.axes)}, recruits and fishing`,
    blocks: [
      populationFindings(subject),
      totalsFigure(subject),
      partsFigure(
        subject,
        'The population by stock',
        groupBy(fit.stocks, ({ stock }) => stock),
      ),
      !habitatsAreStocks(subject) &&
        partsFigure(subject, `The population by ${subject.spec.habitatWord ?? 'habitat'}`, habitatYears(subject)),
      fleetsFigure(subject),
      figure({
        title: 'Numbers at age',
        caption: `At the start of each of the last ${rounded(Math.min(recentYears, fit.totals.length))} years. The area of a circle is its share of the largest number at that age, so strong year classes run up to the right.`,
        panels: [numbersPanel(subject)],
      }),
      folded('Table of the population by year', yearTable(subject)),
    ],
  };
}
