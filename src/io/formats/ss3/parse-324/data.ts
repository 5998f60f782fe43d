import { total } from '../../../../numerics/lists.js';
import { limits, parseData, type Data } from '../parse/data.js';
import type { Reader, Row } from '../parse/reader.js';
import { countedRows, countRows, readRows, Restatement } from './restatement.js';

/** The extent of a 3.24 model, whose fisheries come before its surveys. */
interface Extent {
  firstYear: number;
  seasonMonths: number[];
  fisheries: number;
  /** By fleet: the part of a season that has passed when it samples, or a negative number for the whole season. */
  timings: number[];
  /** By fishery: the standard error of log catch, which is negative where only discards are known. */
  catchErrors: number[];
  sexes: number;
  maxAge: number;
}

/** The month, from 1 up to 13, at which a part of a season (from 0) has passed. */
export function monthOf(seasonMonths: number[], season: number, passed = 0): number {
  const before = total(seasonMonths.slice(0, season)) + passed * seasonMonths[season];
  return 1 + (12 * before) / total(seasonMonths);
}

export function parseData324(reader: Reader): Data {
  const file = new Restatement(reader);
  const extent = restateDimensions(file);
  restateCatches(file, extent);
  restateSeries(file, extent);
  restateCompositions(file, extent);
  restateLastTables(file, extent);
  reader.end();
  file.add([0, 999]);
  const data = parseData(file.reader());
  // Unlike those of 3.30, a survey may sample the whole season.
  for (const [index, fleet] of data.fleets.entries()) fleet.samplesSeason = extent.timings[index] < 0;
  return data;
}

function restateDimensions(file: Restatement): Extent {
  const reader = file.source;
  const [firstYear] = file.copyEach(2, 'the first and last years');
  const seasons = file.copyCount('seasons', { min: 1, max: limits.seasons });
  const seasonMonths = reader.numbers(seasons, 'the months in a season', { min: 1e-6 });
  file.add(seasonMonths);
  const spawning = reader.index(reader.number('the spawning season'), 'the spawning season', seasons);
  file.add([2, monthOf(seasonMonths, spawning)]);
  const sexesAndAges = file.gap();
  const fisheries = reader.count('fisheries', { min: 1, max: limits.fleets });
  const fleets = fisheries + reader.count('surveys', { max: limits.fleets });
  file.add([reader.number('the number of areas'), fleets]);
  const names = reader.word('the names of the fleets').split('%').filter(Boolean);
  const { place } = reader;
  if (names.length < fleets)
    reader.fail(`found ${names.length} names for ${fleets} fleets. They are joined by %, with no spaces.`);
  const timings = reader.numbers(fleets, "a fleet's timing", { max: 1 });
  const areas = reader.repeat(fleets, () => reader.number("a fleet's area"));
  const units = reader.numbers(fisheries, "a fishery's catch units", { min: 1, max: 2 });
  const catchErrors = reader.numbers(fisheries, "the standard error of a fishery's catch");
  for (const [fleet, area] of areas.entries()) {
    const type = fleet >= fisheries ? 3 : catchErrors[fleet] < 0 ? 2 : 1;
    file.add([type, 1, area, units[fleet] ?? 2, 0, names[fleet]], place);
  }
  // The F of a bycatch fleet is scaled with the others, and its catch counts in yield.
  for (const [fleet, error] of catchErrors.entries()) if (error < 0) file.add([fleet + 1, 1, 1, 0, 0, 0]);
  const sexes = sexesAndAges.copyCount('sexes', { min: 1, max: 2 });
  const maxAge = sexesAndAges.passed(reader.integer('the oldest age', { min: 2, max: limits.ages }));
  return { firstYear, seasonMonths, fisheries, timings, catchErrors, sexes, maxAge };
}

/** A row holds the catches of all fisheries, and then the year and season. */
function restateCatches(file: Restatement, { fisheries, catchErrors, seasonMonths }: Extent): void {
  const initial = file.source.row(fisheries, 'the initial equilibrium catch');
  const later = countedRows(file.source, fisheries + 2, 'catch').filter(({ values }) => values[fisheries] >= 0);
  const rows = [{ ...initial, values: [...initial.values, -999, 1] }, ...later].flatMap(({ values, place }) => {
    const [year, season] = values.slice(fisheries);
    const seasons = season > 0 ? [season] : seasonMonths.map((_, index) => index + 1);
    return catchErrors.flatMap((error, fleet) =>
      (values[fleet] > 0 ? seasons : []).map((each) => ({
        place,
        values: [year, each, fleet + 1, values[fleet] / seasons.length, Math.abs(error)],
      })),
    );
  });
  file.addList(rows, 5);
}

/** Puts the month of its fleet in place of a row's season, which follows the year at `at` and keeps its sign. */
function dated(reader: Reader, { firstYear, seasonMonths, timings }: Extent, { values, place }: Row, at = 0): Row {
  const [year, season, fleet] = values.slice(at);
  if (year < firstYear) return { values, place };
  const timing = timings[reader.index(Math.abs(fleet), 'the fleet', timings.length, place)];
  const index = reader.index(Math.abs(season), 'the season', seasonMonths.length, place);
  const month = monthOf(seasonMonths, index, timing < 0 ? 0.5 : Math.min(timing, 0.99999));
  return { values: values.with(at + 1, Math.sign(season) * month), place };
}

function addDated(file: Restatement, extent: Extent, rows: Row[], width: number): void {
  file.addList(
    rows.map((row) => dated(file.source, extent, row)),
    width,
  );
}

