import type { Spec } from '../spec.js';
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
};

/** Whether the model is small enough to build. Nothing is allocated to find out. */
export function checkSize(spec: Spec, check: Checker): boolean {
  const within = (count: number, limit: number, path: Path, what: string): boolean =>
    // The message is made only when it is needed, as the first number in a locale's form takes 15 ms.
    count <= limit ||
    check.require(
      false,
      path,
      `the model has ${count.toLocaleString('en')} ${what}, and the limit is ${limit.toLocaleString('en')}. Check for a mistyped number.`,
    );
  const years = spec.years.last - spec.years.first + 1;
  const seasons = typeof spec.seasons === 'number' ? spec.seasons : spec.seasons.length;
  const stocks = Object.keys(spec.stocks).length;
  const habitats = spec.habitats.length;
  const bins = spec.lengths?.bins ?? [];
  const lengths = Array.isArray(bins) ? bins.length : Math.ceil((bins.to - bins.from) / bins.width) + 1;
  const { seasonShares = [1], settlements = { only: {} } } = spec.spawning;
  const cohorts = seasonShares.filter(Boolean).length * Object.keys(settlements).length;
  const axes = [
    within(years, sizeLimits.years, ['years'], 'years'),
    within(seasons, sizeLimits.seasons, ['seasons'], 'seasons'),
    within(Math.max(spec.ages.last, (spec.ages.classes ?? 0) / seasons), sizeLimits.ages, ['ages'], 'ages'),
    within(stocks, sizeLimits.stocks, ['stocks'], 'stocks'),
    within(habitats, sizeLimits.habitats, ['habitats'], 'habitats'),
    within(Object.keys(spec.fleets).length, sizeLimits.fleets, ['fleets'], 'fleets'),
    within(lengths, sizeLimits.lengthBins, ['lengths'], 'length bins'),
  ];
  const cells = seasons * stocks * cohorts * (spec.ages.last + 1) * Math.max(years * habitats, habitats ** 2, lengths);
  return (
    axes.every(Boolean) &&
    within(years * seasons, sizeLimits.steps, ['years'], 'seasons in all') &&
    within(cells, sizeLimits.cells, ['years'], 'cells over its seasons, stocks, cohorts, habitats and ages')
  );
}
