import { groupBy, remember } from '../../numerics/lists.js';
import type { Spec } from '../../spec/spec.js';
import type { Row } from '../../spec/tables.js';

/** The tables of inputs, indexed. Seasons count from 0. */
export interface Inputs {
  /** A series' value in just that year and season, if it has one. */
  listed(name: string, year: number, season?: number): number | undefined;
  /** A series' value in a year. Beyond the model's years, where it has none, that of the nearest model year. */
  series(name: string, year: number): number;
  /** The year whose values at age hold in a year. */
  tableYear(name: string, year: number): number | undefined;
  /** A table's value at each age in a season. */
  valuesAtAge(name: string, at: { year: number; season: number }): (age: number) => number;
}

export function inputsOf({ data, years }: Spec): Inputs {
  const key = (...parts: unknown[]): string => parts.join('\n');
  const series = new Map(data.series.map((row) => [key(row.name, row.year, row.season), row.value]));
  const tables = groupBy(data.valuesAtAge, (row) => row.name);
  const tableYears = new Map<string, Map<number | undefined, Row<'valuesAtAge'>[]>>();
  const rowsByYear = (name: string): Map<number | undefined, Row<'valuesAtAge'>[]> =>
    remember(tableYears, name, () => groupBy(tables.get(name) ?? [], (row) => row.year));
  const latestFirst = new Map<string, number[]>();

  const listed: Inputs['listed'] = (name, year, season) =>
    series.get(key(name, year, season === undefined ? undefined : season + 1)) ??
    series.get(key(name, year, undefined));

  const tableYear: Inputs['tableYear'] = (name, year) =>
    remember(latestFirst, name, () =>
      [...rowsByYear(name).keys()].flatMap((listed) => listed ?? []).sort((a, b) => b - a),
    ).find((listedYear) => listedYear <= year);

  return {
    listed,
    tableYear,
    series: (name, year) =>
      listed(name, year) ?? listed(name, Math.min(years.last, Math.max(years.first, year))) ?? NaN,
    valuesAtAge(name, { year, season }) {
      const values: number[] = [];
      for (const row of rowsByYear(name).get(tableYear(name, year)) ?? []) {
        if (row.season === season + 1) values[row.age] = row.value;
        else if (row.season === undefined) values[row.age] ??= row.value;
      }
      return (age) => values[age] ?? NaN;
    },
  };
}
