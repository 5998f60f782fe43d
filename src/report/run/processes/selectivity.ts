/** What each fleet catches, keeps and kills, by age and length, in each period in which that differs. */
import { seasonsOf } from '../../../model/parameters/fisheries.js';
import { gearVariation } from '../../../model/gear/take.js';
import { momentsOf } from '../../../model/observations/terms.js';
import { fleetProcesses, partsOf } from '../../../model/gear/selectivity.js';
import { remember, runsOf } from '../../../numerics/lists.js';
import type { Fleet } from '../../../spec/fleet.js';
import type { Axis } from '../../figure/axis.js';
import { figure, type Figure, type Panel } from '../../figure/figure.js';
import { orderedKeys } from '../../figure/legend.js';
import { distinctSeries, seriesPanel, type Point, type Series } from '../../figure/series.js';
import { orderedColour } from '../../figure/theme.js';
import type { Section } from '../../page/blocks.js';
import { joined, yearSpan } from '../../page/words.js';
import { gearViews, type Case, type View } from './gear-views.js';
import { mergeAlike, seasonsFromSpawning, shapeOf } from './schedules.js';
import type { Subject } from '../subject.js';

/** The years from the first to the last in which a fleet fishes or has data. */
function activeYears({ spec, model, fit }: Subject, name: string): number[] {
  const open = model.fisheries.find((fishery) => fishery.name === name)?.open;
  const rows = fit.datasets.flatMap(({ fleet, table, rows: places }) =>
    fleet === name && table !== 'tagReleases' ? places.map((place) => spec.data[table][place]) : [],
  );
  const observed = new Set(rows.flatMap((row) => momentsOf(model, row).map(({ year }) => year)));
  const isActive = model.layout.years.map((year, place) => (open ? open[place].some(Boolean) : observed.has(year)));
  return model.layout.years.slice(Math.max(0, isActive.indexOf(true)), isActive.lastIndexOf(true) + 1);
}

interface Period {
  label: string;
  points: Point[];
}

function periodsOf(
  { scope }: Subject,
  view: View,
  { years, ...one }: Omit<Case, 'year'> & { years: number[] },
): Period[] {
  const known = new Map<string, { points: Point[]; shape: string }>();
  const curves = years.map((year) =>
    remember(known, gearVariation(scope, one.fleet, year), () => {
      const points = view.curve({ ...one, year }) || [];
      return { points, shape: shapeOf(points) };
    }),
  );
  return runsOf(curves.map(({ shape }) => shape)).map(({ start, length }) => ({
    label: yearSpan({ from: years[start], to: years[start + length - 1] }),
    points: curves[start].points,
  }));
}

/** A fleet's seasons are told apart only if its own schedules tell them apart. Growth alone does not count. */
function seasonSets({ scope, model: { layout } }: Subject, fleet: Fleet): [string, number[]][] {
  const own = seasonsOf(layout, fleet);
  const parts = layout.stocks.map((stock) => fleetProcesses.map((process) => partsOf(scope, fleet, process, stock)));
  if (/"by(Season|Class)":/.test(JSON.stringify(parts))) return own.map((season) => [`season ${season + 1}`, [season]]);
  return [['', seasonsFromSpawning(layout).filter((season) => own.includes(season))]];
}

/** The least change in a share that is worth an age on the axis. */
const visibleChange = 0.003;

function withoutFlatTail(periods: Series[]): Series[] {
  const lengths = periods.map(({ points }) => {
    const end = points.findLast(({ y }) => y !== undefined)?.y ?? NaN;
    return points.findLastIndex(({ y }) => Math.abs((y ?? end) - end) > visibleChange) + 4;
  });
  return periods.map((period) => ({ ...period, points: period.points.slice(0, Math.max(6, ...lengths)) }));
}

/** The periods of each stock, or of each set of stocks that are alike. */
type ByStock = [string | undefined, Period[]][];

function curvesPanel(view: View, heading: Pick<Panel, 'title' | 'note' | 'legend'>, series: Series[]): Panel | false {
  const highest = Math.max(...series.flatMap(({ points }) => points.map(({ y }) => y || 0)));
  const y: Axis = { ...view.y, kind: 'range', domain: [0, 1.04 * Math.max(1, highest)] };
  return (
    highest > 1e-6 && seriesPanel({ ...heading, x: view.x, y, series: view.trimmed ? withoutFlatTail(series) : series })
  );
}

/** Colour tells the periods apart, in a panel for each stock. With one period it is free to tell the stocks apart. */
function stockPanels(view: View, { title, note }: Pick<Panel, 'title' | 'note'>, stocks: ByStock): (Panel | false)[] {
  if (stocks.every(([, periods]) => periods.length === 1)) {
    const series = distinctSeries(stocks, ([names, [period]]) => ({ ...period, label: names ?? period.label }));
    return [curvesPanel(view, { title, note, legend: stocks.length > 1 ? series : [] }, series)];
  }
  return stocks.map(([names, periods]) => {
    const last = periods.length - 1;
    const series = periods.map((period, place) => ({
      ...period,
      colour: orderedColour(place / last),
      width: last > 6 ? 1 : 1.7,
    }));
    return curvesPanel(
      view,
      { title, note: joined(names, note), legend: orderedKeys(periods.map(({ label }) => label)) },
      series,
    );
  });
}

function fleetPanels(subject: Subject, view: View, title: string): (Panel | false)[] {
  const fleet = subject.spec.fleets[title];
  const years = activeYears(subject, title);
  const keyOf = (periods: Period[]): string => periods.map(({ label, points }) => label + shapeOf(points)).join();
  const bySeason = seasonSets(subject, fleet).map(([label, seasons]): [string, ByStock] => [
    label,
    mergeAlike(
      subject.model.layout.stocks.map((stock) => [stock, periodsOf(subject, view, { fleet, stock, seasons, years })]),
      keyOf,
    ),
  ]);
  const distinct = mergeAlike(bySeason, (stocks) => stocks.map(([, periods]) => keyOf(periods)).join());
  return distinct.flatMap(([note, stocks]) => stockPanels(view, { title, note }, stocks));
}

export function selectivitySection(subject: Subject): Section {
  const blocks = gearViews(subject).map((view): Figure[] =>
    figure({
      ...view,
      columns: 3,

      panels: Object.keys(subject.spec.fleets).flatMap((name) => fleetPanels(subject, view, name)),
    }),
  );
  return { title: 'Selectivity and retention', blocks };
}
