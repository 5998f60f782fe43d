import type { Findings, Place } from '../findings.js';
import type { Control } from './control.js';
import type { Data } from './data.js';
import type { Forecast } from './forecast.js';
import { warnOfLeftOut, warnOfOtherYears } from './left-out.js';
import type { Reader } from './reader.js';

/** One row of wtatage.ss. */
export interface WeightRow {
  place: Place;
  year: number;
  /** Whether it also holds for all later years. */
  fillsYears: boolean;
  season: number;
  /** Whether it also holds for all later fleets. */
  fillsFleets: boolean;
  sex: number;
  pattern: number;
  birthSeason: number;
  /** A fleet's number from 1; or 0 for the start of the season, -1 for its middle and -2 for fecundity. */
  source: number;
  /** For every age of the model. */
  values: number[];
}

export function parseWeights(reader: Reader, { firstYear, maxAge }: Data): WeightRow[] {
  const oldest = reader.integer('the oldest age', { min: 0, max: 1000 });
  const rows = reader.list(7 + oldest, 'weights at age');
  const lastYears = new Map<number, number>();
  const filled = new Set<number>();
  for (const { values } of rows) {
    lastYears.set(values[5], Math.max(Math.abs(values[0]), lastYears.get(values[5]) ?? 0));
    if (values[0] < 0) filled.add(values[5]);
  }
  return rows.map(({ values: [written, season, sex, pattern, birthSeason, source, ...values], place }) => {
    const year = Math.max(Math.abs(written), firstYear);
    return {
      place,
      year,
      season: Math.abs(season) - 1,
      fillsFleets: season < 0,
      sex: sex - 1,
      pattern: pattern - 1,
      birthSeason: birthSeason - 1,
      fillsYears: written < 0 || (year === lastYears.get(source) && !filled.has(source)),
      source: reader.within(source, 'the fleet', { min: -2 }, place),
      values: reader.repeat(maxAge + 1, (age) => values[Math.min(age, oldest)]),
    };
  });
}

/** A table that merely runs on past the forecast gets no warning, but a year that stands apart there does. */
export function warnOfIdleWeights(
  findings: Findings,
  rows: readonly WeightRow[],
  { data, control, forecast }: { data: Data; control: Control; forecast: Forecast },
): void {
  const years = new Set(rows.map(({ year }) => year));
  let end = forecast.lastYear;
  while (years.has(end + 1)) end++;
  const apart = rows.filter(({ year }) => year > end);
  warnOfOtherYears(findings, apart, { from: data.firstYear, to: forecast.lastYear, of: 'the model and its forecast' });

  const seasons = data.seasonMonths.length;
  const extents = [
    ['season', seasons, ({ season }) => season + 1],
    ['fleet', data.fleets.length, ({ source }) => source],
    ['sex', data.sexes, ({ sex }) => sex + 1],
    ['growth pattern', control.structure.patterns, ({ pattern }) => pattern + 1],
    ['birth season', seasons, ({ birthSeason }) => birthSeason + 1],
  ] satisfies [string, number, (row: WeightRow) => number][];
  for (const [name, count, numberOf] of extents) {
    const beyond = rows.filter((row) => numberOf(row) > count);
    warnOfLeftOut(findings, beyond, `the model has no ${name} above ${count}.`);
  }
}
