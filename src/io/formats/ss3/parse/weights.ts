import type { Place } from '../findings.js';
import type { Data } from './data.js';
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
