import { total } from '../../numerics/lists.js';
import type { Spec } from '../spec.js';
import { fishingOf, linkedStocks } from '../structure.js';
import type { Checker, Path } from './checker.js';

/** Far above any real assessment. They stop a mistyped number from exhausting the memory. */
export const sizeLimits = {
  years: 3000,
  seasons: 53,
  ages: 1000,
  stocks: 200,
  habitats: 200,
  fleets: 1000,
  lengthBins: 2000,
  /** Seasons in all years. */
  steps: 20_000,
  /** Numbers in any one table over seasons, stocks, cohorts and ages, with years, habitats or lengths. */
  cells: 20_000_000,
  /** In a run's table of numbers at age or of catch at age. */
  rows: 10_000_000,
};

/** The results for one year, stock and habitat take as much room as this many of their ages. */
const leastAges = 10;

/** The cells of each array that can outgrow the population's own, with its cause. `yearly` are those of one habitat. */
function furtherCells(spec: Spec, { yearly, lengths }: { yearly: number; lengths: number }): [number, Path, string][] {
  const stocks = Object.values(spec.stocks);
  const pools = Object.values(spec.recruitment);
  const [habitats, fleets] = [spec.habitats.length, Object.keys(spec.fleets).length];
  const linked = Math.max(...linkedStocks(spec).map(({ length }) => length));
  // The fish of an equilibrium's plus group are solved for together, where they pass between stocks or habitats.
  const together = linked * (stocks.some(({ movement }) => movement) ? habitats : 1);
  const spawnings = spec.spawning.seasonShares?.filter(Boolean).length ?? 1;
  const isCoupled = spawnings > 1 || pools.some(({ spawningHabitat }) => spawningHabitat !== undefined);
  return [
    [yearly * fleets * Math.max(habitats, lengths / 4), ['fleets'], 'its fleets, by habitat or length'],
    [linked > 1 ? yearly * Math.max(stocks.length, together * habitats) : 0, ['stocks'], 'its changes of sex'],
    [
      stocks.length * spawnings * habitats * together ** 2,
      ['habitats'],
      'the equilibrium of fish that move or change sex',
    ],
    [
      isCoupled ? 10 * (spawnings * pools.length) ** 3 : 0,
      ['recruitment'],
      'the equilibrium of its spawning seasons and pools',
    ],
  ];
}

function countsOf(spec: Spec) {
  const years = spec.years.last - spec.years.first + 1;
  const seasons = typeof spec.seasons === 'number' ? spec.seasons : spec.seasons.length;
  const stocks = Object.keys(spec.stocks).length;
  const habitats = spec.habitats.length;
  const bins = spec.lengths?.bins ?? [];
  const lengths = Array.isArray(bins) ? bins.length : Math.ceil((bins.to - bins.from) / bins.width) + 1;
  const { seasonShares = [1], settlements = { only: {} } } = spec.spawning;
  const cohorts = seasonShares.filter(Boolean).length * Object.keys(settlements).length;
  const yearly = seasons * stocks * cohorts * (spec.ages.last + 1);
  const cells = yearly * Math.max(years * habitats, habitats ** 2, lengths);
  const fished = total(
    Object.values(spec.fleets).map((fleet) => (fishingOf(fleet) ? (fleet.habitats?.length ?? habitats) : 0)),
  );
  const rows = years * stocks * Math.max(habitats, fished) * Math.max(spec.ages.last + 1, leastAges);
  return { years, seasons, stocks, habitats, lengths, yearly, cells, rows };
}

/** The cells of a valid model's largest array, and the rows of its longest table of results. Memory follows these. */
export function extentOf(spec: Spec): { cells: number; rows: number } {
  const { cells, rows, ...counts } = countsOf(spec);
  return { cells: Math.max(cells, ...furtherCells(spec, counts).map(([count]) => count)), rows };
}

/** Whether the model is small enough to build. Nothing is allocated to find out. */
export function checkSize(spec: Spec, check: Checker): boolean {
  const within = (
    count: number,
    limit: number,
    path: Path,
    what: string,
    remedy = 'Check for a mistyped number.',
  ): boolean =>
    // The message is made only when it is needed, as the first number in a locale's form takes 15 ms.
    count <= limit ||
    check.require(
      false,
      path,
      `the model has ${Math.ceil(count).toLocaleString('en')} ${what}, and the limit is ${limit.toLocaleString('en')}. ${remedy}`,
    );
  const { years, seasons, stocks, habitats, lengths, yearly, cells, rows } = countsOf(spec);
  const axes = [
    within(years, sizeLimits.years, ['years'], 'years'),
    within(seasons, sizeLimits.seasons, ['seasons'], 'seasons'),
    within(Math.max(spec.ages.last, (spec.ages.classes ?? 0) / seasons), sizeLimits.ages, ['ages'], 'ages'),
    within(stocks, sizeLimits.stocks, ['stocks'], 'stocks'),
    within(habitats, sizeLimits.habitats, ['habitats'], 'habitats'),
    within(Object.keys(spec.fleets).length, sizeLimits.fleets, ['fleets'], 'fleets'),
    within(lengths, sizeLimits.lengthBins, ['lengths'], 'length bins'),
  ];
  const fewer = 'Join some of them, or lower the last age.';
  return (
    axes.every(Boolean) &&
    within(years * seasons, sizeLimits.steps, ['years'], 'seasons in all') &&
    within(cells, sizeLimits.cells, ['years'], 'cells over its seasons, stocks, cohorts, habitats and ages') &&
    within(
      rows,
      sizeLimits.rows,
      ['years'],
      'rows of results over its years, stocks, fleets, habitats and ages',
      fewer,
    ) &&
    furtherCells(spec, { yearly, lengths }).every(([count, path, cause]) =>
      within(count, sizeLimits.cells, path, `cells for ${cause}`, fewer),
    )
  );
}
