import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Dimensions } from './dimensions.js';
import type { Reader, Row } from './reader.js';
import { observations, type Observation, type Partition } from './series.js';

const { data: table } = options;

/** How the compositions of one fleet, or one size method, are treated in the likelihood. */
export interface CompositionSetup {
  place: Place;
  tailCompression: number;
  addedConstant: number;
  /** In this many of the first bins, males are counted with females. */
  combinedSexBins: number;
  /** This many of the last bins are added to the one before them. */
  compressedBins: number;
  distribution: NameOf<typeof table.compositionError>;
  /** Which of the Dirichlet-multinomial parameters it uses, from 1. */
  parameter: number;
  minSampleSize: number;
}

export interface Sample extends Observation {
  sexes: NameOf<typeof table.sampleSexes>;
  partition: Partition;
  /** On the unused rows of a super-period, the row's weight. */
  sampleSize: number;
  /** By bin: females, then males. */
  values: number[];
}

export interface AgeSample extends Sample {
  ageingError: number;
  /** The first and last length bins of the fish that were aged, as written. */
  lengthRange: [number, number];
}

export interface SizeAtAgeSample extends Sample {
  of: 'length' | 'weight';
  ageingError: number;
  /** The number of fish behind each mean. */
  counts: number[];
}

export interface LengthData {
  /** Lower edges. */
  populationBins: number[];
  /** The width that the double normal curve puts between its peaks. */
  binWidth: number;
  bins: number[];
  /** By fleet, then whole catch, discarded and retained. */
  setups: CompositionSetup[][];
  rows: Sample[];
}

export interface AgeData {
  bins: number[];
  /** The mean and standard deviation of the age read, by true age. */
  ageingErrors: { place: Place; mean: number[]; sd: number[] }[];
  setups: CompositionSetup[];
  lengthRangeUnits: NameOf<typeof table.lengthRangeUnits>;
  rows: AgeSample[];
  sizesAtAge: SizeAtAgeSample[];
}

export interface SizeMethod {
  counts: NameOf<typeof table.sizeCounts>;
  scale: NameOf<typeof table.sizeScale>;
  bins: number[];
  /** Whether fish below the first bin are counted in it. */
  includesSmaller: boolean;
  setup: CompositionSetup;
  rows: Sample[];
}

/** Samples by growth pattern. */
export interface MorphData {
  place: Place;
  patterns: number;
  addedConstant: number;
  rows: Omit<Sample, 'sexes' | 'partition'>[];
}

const maxBins = 2000;

function toSetup(reader: Reader, { values, place }: Row): CompositionSetup {
  const [tailCompression, addedConstant, combined, compressed, error, parameter, minSampleSize = 1] = values;
  return {
    place,
    tailCompression,
    addedConstant,
    parameter: Math.trunc(parameter),
    combinedSexBins: Math.max(0, Math.trunc(combined)),
    compressedBins: Math.max(0, Math.trunc(compressed)),
    distribution: reader.named(table.compositionError, error, place),
    minSampleSize: Math.max(minSampleSize, 0.001),
  };
}

function parseSetups(reader: Reader, { fleets }: Dimensions): CompositionSetup[] {
  // The first versions of 3.30 lack the minimum sample size, which was 1.
  const width = reader.leftOnLine() === 6 ? 6 : 7;
  return fleets.map(() => toSetup(reader, reader.row(width, "a fleet's composition settings")));
}

/** A list in which a negative fleet sets that fleet and all later ones. */
function parseSetupsByPartition(reader: Reader, { fleets }: Dimensions): CompositionSetup[][] {
  const blank = toSetup(reader, { values: [0, 0, 0, 0, 0, 0, 0], place: reader.place });
  const setups = fleets.map(() => [blank, blank, blank]);
  for (const { values, place } of reader.list(9, 'length composition settings')) {
    const fleet = reader.index(Math.abs(values[0]), 'the fleet', fleets.length, place);
    const setup = toSetup(reader, { values: values.slice(2), place });
    if (values[0] < 0) setups.slice(fleet).forEach((partitions) => partitions.fill(setup));
    else setups[fleet][reader.within(Math.trunc(values[1]), 'the partition', { min: 0, max: 2 }, place)] = setup;
  }
  return setups;
}

/** Reads the sex and partition that follow the fleet in every composition row, and leaves the rest. */
function samples(
  reader: Reader,
  rows: Row[],
  dimensions: Dimensions,
): (Omit<Sample, 'sampleSize' | 'values'> & { rest: number[] })[] {
  return observations(reader, rows, dimensions).map(({ rest: [sexes, partition, ...rest], ...observation }) => ({
    ...observation,
    rest,
    sexes: reader.named(table.sampleSexes, sexes, observation.place),
    partition: reader.named(table.partition, partition, observation.place),
  }));
}

function sizeSamples(reader: Reader, rows: Row[], dimensions: Dimensions): Sample[] {
  return samples(reader, rows, dimensions).map(({ rest: [sampleSize, ...values], ...sample }) => ({
    ...sample,
    sampleSize,
    values,
  }));
}

function parsePopulationBins(reader: Reader): { edges?: number[]; width?: number } {
  const method = reader.choice(table.populationBins);
  if (method === 'asData') return {};
  if (method === 'listed') {
    return {
      edges: reader.edges(reader.count('population length bins', { min: 2, max: maxBins }), 'population length bins'),
    };
  }
  const width = reader.number('the width of length bins', { min: 1e-6 });
  const first = reader.number('the first length bin', { min: 0 });
  const last = reader.number('the last length bin', { min: first + width, max: first + maxBins * width });
  const count = Math.trunc((last - first) / width + 1);
  return { width, edges: reader.repeat(count, (bin) => Number((first + bin * width).toPrecision(12))) };
}

