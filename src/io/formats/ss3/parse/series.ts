import type { Place } from '../findings.js';
import { options, type Choice, type NameOf } from '../options/index.js';
import type { Dimensions } from './dimensions.js';
import { warnOfIdleFleets, warnOfOtherYears } from './left-out.js';
import type { Reader, Row } from './reader.js';

const { data: table } = options;

/** When and by whom an observation was made. */
export interface Observation {
  place: Place;
  year: number;
  /** From 1 up to 13, or that plus 1000 for a fishery's sample of one moment. */
  month: number;
  fleet: number;
  /** A negative fleet number leaves the row out of the likelihood. */
  used: boolean;
  /** A negative month opens or closes a super-period. */
  marksSuperPeriod: boolean;
}

export interface Measurement extends Observation {
  value: number;
  /** The standard error or CV; on the unused rows of a super-period, the row's weight. */
  error: number;
}

/** One fleet's catch in one season. The initial equilibrium is the year before the first. */
export interface Catch {
  place: Place;
  year: number;
  season: number;
  fleet: number;
  value: number;
  error: number;
}

export interface IndexSetup {
  place: Place;
  units: NameOf<typeof table.indexUnits>;
  distribution: NameOf<typeof table.indexError>;
  degreesOfFreedom: number;
}

export interface IndexData {
  /** By fleet, for those with observations. */
  setups: Map<number, IndexSetup>;
  rows: Measurement[];
}

export interface DiscardSetup {
  place: Place;
  units: NameOf<typeof table.discardUnits>;
  distribution: NameOf<typeof table.discardError>;
  degreesOfFreedom: number;
}

export interface DiscardData {
  setups: Map<number, DiscardSetup>;
  rows: Measurement[];
}

export type Partition = NameOf<typeof table.partition>;

export interface MeanSizeData {
  degreesOfFreedom: number;
  rows: (Measurement & { partition: Partition; of: NameOf<typeof table.meanSizeType> })[];
}

export interface EnvironmentRow {
  place: Place;
  year: number;
  series: number;
  value: number;
}

/** The rows that SS3 keeps, those from the first year on, each with its year, month and fleet understood. */
export function observations(
  reader: Reader,
  rows: Row[],
  { firstYear, lastYear, fleets }: Dimensions,
): (Observation & { rest: number[] })[] {
  const meant = rows.flatMap(({ values: [year, , fleet], place }) =>
    fleet < 0 ? [] : { year: Math.trunc(year), place },
  );
  warnOfOtherYears(reader.findings, meant, { from: firstYear, to: lastYear });
  return rows
    .filter(({ values }) => values[0] >= firstYear)
    .map(({ values: [year, month, fleet, ...rest], place }) => {
      const size = Math.abs(month);
      reader.within(size > 999 ? size - 1000 : size, 'the month', { min: 0, max: 12.9999 }, place);
      return {
        place,
        year: Math.trunc(year),
        month: size,
        used: fleet > 0,
        marksSuperPeriod: month < 0,
        rest,
        fleet: reader.index(Math.abs(fleet), 'the fleet', fleets.length, place),
      };
    });
}

/** The name of a code. SS3 takes one that its manual does not list for `otherwise`. */
function listedOr<Name extends string>(
  reader: Reader,
  option: Choice<Name>,
  { code, place, otherwise }: { code: number; place: Place; otherwise: NoInfer<Name> },
): Name {
  if (Object.values<{ code: number }>(option.codes).some((listed) => listed.code === code))
    return reader.named(option, code, place);
  const taken = option.codes[otherwise];
  reader.findings.warn(
    place,
    `${code} is not a choice for "${option.title}". As in SS3, it is read as ${taken.code} (${taken.title}).`,
  );
  return otherwise;
}

function measurements(reader: Reader, what: string, dimensions: Dimensions): Measurement[] {
  return observations(reader, reader.list(5, what), dimensions).map(({ rest: [value, error], ...observation }) => {
    reader.within(error, 'the standard error', { min: 0 }, observation.place);
    return { ...observation, value, error };
  });
}

