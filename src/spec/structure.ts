import { groupBy } from '../numerics/lists.js';
import type { YearRange } from './fields.js';
import type { Fishing, Fleet } from './fleet.js';
import type { Pool } from './recruitment.js';
import type { Spec } from './spec.js';
import type { GrowthCurve } from './stock.js';

/** The length of each season, in years. */
export function seasonDurations({ seasons }: Pick<Spec, 'seasons'>): number[] {
  return typeof seasons === 'number' ? Array<number>(seasons).fill(1 / seasons) : seasons.map((months) => months / 12);
}

/** The lower edge of each length bin, or none. */
export function lengthEdges({ lengths }: Pick<Spec, 'lengths'>): number[] {
  if (!lengths) return [];
  if (Array.isArray(lengths.bins)) return lengths.bins;
  const { from, to, width } = lengths.bins;
  return Array.from({ length: Math.floor((to - from) / width + 1e-9) + 1 }, (_, bin) => from + bin * width);
}

/** The middle of each length bin. The last is as wide as the one before it. */
export function lengthMiddles(spec: Pick<Spec, 'lengths'>): number[] {
  return lengthEdges(spec).map((edge, bin, edges) => (edge + (edges[bin + 1] ?? 2 * edge - edges[bin - 1])) / 2);
}

/** The name of a stock's spawning pool. */
export function poolOf(spec: Spec, stock: string): string {
  const pools = Object.keys(spec.recruitment);
  return spec.stocks[stock].pool ?? (pools.length === 1 ? pools[0] : stock);
}

/** Whether anything but deviations multiplies the recruits of a pool's curve. */
export function hasMultiplier({ logMultiplier, deviations }: Pool): boolean {
  return logMultiplier !== undefined || deviations?.medianCurve === true;
}

/** Whether `logMultiplier` acts on the initial equilibrium once that is found. Every curve from SS3 has `addedSpawn`. */
export function multipliesAfterwards({ multipliesInitial, addedSpawn }: Pool): boolean {
  return multipliesInitial ?? addedSpawn !== undefined;
}

/** The stocks that a name stands for: a stock, an entry under `groups`, or a sex. None if it is unknown. */
export function stocksOf(spec: Spec, group: string): string[] {
  if (Object.hasOwn(spec.stocks, group)) return [group];
  if (spec.groups && Object.hasOwn(spec.groups, group)) return spec.groups[group];
  return Object.keys(spec.stocks).filter((stock) => spec.stocks[stock].sex === group);
}

/** The sets of stocks between which fish pass by changing sex, as places in `stocks`. Each stock is in one. */
export function linkedStocks({ stocks }: Pick<Spec, 'stocks'>): number[][] {
  const names = Object.keys(stocks);
  let labels = [...names.keys()];
  Object.values(stocks).forEach(({ sexChange }, from) => {
    const [own, other] = [labels[from], labels[sexChange ? names.indexOf(sexChange.to) : from]];
    labels = labels.map((label) => (label === other ? own : label));
  });
  return [...groupBy(names.keys(), (stock) => labels[stock]).values()];
}

/** How a fleet's F is found. A survey or predator has none. */
export function fishingOf(fleet: Fleet): Fishing | undefined {
  if (fleet.type === 'survey' || fleet.type === 'predator') return undefined;
  return fleet.fishing ?? { method: 'parameters', start: 0.05, max: 5 };
}

/** Whether a fleet's years and seasons are those of its catch rows, each of which sets an F of its own. */
export function followsCatches(fishing: Fishing): fishing is Extract<Fishing, { method: 'parameters' | 'catch' }> {
  return fishing.method === 'parameters' || fishing.method === 'catch';
}

/** How a fleet's F is solved from its catch, if it is in any year. */
export function solverOf(fishing: Fishing): { iterations: number; solver?: 'newton' | 'hybrid' } | undefined {
  if (!followsCatches(fishing)) return undefined;
  return fishing.method === 'catch' ? fishing : fishing.solved;
}

/** Whether a fleet's F is solved from its catch in a year. */
export function isSolvedIn(fishing: Fishing | undefined, year: number): boolean {
  if (fishing?.method === 'parameters') return fishing.solved?.years.includes(year) ?? false;
  return fishing?.method === 'catch';
}

/** The years whose mean F a fleet has in a year, if its F is tied then. */
export function tieIn(fishing: Fishing, year: number): YearRange | undefined {
  if (fishing.method !== 'parameters') return undefined;
  return fishing.tied?.find(({ from, to }) => year >= from && year <= to)?.meanOf;
}

/** Under Pope's approximation, the largest share of any fish that one season's fishing takes. Otherwise nothing. */
export function harvestLimit({ catchEquation, maxHarvestRate = 0.9 }: Spec): number | undefined {
  return catchEquation === 'pope' ? maxHarvestRate : undefined;
}

export const fishPerUnit = { fish: 1, thousands: 1e3, millions: 1e6 };
export const tonnesPerUnit = { g: 1e-6, kg: 1e-3, lb: 0.45359237e-3, tonnes: 1 };

export const poundsPerTonne = 1 / tonnesPerUnit.lb;

/** Tonnes in one of the model's units of catch or biomass. */
export function tonnesPerBiomassUnit({ units }: Pick<Spec, 'units'>): number {
  return fishPerUnit[units.numbers] * tonnesPerUnit[units.weight];
}

/** The first year in which cohorts grow on from their own lengths. */
export function cohortGrowthStart({ years }: Spec, { byCohort }: Pick<GrowthCurve, 'byCohort'>): number {
  return Math.max(years.first + 1, byCohort?.from ?? -Infinity);
}

/** Whether a fleet may release some of what it catches. */
export function releasesFish({ type, retention = type === 'bycatch' ? 0 : 1, sizeLimit, maximumSize }: Fleet): boolean {
  return retention !== 1 || Boolean(sizeLimit) || Boolean(maximumSize);
}

/** The year of a fleet's first catch row, whole or at age, in which it starts to fish unless it says otherwise. */
export function firstCatchYear({ data, years }: Spec, fleet: string): number | undefined {
  let first = Infinity;
  for (const row of [...data.catches, ...data.catchesAtAge])
    if (row.fleet === fleet && row.year >= years.first && row.span === undefined) first = Math.min(first, row.year);
  return first === Infinity ? undefined : first;
}