export function parseLengths(reader: Reader, dimensions: Dimensions): LengthData {
  const population = parsePopulationBins(reader);
  const format = reader.integer('the switch for length compositions', { min: population.edges ? 0 : 1, max: 2 });
  const setups =
    format === 2
      ? parseSetupsByPartition(reader, dimensions)
      : format
        ? parseSetups(reader, dimensions).map((setup) => [setup, setup, setup])
        : [];
  const bins = format ? reader.edges(reader.count('length bins', { min: 2, max: maxBins }), 'length bins') : [];
  const populationBins = (population.edges ?? bins).map((edge) => edge || 0.001);
  if (format && bins.at(-1)! > populationBins.at(-1)!)
    reader.fail('the length bins go beyond those of the population.');
  const middle = Math.floor(populationBins.length / 2);
  const binWidth = population.width ?? populationBins[middle] - populationBins[middle - 1];
  const rows = format ? reader.list(6 + dimensions.sexes * bins.length, 'length compositions') : [];
  return { populationBins, binWidth, bins, setups, rows: sizeSamples(reader, rows, dimensions) };
}

export function parseAges(reader: Reader, dimensions: Dimensions): AgeData {
  const bins = reader.edges(reader.count('age bins', { max: maxBins }), 'age bins');
  const aged = bins.length > 0;
  const ageingErrors = reader.repeat(aged ? reader.count('ageing error definitions') : 0, () => {
    const mean = reader.row(dimensions.maxAge + 1, 'the mean age read').values;
    const { values: sd, place } = reader.row(dimensions.maxAge + 1, 'the standard deviation of the age read');

    return { place, mean, sd };
  });
  const setups = aged ? parseSetups(reader, dimensions) : [];
  const lengthRangeUnits = aged ? reader.choice(table.lengthRangeUnits) : 'populationBins';
  const width = dimensions.sexes * bins.length;
  const definition = (number: number, place: Place) =>
    reader.index(number, 'the ageing error definition', ageingErrors.length, place);

  const compositions = samples(reader, aged ? reader.list(9 + width, 'age compositions') : [], dimensions);
  const rows = compositions.map(({ rest: [error, low, high, sampleSize, ...values], ...sample }): AgeSample => {
    return { ...sample, ageingError: definition(error, sample.place), lengthRange: [low, high], sampleSize, values };
  });
  const hasSizes = reader.integer('the switch for mean size at age') > 0;
  const sizes = samples(reader, hasSizes ? reader.list(7 + 2 * width, 'mean size at age') : [], dimensions);
  const sizesAtAge = sizes.map(({ rest: [error, sampleSize, ...values], ...sample }): SizeAtAgeSample => ({
    ...sample,
    sampleSize,
    values: values.slice(0, width),
    counts: values.slice(width),
    of: error > 0 ? 'length' : 'weight',
    ageingError: definition(Math.abs(error), sample.place),
  }));
  return { bins, ageingErrors, setups, lengthRangeUnits, rows, sizesAtAge };
}

export function parseSizeMethods(reader: Reader, dimensions: Dimensions): SizeMethod[] {
  const first = reader.integer('the number of size composition methods', { min: -1, max: 1000 });
  const count = first < 0 ? reader.count('size composition methods', { max: 1000 }) : first;
  const binCounts = reader.repeat(count, () => reader.count('size bins', { min: 2, max: maxBins }));
  const counts = reader.repeat(count, () => reader.choice(table.sizeCounts));
  const scales = reader.repeat(count, () => reader.choice(table.sizeScale));
  const constants = reader.numbers(count, 'the constant added to size compositions');
  const rowCounts = reader.repeat(count, () => reader.count('size compositions'));
  const errors = reader.numbers(first < 0 ? count : 0, 'the distribution of size compositions');
  const parameters = reader.numbers(errors.length, 'the parameter of size compositions');
  const place = reader.place;
  const edges = binCounts.map((bins) => reader.edges(bins, 'size bins'));
  return edges.map((bins, method) => {
    const rows = reader.repeat(rowCounts[method], () =>
      reader.row(7 + dimensions.sexes * bins.length, 'a size composition'),
    );
    const stray = rows.find(({ values }) => values[0] !== method + 1);
    if (stray)
      reader.fail(`expected a size composition of method ${method + 1}. Check the numbers of rows above.`, stray.place);
    const settings = [-1, constants[method], 0, 0, errors[method] ?? 0, parameters[method] ?? 0, 0];
    return {
      counts: counts[method],
      scale: scales[method],
      bins: bins.map(Math.abs),
      includesSmaller: bins[0] < 0,
      setup: toSetup(reader, { values: settings, place }),
      rows: sizeSamples(
        reader,
        rows.map((row) => ({ ...row, values: row.values.slice(1) })),
        dimensions,
      ),
    };
  });
}

export function parseMorphCompositions(reader: Reader, dimensions: Dimensions): MorphData | undefined {
  if (reader.integer('the switch for morph compositions') === 0) return undefined;
  const count = reader.count('morph compositions');
  const patterns = reader.count('morphs', { max: 1000 });
  const addedConstant = reader.number('the constant added to morph compositions');
  const { place } = reader;
  const listed = reader.repeat(count, () => reader.row(5 + patterns, 'a morph composition'));
  const rows = observations(reader, listed, dimensions).map(({ rest: [, sampleSize, ...values], ...observation }) => {
    if (observation.marksSuperPeriod)
      reader.fail('a morph composition cannot be of a super-period.', observation.place);
    return { ...observation, sampleSize, values };
  });
  return { place, patterns, addedConstant, rows };
}