function restateSeries(file: Restatement, extent: Extent): void {
  const reader = file.source;
  const indices = countRows(reader, 'indices');
  for (const fleet of extent.timings.keys()) {
    const { values, place } =
      indices > 0 ? reader.row(3, "a fleet's index units") : { values: [fleet + 1, 0, 0], place: reader.place };
    file.add([...values, 0], place);
  }
  addDated(file, extent, readRows(reader, indices, 5, 'a row of indices'), 5);

  const discarding = file.copyRows(file.copyCount('fleets with discards'), 3, "a fleet's discard units");
  const discards = countedRows(reader, 5, 'discards');
  if (discarding.length > 0) addDated(file, extent, discards, 5);
  else if (discards.length > 0) reader.fail('there are discards, but no units for them above.', discards[0].place);

  const weighed = countRows(reader, 'mean body weight');
  const degreesOfFreedom = reader.number('the degrees of freedom of mean body weight');
  const weights = readRows(reader, weighed, 6, 'a row of mean body weight');
  file.add(weighed > 0 ? [1, degreesOfFreedom] : [0]);
  const typed = weights.map((row) => ({ ...row, values: row.values.toSpliced(4, 0, 2) }));
  if (weighed > 0) addDated(file, extent, typed, 7);
}

function restateCompositions(file: Restatement, extent: Extent): void {
  const reader = file.source;
  const method = file.copy('the method of population length bins');
  const listed = method === 3 ? file.copyCount('population length bins') : 0;
  file.copyEach(method === 2 ? 3 : listed, 'population length bins');

  // All fleets share these settings, and lengths and ages share the first two.
  const shared = reader.numbers(2, 'the tail compression and the constant added to compositions');
  const addSettings = (combinedSexBins: number) =>
    extent.timings.forEach(() => file.add([...shared, combinedSexBins, 0, 0, 0, 1]));
  file.add([1]);
  addSettings(reader.number('the length bins in which sexes are combined'));
  const lengths = 6 + extent.sexes * file.copyEach(file.copyCount('length bins'), 'length bins').length;
  addDated(file, extent, countedRows(reader, lengths, 'length compositions'), lengths);

  const bins = file.copyEach(file.copyCount('age bins'), 'age bins').length;
  // Without age bins, 3.30 has none of what 3.24 still reads here.
  const ages = bins > 0 ? file : new Restatement(reader);
  ages.copyRows(2 * ages.copyCount('ageing error definitions'), extent.maxAge + 1, 'a row of ageing error');
  const samples = countRows(reader, 'age compositions');
  const lengthRangeUnits = reader.number('the units of the length range of ages');
  const combinedSexBins = reader.number('the age bins in which sexes are combined');
  if (bins > 0) addSettings(combinedSexBins);
  ages.add([lengthRangeUnits]);
  const columns = extent.sexes * bins;
  addDated(ages, extent, readRows(reader, samples, 9 + columns, 'a row of age compositions'), 9 + columns);

  const sizes = countedRows(reader, 7 + 2 * columns, 'mean size at age');
  if (file.passed(Math.sign(sizes.length))) addDated(file, extent, sizes, 7 + 2 * columns);
}

/** Environmental series, size compositions, tags and compositions by growth pattern. */
function restateLastTables(file: Restatement, extent: Extent): void {
  const reader = file.source;
  const copyDated = (count: number, width: number, what: string, at?: number) => {
    for (const row of readRows(reader, count, width, what)) file.add(dated(reader, extent, row, at).values, row.place);
  };
  const series = file.copyCount('environmental series');
  // A negative year is left out, where 3.30 would take it for an order to centre the series.
  const environment = countedRows(reader, 3, 'environmental data').filter(({ values: [year] }) => year >= 0);
  if (series > 0) file.addList(environment, 3);

  const methods = file.copyCount('size composition methods');
  const binCounts = reader.repeat(methods, () => file.copyCount('size bins'));
  file.copyEach(3 * methods, 'the units, scales and constants of size compositions');
  const rowCounts = reader.repeat(methods, () => file.copyCount('size compositions'));
  for (const bins of binCounts) file.copyEach(bins, 'size bins');
  binCounts.forEach((bins, method) => copyDated(rowCounts[method], 7 + extent.sexes * bins, 'a size composition', 1));

  if (file.passed(reader.integer('the switch for tag data', { min: 0, max: 1 }))) {
    const [groups, recaptures] = [file.copyCount('tag groups'), file.copyCount('recapture rows', { max: 1e7 })];
    file.copyEach(2, 'the periods of mixing and of recapture');
    file.copyRows(groups, 8, 'a release of tags');
    file.copyRows(recaptures, 5, 'a recapture of tags');
  }
  if (file.passed(reader.integer('the switch for morph compositions', { min: 0, max: 1 }))) {
    const [rows, morphs] = [file.copyCount('morph compositions'), file.copyCount('morphs')];
    file.copy('the constant added to morph compositions');
    copyDated(rows, 5 + morphs, 'a morph composition');
  }
}

/** The fisheries are the first fleets. */
export function countFisheries({ fleets }: Pick<Data, 'fleets'>): number {
  return fleets.filter(({ type }) => type !== 'survey').length;
}

/** wtatage.ss starts with the number of its rows. */
export function restateWeights(reader: Reader): Reader {
  const file = new Restatement(reader);
  const rows = countRows(reader, 'weights at age');
  const width = 7 + file.passed(reader.integer('the oldest age', { min: 0, max: 1000 }));
  file.addList(readRows(reader, rows, width, 'a row of weights at age'), width);
  return file.reader();
}
