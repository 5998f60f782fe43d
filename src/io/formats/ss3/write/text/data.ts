import { options } from '../../options/index.js';
import type { CompositionSetup, MorphData, Sample, SizeMethod } from '../../parse/compositions.js';
import type { Data } from '../../parse/data.js';
import type { Measurement, Observation } from '../../parse/series.js';
import type { TagData } from '../../parse/tags.js';
import type { WeightRow } from '../../parse/weights.js';
import { codeOf, Sheet } from './sheet.js';

const { data: table } = options;

const when = ({ year, month, fleet, used, marksSuperPeriod }: Observation) => [
  year,
  marksSuperPeriod ? -month : month,
  (used ? 1 : -1) * (fleet + 1),
];
const sampled = (row: Sample) => [
  when(row),
  codeOf(table.sampleSexes, row.sexes),
  codeOf(table.partition, row.partition),
];
const measured = (row: Measurement) => [when(row), row.value, row.error];

const setupColumns = 'mintailcomp addtocomp combM+F CompressBins CompError ParmSelect minsamplesize';
const setupRow = (setup: CompositionSetup) => [
  ...[setup.tailCompression, setup.addedConstant, setup.combinedSexBins, setup.compressedBins],
  ...[codeOf(table.compositionError, setup.distribution), setup.parameter, setup.minSampleSize],
];

function putDimensions(sheet: Sheet, data: Data): void {
  sheet.put(data.firstYear, 'StartYr');
  sheet.put(data.lastYear, 'EndYr');
  sheet.put(data.seasonMonths.length, 'Nseas');
  sheet.put(data.seasonMonths, 'months/season');
  sheet.put(data.subseasons, 'Nsubseasons');
  sheet.put(data.spawningMonth, 'spawn_month');
  sheet.choose(table.sexes, data.sexes > 1 ? 'two' : data.spawnCountsFemales ? 'oneCountingFemales' : 'one');
  sheet.put(data.maxAge, 'Nages');
  sheet.put(data.areas, 'Nareas');
  sheet.put(data.fleets.length, 'Nfleets (including surveys)');
  sheet.heading('fleet_type fishery_timing area catch_units need_catch_mult fleetname');
  for (const [index, { type, samplesSeason, area, catchUnits, hasCatchMultiplier, name }] of data.fleets.entries())
    sheet.put(
      [
        codeOf(table.fleetType, type),
        samplesSeason ? -1 : 1,
        area + 1,
        catchUnits === 'weight' ? 1 : 2,
        hasCatchMultiplier,
        name,
      ],
      `${index + 1}`,
    );
  for (const [index, { bycatch }] of data.fleets.entries())
    if (bycatch)
      sheet.put(
        [index + 1, bycatch.countsInYield ? 1 : 2, codeOf(table.bycatchF, bycatch.f), bycatch.values, 0],
        'bycatch: fleet, in MSY, F rule, F or first year, last year, unused',
      );
}

function putSeries(sheet: Sheet, { catches, indices, discards, meanSizes, fleets, firstYear }: Data): void {
  sheet.list(
    'year seas fleet catch catch_se',
    catches.map((row) => [row.year < firstYear ? -999 : row.year, row.season + 1, row.fleet + 1, row.value, row.error]),
  );
  sheet.heading('CPUE_and_surveyabundance: fleet units errtype SD_report');
  for (const [fleet, { name }] of fleets.entries()) {
    const { units = 'weight', distribution = 'lognormal', degreesOfFreedom = 0 } = indices.setups.get(fleet) ?? {};
    sheet.put(
      [fleet + 1, codeOf(table.indexUnits, units), degreesOfFreedom || codeOf(table.indexError, distribution), 0],
      name,
    );
  }
  sheet.list('year month fleet obs stderr', indices.rows.map(measured));
  sheet.put(discards.setups.size, 'N_fleets_with_discard');
  for (const [fleet, { units, distribution, degreesOfFreedom }] of discards.setups)
    sheet.put(
      [fleet + 1, codeOf(table.discardUnits, units), degreesOfFreedom || codeOf(table.discardError, distribution)],
      'fleet units errtype',
    );
  if (discards.setups.size > 0) sheet.list('year month fleet obs stderr', discards.rows.map(measured));
  sheet.put(meanSizes.rows.length > 0, 'use meanbodysize_data (0/1)');
  if (meanSizes.rows.length === 0) return;
  sheet.put(meanSizes.degreesOfFreedom, 'DF_for_meanbodysize_T-distribution_like');
  sheet.list(
    'year month fleet part type obs CV',
    meanSizes.rows.map((row) => [
      when(row),
      codeOf(table.partition, row.partition),
      codeOf(table.meanSizeType, row.of),
      row.value,
      row.error,
    ]),
  );
}

