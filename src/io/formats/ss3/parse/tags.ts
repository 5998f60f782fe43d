import type { Place } from '../findings.js';
import type { Dimensions } from './dimensions.js';
import { toLine, type ParameterLine } from './parameters.js';
import type { Reader } from './reader.js';

export interface TagRelease {
  place: Place;
  area: number;
  year: number;
  season: number;
  /** Undefined for both. */
  sex?: number;
  age: number;
  count: number;
}

export interface TagData {
  place: Place;
  mixingSeasons: number;
  /** Later recaptures are added to those of this season after the release. */
  lastSeason: number;
  /** A release with fewer is left out of the likelihood. */
  leastRecaptures: number;
  releases: TagRelease[];
  recaptures: { place: Place; release: number; year: number; season: number; fleet: number; count: number }[];
}

/** The lines of each kind: the first three by release, and the last two by fishing fleet. */
export type TagParameters = Record<
  'initialLoss' | 'lossRate' | 'overdispersion' | 'reporting' | 'decay',
  ParameterLine[]
>;

/** The phase of a line that takes the value of the one before. Below it, the number of another line is taken off. */
export const sharedPhase = -1000;

export function parseTags(
  reader: Reader,
  { areas, seasonMonths, sexes, maxAge, fleets }: Dimensions,
): TagData | undefined {
  const format = reader.integer('the switch for tag data');
  if (format <= 0) return undefined;
  const { place } = reader;
  const groups = reader.count('tag groups');
  const rows = reader.count('recapture rows', { max: 1e7 });
  const mixingSeasons = reader.count('seasons in which tags mix');
  const lastSeason = reader.count('seasons for which tags are followed');
  const leastRecaptures = format === 2 ? reader.integer('the least number of recaptures') : 0;
  const releases = reader.repeat(groups, (): TagRelease => {
    const { values, place } = reader.row(8, 'a release of tags');
    const [, area, year, season, , sex, age] = values.map(Math.trunc);
    return {
      place,
      year,
      area: reader.index(area, 'the area', areas),
      season: reader.index(season, 'the season', seasonMonths.length),
      sex: sex === 0 ? undefined : reader.index(sex, 'the sex', sexes),
      age: reader.within(age, 'the age', { min: 0, max: maxAge }),
      count: values[7],
    };
  });
  const recaptures = reader.repeat(rows, () => {
    const { values, place } = reader.row(5, 'a recapture of tags');
    return {
      place,
      release: reader.index(values[0], 'the tag group', groups),
      year: Math.trunc(values[1]),
      season: reader.index(values[2], 'the season', seasonMonths.length),
      fleet: reader.index(values[3], 'the fleet', fleets.length),
      count: values[4],
    };
  });
  return { place, mixingSeasons, lastSeason, leastRecaptures, releases, recaptures };
}

/** Reads the tag parameters, or makes them as SS3 would. */
export function parseTagParameters(reader: Reader, { tags, fleets }: Dimensions & { tags?: TagData }): TagParameters {
  const areGiven = reader.integer('the switch for tag parameters') !== 0;
  const releases = tags?.releases.length ?? 0;
  const fishing = tags ? fleets.filter(({ type }) => type === 'fishery' || type === 'bycatch').length : 0;
  const lines = (count: number, what: string, defaults: number[]) =>
    reader.repeat(count, (index) => {
      if (!areGiven) return toLine(reader, [...defaults, index === 0 ? -4 : sharedPhase], reader.place);
      const { values, place } = reader.row(14, `the parameter line of ${what}`);
      return toLine(reader, values, place);
    });
  const loss = [-10, 10, -7, -7, 0.001, 1];
  const parameters = {
    initialLoss: lines(releases, 'the initial loss of tags', loss),
    lossRate: lines(releases, 'the chronic loss of tags', loss),
    overdispersion: lines(releases, 'the overdispersion of tags', [1, 10, 2, 2, 0.001, 1]),
    reporting: lines(fishing, 'the reporting of tags', [-10, 10, 7, 7, 0.001, 1]),
    decay: lines(fishing, 'the decay in the reporting of tags', [-4, 0, 0, 0, 2, 6]),
  };
  for (const line of parameters.overdispersion)
    for (const key of ['min', 'value'] as const) if (line[key] < 1) line[key] = 1.001;
  return parameters;
}
