import { groupBy, remember } from '../../numerics/lists.js';
import type { Spec } from '../../spec/spec.js';

/** The tables of inputs, indexed. Seasons count from 0. */
export interface Inputs {
  /** A series' value in just that year and season, if it has one. */
  listed(name: string, year: number, season?: number): number | undefined;
  /** A series' value in a year. Beyond the model's years, where it has none, that of the nearest model year. */
  series(name: string, year: number): number;
  /** The year whose values at age hold in a year. */
  tableYear(name: string, year: number): number | undefined;
  valueAtAge(name: string, at: { year: number; season: number; age: number }): number;
}

export function inputsOf({ data, years }: Spec): Inputs {
  const key = (...parts: unknown[]): string => parts.join('\n');
  const series = new Map(data.series.map((row) => [key(row.name, row.year, row.season), row.value]));
  const atAge = new Map(data.valuesAtAge.map((row) => [key(row.name, row.year, row.season, row.age), row.value]));
  const tables = groupBy(data.valuesAtAge, (row) => row.name);
  const tableYears = new Map<string, number[]>();

  const listed: Inputs['listed'] = (name, year, season) =>
    series.get(key(name, year, season === undefined ? undefined : season + 1)) ??
    series.get(key(name, year, undefined));

  const tableYear: Inputs['tableYear'] = (name, year) =>
    remember(tableYears, name, () =>
      [...new Set(tables.get(name)?.flatMap((row) => row.year ?? []))].sort((a, b) => b - a),
    ).find((listedYear) => listedYear <= year);

  return {
    listed,
    tableYear,
    series: (name, year) =>
      listed(name, year) ?? listed(name, Math.min(years.last, Math.max(years.first, year))) ?? NaN,
    valueAtAge(name, { year, season, age }) {
      const from = tableYear(name, year);
      return atAge.get(key(name, from, season + 1, age)) ?? atAge.get(key(name, from, undefined, age)) ?? NaN;
    },
  };
}