/** Rows for the same fleet and season add up, and season 0 is spread evenly over the seasons, as in SS3. */
export function parseCatches(reader: Reader, { firstYear, lastYear, seasonMonths, fleets }: Dimensions): Catch[] {
  const catches = new Map<string, Catch>();
  const seasons = seasonMonths.length;
  const rows = reader.list(5, 'catch');
  const taken = rows.flatMap(({ values: [year, , fleet, value], place }) =>
    value > 0 && fleet > 0 ? { year: Math.trunc(year), fleet, place } : [],
  );
  warnOfOtherYears(reader.findings, taken, { from: firstYear, to: lastYear });
  warnOfIdleFleets(
    reader.findings,
    taken.filter(({ year }) => year >= 0 || year === -999),
    fleets,
  );
  for (const { values, place } of rows) {
    const [written, givenSeason, fleetNumber] = values.map(Math.trunc);
    if (written !== -999 && (written < firstYear || written > lastYear)) continue;
    const year = written === -999 ? firstYear - 1 : written;
    const fleet = reader.index(fleetNumber, 'the fleet', fleets.length, place);
    if (givenSeason > seasons && seasons > 1)
      reader.findings.warn(place, `there is no season ${givenSeason}. As in SS3, its catch goes to season ${seasons}.`);
    const spread = givenSeason > 0 ? [Math.min(givenSeason, seasons) - 1] : [...seasonMonths.keys()];
    for (const season of spread) {
      const key = `${fleet} ${year} ${season}`;
      const earlier = catches.get(key);
      if (earlier) reader.findings.warn(place, 'a fleet has two catches in one season. As in SS3, they are added.');
      const value = (earlier?.value ?? 0) + values[3] / spread.length;
      catches.set(key, {
        place,
        year,
        season,
        fleet,
        value,
        error: givenSeason > 0 ? values[4] : (earlier?.error ?? 0.01),
      });
    }
  }
  return [...catches.values()].sort((a, b) => a.fleet - b.fleet || a.year - b.year || a.season - b.season);
}

export function parseIndices(reader: Reader, dimensions: Dimensions): IndexData {
  // The first versions of 3.30 lack the switch for standard errors.
  const width = reader.leftOnLine() === 3 ? 3 : 4;
  const setupRows = dimensions.fleets.map(() => reader.row(width, "a fleet's index units"));
  const rows = measurements(reader, 'indices', dimensions);
  const setups = new Map<number, IndexSetup>();
  for (const [fleet, { values, place }] of setupRows.entries()) {
    if (!rows.some((row) => row.fleet === fleet)) continue;
    const [, units, error] = values.map(Math.trunc);
    setups.set(fleet, {
      place,
      units: reader.named(table.indexUnits, units, place),
      distribution: reader.named(table.indexError, Math.min(error, 2), place),
      degreesOfFreedom: error,
    });
  }
  return { setups, rows };
}

export function parseDiscards(reader: Reader, dimensions: Dimensions): DiscardData {
  const count = reader.count('fleets with discards', { max: dimensions.fleets.length });
  const setups = new Map<number, DiscardSetup>();
  reader.repeat(count, () => {
    const { values, place } = reader.row(3, "a fleet's discard units");
    const [fleet, units, error] = values.map(Math.trunc);
    setups.set(reader.index(fleet, 'the fleet', dimensions.fleets.length), {
      place,
      units: listedOr(reader, table.discardUnits, { code: units, place, otherwise: 'asCatch' }),
      distribution: reader.named(table.discardError, Math.min(error, 1)),
      degreesOfFreedom: error,
    });
  });
  const rows = count > 0 ? measurements(reader, 'discards', dimensions) : [];
  const stray = rows.find(({ fleet }) => !setups.has(fleet));
  if (stray) reader.fail(`fleet ${stray.fleet + 1} has discards, but no units for them above.`, stray.place);
  return { setups, rows: rows.map((row) => (row.value < 0 ? { ...row, value: -row.value, used: false } : row)) };
}

export function parseMeanSizes(reader: Reader, dimensions: Dimensions): MeanSizeData {
  if (reader.integer('the switch for mean body size') <= 0) return { degreesOfFreedom: 0, rows: [] };
  const degreesOfFreedom = reader.number('the degrees of freedom of mean body size');
  // Before 3.30.12 there was no column for the type: all were weights.
  const hasType = reader.leftOnLine() !== 6;
  const listed = observations(reader, reader.list(hasType ? 7 : 6, 'mean body size'), dimensions);
  const rows = listed.map(({ rest, ...observation }) => {
    const [partition, type, value, error] = hasType ? rest : rest.toSpliced(1, 0, 2);
    return {
      ...observation,
      marksSuperPeriod: false,
      value,
      error,
      partition: reader.named(table.partition, partition, observation.place),
      of: listedOr(reader, table.meanSizeType, {
        code: Math.trunc(type),
        place: observation.place,
        otherwise: 'length',
      }),
    };
  });
  return { degreesOfFreedom, rows };
}

export function parseEnvironment(reader: Reader): EnvironmentRow[] {
  const count = reader.count('environmental series', { max: 1000 });
  return (count > 0 ? reader.list(3, 'environmental data') : []).map(({ values: [year, series, value], place }) => {
    return { place, year: Math.trunc(year), series: reader.index(series, 'the series', count, place), value };
  });
}
