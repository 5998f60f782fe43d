/** The scenarios side by side, and each by year. */
import { line } from '@observablehq/plot';
import type { ProjectedYear, Projections, ScenarioResult } from '../../../advice/results.js';
import type { TrendName } from '../../../diagnostics/results.js';
import { groupBy, total } from '../../../numerics/lists.js';
import { trendTitle } from '../../axes.js';
import { yearAxis } from '../../figure/axis.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { distinctSeries, seriesPanel, type Level, type Point, type Series } from '../../figure/series.js';
import { blue, distinctColours, distinctPen, grey } from '../../figure/theme.js';
import { folded, notice, type Section } from '../../page/blocks.js';
import { capitalised, percent, rounded } from '../../page/words.js';
import { rebuildingText, scenariosTable, yearsTable } from './projection-tables.js';
import { minimumPen, targetPen } from './status.js';
import type { Subject } from '../subject.js';

type Projected = Exclude<TrendName, 'biomass'> | 'landings';

const pastYears = 25;
const pastKey = { label: 'Fitted years', colour: grey };

function pastOf({ fit, referencePoints }: Subject, name: Projected): Point[] {
  const judged = referencePoints.result?.status.history.filter(({ pool }) => pool === undefined);
  if (name === 'fishingMortality' && judged)
    return judged.slice(-pastYears).map((row) => ({ x: row.year, y: row[name] }));
  const fleets = groupBy(fit.fleets, ({ year }) => year);
  return fit.totals.slice(-pastYears).map((row) => ({
    x: row.year,
    y:
      name === 'landings' ? total(fleets.get(row.year)?.map(({ landings }) => landings.weight) ?? []) : row[name].value,
  }));
}

function levelsOf({ reference }: Projections, name: Projected): Level[] {
  if (name === 'recruits') return [];
  const target = { label: `Reference point: ${reference.label}`, ...targetPen, value: reference[name] };
  return name === 'spawningOutput'
    ? [target, { label: 'MSST', ...minimumPen, value: reference.minimumStockSize }]
    : [target];
}

function scenarioSeries(scenarios: ScenarioResult[], valueOf: (year: ProjectedYear) => number): Series[] {
  return distinctSeries(scenarios, ({ name, years }) => ({
    label: name,
    points: years.map((row) => ({ x: row.year, y: valueOf(row) })),
  }));
}

/** Too many lines cannot be told apart, so the scenarios go in even batches. */
function batchesOf(scenarios: ScenarioResult[]): ScenarioResult[][] {
  const size = Math.ceil(scenarios.length / Math.ceil(scenarios.length / distinctColours));
  return [...groupBy(scenarios, (scenario) => Math.floor(scenarios.indexOf(scenario) / size)).values()];
}

function scenariosFigure(subject: Subject, projections: Projections, scenarios: ScenarioResult[]): Figure[] {
  const { adviceAxes: axes } = subject;
  const { pools } = projections.reference;
  const totals = (['spawningOutput', 'landings', 'fishingMortality', 'recruits'] as const).map((name) => {
    const past = pastOf(subject, name);
    const future = scenarioSeries(scenarios, (row) => row[name]);
    const series = [{ ...pastKey, points: past }, ...future];
    const backdrop = future.map(({ points }) =>
      line([past[past.length - 1], points[0]], { x: 'x', y: 'y', stroke: grey, strokeWidth: 0.8 }),
    );
    return seriesPanel({
      title: name === 'landings' ? 'Landings' : trendTitle(name, axes),
      x: yearAxis,
      y: axes[name],
      series,
      backdrop,
      levels: levelsOf(projections, name),
    });
  });
  const byPool = pools.map(({ pool, spawningOutput }, place): Panel | false => {
    const series = scenarioSeries(scenarios, (row) => row.pools[place].spawningOutput);
    const levels = [{ label: 'Target', ...targetPen, value: spawningOutput }];
    return (
      pools.length > 1 &&
      seriesPanel({
        title: trendTitle('spawningOutput', axes),
        note: pool,
        x: yearAxis,
        y: axes.spawningOutput,
        series,
        levels,
      })
    );
  });
  const all = projections.scenarios;
  const which =
    scenarios.length < all.length
      ? `, scenarios ${all.indexOf(scenarios[0]) + 1} to ${all.indexOf(scenarios[0]) + scenarios.length}`
      : '';
  return figure({
    title: `Projections${which}`,
    caption: 'At the estimates, without variation in recruitment.',
    legend: [pastKey, ...scenarioSeries(scenarios, () => 0), ...levelsOf(projections, 'spawningOutput')],
    panels: [...totals, ...byPool],
  });
}

const chances = (['overfishing', 'rebuilt', 'overfished'] as const).map((event, place) => ({
  event,
  label: capitalised(event),
  ...distinctPen(place + 1),
}));

function stochasticFigures({ adviceAxes: axes }: Subject, projections: Projections): Figure[] {
  if (!projections.stochastic) return [];
  const { runs, interval, status } = projections.stochastic;
  const panels = projections.scenarios.flatMap(({ name, stochastic: years = [] }) => {
    const spreads = (['spawningOutput', 'landings'] as const).map((key) => {
      const points = years.map(({ year, [key]: { median, lower, upper } }) => ({ x: year, y: median, lower, upper }));
      return seriesPanel({
        title: name,
        x: yearAxis,
        y: axes[key],
        series: [{ label: 'Median', colour: blue, points }],
        levels: levelsOf(projections, key),
      });
    });
    const series = chances.map(({ event, ...key }) => ({
      ...key,
      points: years.map(({ year, probability }) => ({ x: year, y: probability[event] })),
    }));
    const y = { label: 'Probability', unit: 'share of runs', domain: [0, 1], inset: 3 };
    return [...spreads, seriesPanel({ title: name, x: yearAxis, y, series })];
  });
  return figure({
    title: 'Stochastic projections',
    caption: `Medians of ${rounded(runs)} runs${status ? ` from ${rounded(status.replicates)} bootstrap replicates` : ''}, with bands that hold ${percent(interval)} of them. Each run is judged against its own reference points.`,
    columns: 3,
    legend: [...levelsOf(projections, 'spawningOutput'), ...chances],
    panels,
  });
}

export function projectionsSection(subject: Subject): Section {
  const { result: projections, note } = subject.projections;
  const yearly = projections?.scenarios.map((scenario) => yearsTable(subject, scenario, projections.pStar)) ?? [];
  return {
    title: 'Projections',
    blocks: [
      note !== undefined && notice(projections ? 'neutral' : 'caution', [note]),
      projections && [
        notice('caution', projections.warnings),
        rebuildingText(subject, projections),
        scenariosTable(subject, projections),
        batchesOf(projections.scenarios).map((batch) => scenariosFigure(subject, projections, batch)),
        stochasticFigures(subject, projections),
        yearly[0],
        folded('The other scenarios by year', yearly.slice(1)),
      ],
    ],
  };
}