function putLengths(sheet: Sheet, { lengths, fleets, sexes }: Data): void {
  const { populationBins, bins, setups, rows } = lengths;
  sheet.choose(table.populationBins, 'listed');
  sheet.put(populationBins.length, 'number of population size bins');
  sheet.put(populationBins);
  const differs = setups.some(([whole, ...parts]) => parts.some((part) => part !== whole));
  sheet.put(differs ? 2 : 1, 'use length composition data (1=settings by fleet; 2=by fleet and partition)');
  if (differs)
    sheet.list(
      `fleet partition ${setupColumns}`,
      setups.flatMap((parts, fleet) => parts.map((setup, part) => [fleet + 1, part, setupRow(setup)])),
    );
  else {
    sheet.heading(setupColumns);
    setups.forEach(([setup], fleet) => sheet.put(setupRow(setup), fleets[fleet].name));
  }
  sheet.put(bins.length, 'N_LengthBins');
  sheet.put(bins);
  sheet.list(
    'year month fleet sex part Nsamp datavector(female-male)',
    rows.map((row) => [sampled(row), row.sampleSize, row.values]),
    { width: 6 + sexes * bins.length },
  );
}

function putAges(sheet: Sheet, { ages, fleets, sexes }: Data): void {
  const { bins, ageingErrors, setups, rows, sizesAtAge } = ages;
  const width = sexes * bins.length;
  sheet.put(bins.length, 'N_age_bins');
  if (bins.length > 0) {
    sheet.put(bins);
    sheet.put(ageingErrors.length, 'N_ageerror_definitions');
    for (const { mean, sd } of ageingErrors) [mean, sd].forEach((row) => sheet.put(row));
    sheet.heading(setupColumns);
    setups.forEach((setup, fleet) => sheet.put(setupRow(setup), fleets[fleet].name));
    sheet.choose(table.lengthRangeUnits, ages.lengthRangeUnits);
    sheet.list(
      'year month fleet sex part ageerr Lbin_lo Lbin_hi Nsamp datavector(female-male)',
      rows.map((row) => [sampled(row), row.ageingError + 1, row.lengthRange, row.sampleSize, row.values]),
      { width: 9 + width },
    );
  }
  sheet.put(sizesAtAge.length > 0, 'Use_MeanSize-at-Age_obs (0/1)');
  if (sizesAtAge.length === 0) return;
  sheet.list(
    'year month fleet sex part ageerr ignore datavector(female-male) samplesize(female-male)',
    sizesAtAge.map((row) => [
      sampled(row),
      (row.of === 'length' ? 1 : -1) * (row.ageingError + 1),
      row.sampleSize,
      row.values,
      row.counts,
    ]),
    { width: 7 + 2 * width },
  );
}

