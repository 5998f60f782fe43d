import { options } from '../options/index.js';
import {
  parseAges,
  parseLengths,
  parseMorphCompositions,
  parseSizeMethods,
  type AgeData,
  type LengthData,
  type MorphData,
  type SizeMethod,
} from './compositions.js';
import type { Dimensions, Fleet } from './dimensions.js';
import type { Reader } from './reader.js';
import {
  parseCatches,
  parseDiscards,
  parseEnvironment,
  parseIndices,
  parseMeanSizes,
  type Catch,
  type DiscardData,
  type EnvironmentRow,
  type IndexData,
  type MeanSizeData,
} from './series.js';
import { parseTags, type TagData } from './tags.js';

const { data: table } = options;

export interface Data extends Dimensions {
  catches: Catch[];
  indices: IndexData;
  discards: DiscardData;
  meanSizes: MeanSizeData;
  lengths: LengthData;
  ages: AgeData;
  environment: EnvironmentRow[];
  sizeMethods: SizeMethod[];
  tags?: TagData;
  morphCompositions?: MorphData;
}

/** Far above any real model. They keep a garbled count from costing time or memory. */
export const limits = { years: 1000, seasons: 52, subseasons: 100, ages: 300, areas: 100, fleets: 500 };

export function parseData(reader: Reader): Data {
  const dimensions = parseDimensions(reader);
  const catches = parseCatches(reader, dimensions);
  const indices = parseIndices(reader, dimensions);
  const discards = parseDiscards(reader, dimensions);
  const meanSizes = parseMeanSizes(reader, dimensions);
  const lengths = parseLengths(reader, dimensions);
  const ages = parseAges(reader, dimensions);
  const environment = parseEnvironment(reader);
  const sizeMethods = parseSizeMethods(reader, dimensions);
  const tags = parseTags(reader, dimensions);
  const morphCompositions = parseMorphCompositions(reader, dimensions);
  // The first versions of 3.30 lack this switch.
  if (reader.peek() !== 999) reader.number('the switch for selectivity data');
  reader.end();
  return {
    ...dimensions,
    catches,
    indices,
    discards,
    meanSizes,
    lengths,
    ages,
    environment,
    sizeMethods,
    tags,
    morphCompositions,
  };
}

function parseDimensions(reader: Reader): Dimensions {
  const firstYear = reader.integer('the first year', { min: 0, max: 9000 });
  const place = reader.place;
  const lastYear = reader.integer('the last year', { min: firstYear, max: firstYear + limits.years });
  const seasons = reader.count('seasons', { min: 1, max: limits.seasons });
  const seasonMonths = reader.numbers(seasons, 'the months in a season', { min: 1e-6 });
  if (seasons > 1 && seasonMonths.reduce((sum, months) => sum + months) < 11.9)
    reader.fail('the seasons add up to less than a year, which SS3 allows only with one season.');
  const subseasons = reader.count('subseasons', { min: 2, max: limits.subseasons });
  if (subseasons % 2) reader.findings.error(reader.place, 'the number of subseasons must be even.');
  const spawningMonth = reader.number('the spawning month', { min: 1, max: 12.9999 });
  const sexCode = reader.choice(table.sexes);
  const maxAge = reader.integer('the oldest age', { min: 2, max: limits.ages });
  const areas = reader.count('areas', { min: 1, max: limits.areas });
  const fleets = reader.repeat(reader.count('fleets', { min: 1, max: limits.fleets }), () => parseFleet(reader, areas));
  for (const [index, { name, place }] of fleets.entries()) {
    if (fleets.findIndex((fleet) => fleet.name === name) === index) continue;
    reader.findings.error(place, `two fleets are named "${name}". Rename one.`);
  }
  reader.repeat(fleets.filter(({ type }) => type === 'bycatch').length, () => parseBycatch(reader, fleets));
  const sexes = sexCode === 'two' ? 2 : 1;
  const spawnCountsFemales = sexCode === 'oneCountingFemales';
  return {
    firstYear,
    lastYear,
    seasonMonths,
    subseasons,
    spawningMonth,
    sexes,
    spawnCountsFemales,
    maxAge,
    areas,
    fleets,
    place,
  };
}

function parseFleet(reader: Reader, areas: number): Fleet {
  const isListed = reader.peek() < 5;
  const type = reader.choice(table.fleetType);
  const place = reader.place;
  const timing = reader.number("a fleet's timing");
  const area = reader.index(reader.number("a fleet's area"), "a fleet's area", areas);
  const units = reader.integer("a fleet's catch units");
  if (type === 'fishery') reader.within(units, "a fishery's catch units", { min: 1, max: 2 });
  const hasCatchMultiplier = reader.integer("a fleet's catch multiplier switch") > 0;
  if (hasCatchMultiplier) reader.use(table.catchMultiplier);
  const name = reader.word("a fleet's name");
  if (type === 'survey' && isListed && timing < 0)
    reader.findings.error(place, `survey "${name}" must have timing 1, not -1.`);
  const samplesSeason = timing < 0 || type === 'predator';
  return { name, place, type, samplesSeason, area, catchUnits: units === 1 ? 'weight' : 'numbers', hasCatchMultiplier };
}

function parseBycatch(reader: Reader, fleets: Fleet[]): void {
  const { values, place } = reader.row(6, 'the setup of a bycatch fleet');
  const fleet = fleets[reader.index(values[0], 'the bycatch fleet', fleets.length)];
  if (fleet.type !== 'bycatch' || fleet.bycatch)
    reader.fail(`"${fleet.name}" is not a bycatch fleet that lacks its setup.`);
  const f = reader.named(table.bycatchF, values[2]);
  fleet.bycatch = { place, countsInYield: values[1] !== 2, f, values: [values[3], values[4]] };
}
