/** Where fish go, where recruits settle, and whose fish each habitat holds. */
import { ratioOf } from '../../../advice/reference-points/status.js';
import type { HabitatYear } from '../../../estimate/results.js';
import { conditionsOf } from '../../../model/conditions.js';
import { groupBy, total } from '../../../numerics/lists.js';
import { pick } from '../../../numerics/tensor-algebra.js';
import { ageAxis, yearAxis, type Axis } from '../../figure/axis.js';
import { figure, type Panel } from '../../figure/figure.js';
import type { Key } from '../../figure/legend.js';
import { seriesPanel, type Series } from '../../figure/series.js';
import { distinctPen } from '../../figure/theme.js';
import type { Section } from '../../page/blocks.js';
import { joined } from '../../page/words.js';
import { byWholeAge, mergeAlike, shapeOf } from './schedules.js';
import { numbersIn, type Subject } from '../subject.js';

function keysOf(names: readonly string[], prefix = ''): Key[] {
  return names.map((name, place) => ({ label: prefix + name, ...distinctPen(place) }));
}

/** The shares of a stock that leave one habitat for each other in a season. */
function departures(
  { scope, spec }: Subject,
  { stock, from, season }: Record<'stock' | 'from' | 'season', number>,
): Series[] {
  const { layout } = scope;
  const timing = spec.stocks[layout.stocks[stock]].movement?.timing;
  const transfers = timing && conditionsOf(scope, spec.years.last)[season].transfers(timing);
  if (!transfers) return [];
  return keysOf(layout.habitats, 'To ').flatMap((key, to) => {
    const points = byWholeAge(layout, [season], () => numbersIn(pick(pick(pick(transfers, stock), from, 1), to, 1)));
    return to !== from && points.some(({ y }) => (y ?? 0) > 1e-12) ? { ...key, points } : [];
  });
}

function movementPanels(subject: Subject): Panel[] {
  const { habitats, stocks, durations } = subject.model.layout;
  const keyOf = (series: Series[]): string =>
    series.map(({ label, points }) => label + shapeOf(points.filter(({ y }) => y))).join();
  return habitats.flatMap((habitat, from) => {
    const byStock = stocks.map((name, stock): [string, [string | undefined, Series[]][]] => [
      name,
      mergeAlike(
        durations.map((_, season) => [String(season + 1), departures(subject, { stock, from, season })]),
        keyOf,
      ),
    ]);
    return mergeAlike(byStock, (seasons) => seasons.map(([, series]) => keyOf(series)).join()).flatMap(
      ([names, seasons]) =>
        seasons.map(([numbers, series]) =>
          seriesPanel({
            title: `From ${habitat}`,
            note: joined(names, numbers && `season ${numbers}`),
            x: ageAxis,
            y: { label: 'Leaving', unit: durations.length > 1 ? 'share per season' : 'share per year' },
            series,
          }),
        ),
    );
  });
}

/** For each whole, the share of each of its parts by year. A whole that has only one part is left out. */
function sharePanels(
  { fit, model: { layout } }: Subject,
  { whole, amount, y }: { whole: 'stock' | 'habitat'; amount: 'recruits' | 'biomass'; y: Axis },
): (Panel | false)[] {
  const [part, names] =
    whole === 'stock' ? (['habitat', layout.habitats] as const) : (['stock', layout.stocks] as const);
  const sumOf = (rows: HabitatYear[]): number => total(rows.map((row) => row[amount].value));
  const wholes = [...groupBy(fit.timeSeries, (row) => row[whole])].map(([name, rows]): [string, Series[]] => {
    const years = [...groupBy(rows, ({ year }) => year)];
    const series = keysOf(names).map((key) => ({
      ...key,
      points: years.map(([x, own]) => ({
        x,
        y: ratioOf(sumOf(own.filter((row) => row[part] === key.label)), sumOf(own)),
      })),
    }));
    return [name, series.filter(({ points }) => points.some((point) => (point.y ?? 0) > 1e-12))];
  });
  return mergeAlike(wholes, (series) => series.map(({ label, points }) => label + shapeOf(points)).join()).map(
    ([title, series]) => series.length > 1 && seriesPanel({ title, x: yearAxis, y: { ...y, domain: [0, 1] }, series }),
  );
}

export function movementSection(subject: Subject): Section {
  const { habitats, stocks } = subject.model.layout;
  const { habitatWord = 'habitat' } = subject.spec;
  const movement = figure({
    title: `Movement in ${subject.spec.years.last}`,
    caption: `The share of the fish of each age that moves to another ${habitatWord}. The rest stay.`,
    legend: keysOf(habitats, 'To '),
    height: 160,
    panels: movementPanels(subject),
  });
  return {
    title: 'Movement',
    blocks: habitats.length > 1 && [
      movement.length > 0 ? movement : `Fish do not move between ${habitatWord}s in ${subject.spec.years.last}.`,
      figure({
        title: 'Where recruits settle',
        caption: `The share of a stock's recruits in each ${habitatWord}.`,
        legend: keysOf(habitats),
        height: 190,
        panels: sharePanels(subject, { whole: 'stock', amount: 'recruits', y: { label: 'Recruits', unit: 'share' } }),
      }),
      figure({
        title: `The stocks in each ${habitatWord}`,
        caption: `The share of each ${habitatWord}'s biomass that belongs to each stock.`,
        legend: keysOf(stocks),
        height: 190,
        panels: sharePanels(subject, { whole: 'habitat', amount: 'biomass', y: { label: 'Biomass', unit: 'share' } }),
      }),
    ],
  };
}
