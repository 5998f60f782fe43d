import { remember } from '../../numerics/lists.js';
import type { Grid } from '../../spec/grids.js';
import { isNumberDetails, type NumberDetails } from '../../spec/number.js';
import { partAt } from '../../spec/schedule.js';
import type { Spec } from '../../spec/spec.js';
import type { GrowthCurve } from '../../spec/stock.js';
import { cohortGrowthStart } from '../../spec/structure.js';
import type { Inputs } from './inputs.js';
import type { Registry } from './registry.js';

/**
 * A key that is the same in two years if the given parts of the spec have the same values in both. It lets a
 * schedule be computed once for each time block, and not once for each year. It follows ties, but not mirrors.
 * The key of a part that never changes is empty, and a semicolon follows each part's.
 */
export type Variation = (parts: readonly unknown[], year: number) => string;

type YearKey = (year: number) => number | string | undefined;

/** The block that covers a year: the last that is listed, or −1. */
export function blockAt({ blocks = [] }: NumberDetails, year: number): number {
  return blocks.findLastIndex(({ from, to = Infinity }) => year >= from && year <= to);
}

/** The place of a year in a cycle, or −1 before the first year. */
export function cyclePlace({ years }: Spec, { plus }: NonNullable<NumberDetails['cycle']>, year: number): number {
  return year < years.first ? -1 : (year - years.first) % plus.length;
}

/** Which of a grid's rows holds in a year. */
export function gridRow({ settings, years, of }: Grid, year: number): number | 'none' | 'mean' {
  const beyond = of === 'fishing' ? 'nearest' : 'none';
  const { before = beyond, after = beyond } = settings;
  const place = year - years[0];
  const rule = place < 0 ? before : place >= years.length ? after : 'nearest';
  return rule === 'nearest' ? Math.min(years.length - 1, Math.max(0, place)) : rule;
}

/** One short key for several, which asks them once for each year. An empty key stays empty. */
function joined(keys: YearKey[]): YearKey {
  const byYear = new Map<number, string>();
  const kinds = new Map([['', '']]);
  const kindOf = (year: number): string =>
    remember(kinds, keys.map((key) => key(year)).join(), () => String(kinds.size));
  return (year) => byYear.get(year) ?? remember(byYear, year, () => kindOf(year));
}

export function variationOf(spec: Spec, { inputs, registry }: { inputs: Inputs; registry: Registry }): Variation {
  const known = new WeakMap<object, YearKey | undefined>();
  const { first, last } = spec.years;
  // By this year the cohorts of the fitted years are all in the oldest age.
  const renewed = last + spec.ages.last + 1;

  function ofNumber(number: NumberDetails): YearKey[] {
    const { series, blocks, cycle, trend, environment, deviations } = number;
    const keys: YearKey[] = [];
    if (series !== undefined) keys.push((year) => inputs.series(series, year));
    if (blocks) keys.push((year) => blockAt(number, year));
    if (cycle) keys.push((year) => cyclePlace(spec, cycle, year));
    if (trend) keys.push((year) => Math.min(last, Math.max(first, year)));
    if (environment) keys.push((year) => inputs.series(environment.covariate, year));
    if (deviations) {
      const { from = first, to = last, holdLast } = deviations;
      keys.push((year) => (year < from || (year > to && !holdLast) ? '' : Math.min(year, to)));
    }
    return keys;
  }

  /** Nothing for a part that is the same in all years. */
  function keyOf(part: unknown): YearKey | undefined {
    if (typeof part !== 'object' || part === null) return undefined;
    return remember(known, part, () => {
      const { table, byCohort } = part as { table?: unknown } & Pick<GrowthCurve, 'byCohort'>;
      const tied = isNumberDetails(part) && part.sameAs !== undefined ? registry.find(part.sameAs)?.number : undefined;
      const inner = [...new Set([...Object.values(part), tied].map(keyOf))].filter((key) => key !== undefined);
      const keys = isNumberDetails(part) ? ofNumber(part) : [];
      const grid = registry.grids.get(part);
      if (grid) keys.push((year) => gridRow(grid, year));
      if ('fromYear' in part) keys.push((year) => partAt(part.fromYear as Record<string, unknown>, year));
      if (typeof table === 'string') keys.push((year) => inputs.tableYear(table, year));
      if (byCohort) keys.push((year) => (year < cohortGrowthStart(spec, { byCohort }) ? '' : Math.min(year, renewed)));
      return keys.length === 0 && inner.length < 2 ? inner[0] : joined([...inner, ...keys]);
    });
  }

  return (parts, year) => parts.reduce<string>((key, part) => `${key}${keyOf(part)?.(year) ?? ''};`, '');
}