function putSizes(sheet: Sheet, methods: SizeMethod[]): void {
  const each = (valueOf: (method: SizeMethod) => number, comment: string) => sheet.put(methods.map(valueOf), comment);
  const hasErrors = methods.some(({ setup }) => setup.parameter > 0);
  if (hasErrors) sheet.put(-1, 'the size methods have error types');
  sheet.put(methods.length, 'N sizefreq methods to read');
  each(({ bins }) => bins.length, 'Sizefreq N bins per method');
  each(({ counts }) => codeOf(table.sizeCounts, counts), 'Sizefreq units (1=bio/2=num) per method');
  each(({ scale }) => codeOf(table.sizeScale, scale), 'Sizefreq scale (1=kg/2=lbs/3=cm/4=inches) per method');
  each(({ setup }) => setup.addedConstant, 'Sizefreq mincomp per method');
  each(({ rows }) => rows.length, 'Sizefreq N obs per method');
  if (hasErrors) {
    each(({ setup }) => codeOf(table.compositionError, setup.distribution), 'Comp_Error per method');
    each(({ setup }) => setup.parameter, 'ParmSelect per method');
  }
  for (const {
    bins: [first, ...others],
    includesSmaller,
  } of methods)
    sheet.put([includesSmaller ? -first : first, others], 'size bins');
  for (const [method, { rows }] of methods.entries()) {
    sheet.heading('method year month fleet sex partition SampleSize datavector(female-male)');
    for (const row of rows) sheet.put([method + 1, sampled(row), row.sampleSize, row.values]);
  }
}

function putTags(sheet: Sheet, tags?: TagData): void {
  sheet.put(tags !== undefined, 'do tags (0/1)');
  if (!tags) return;
  sheet.put(tags.releases.length, 'N tag groups');
  sheet.put(tags.recaptures.length, 'N recap events');
  sheet.put(tags.mixingSeasons, 'mixing latency period');
  sheet.put(tags.lastSeason, 'max periods to track recoveries');
  sheet.heading('TG area year seas tfill sex age Nrelease');
  tags.releases.forEach((row, group) =>
    sheet.put([group + 1, row.area + 1, row.year, row.season + 1, 999, (row.sex ?? -1) + 1, row.age, row.count]),
  );
  sheet.heading('TG year seas fleet Nrecap');
  for (const row of tags.recaptures) sheet.put([row.release + 1, row.year, row.season + 1, row.fleet + 1, row.count]);
}

function putOrigins(sheet: Sheet, origins?: MorphData): void {
  sheet.put(origins !== undefined, 'morphcomp data (0/1)');
  if (!origins) return;
  sheet.put([origins.rows.length, origins.patterns, origins.addedConstant], 'Nobs, Nmorphs, mincomp');
  sheet.heading('year month fleet null Nsamp datavector_by_Nmorphs');
  for (const row of origins.rows) sheet.put([when(row), 0, row.sampleSize, row.values]);
}

export function dataText(data: Data): string {
  const sheet = new Sheet('data file');
  putDimensions(sheet, data);
  putSeries(sheet, data);
  putLengths(sheet, data);
  putAges(sheet, data);
  const series = Math.max(0, ...data.environment.map((row) => row.series + 1));
  sheet.put(series, 'N_environ_variables');
  if (series > 0)
    sheet.list(
      'year variable value',
      data.environment.map((row) => [row.year, row.series + 1, row.value]),
    );
  putSizes(sheet, data.sizeMethods);
  putTags(sheet, data.tags);
  putOrigins(sheet, data.morphCompositions);
  sheet.put(0, 'do dataread for selectivity priors (0/1)');
  sheet.put(999, 'end of file');
  return sheet.text;
}

export function weightsText(rows: WeightRow[], { maxAge }: Data): string {
  const sheet = new Sheet('weights at age: fleet -2 is fecundity, -1 the middle of the season and 0 its start');
  sheet.put(maxAge, 'maxage');
  const values = rows.map((row) => [
    row.year,
    row.season + 1,
    row.sex + 1,
    row.pattern + 1,
    row.birthSeason + 1,
    row.source,
    row.values,
  ]);
  sheet.list('year seas sex bio_pattern birthseas fleet values', values, { width: 7 + maxAge });
  return sheet.text;
}
