import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Dimensions } from './dimensions.js';
import { warnOfIdleFleets, warnOfOtherYears } from './left-out.js';
import type { Reader } from './reader.js';

const { forecast: table } = options;

export type Years = [first: number, last: number];
export type CatchBasis = NameOf<typeof table.catchBasis>;

export interface Benchmarks {
  place: Place;
  kind: NameOf<typeof table.benchmarks>;
  msy: NameOf<typeof table.msy>;
  msyUnits: NameOf<typeof table.msyUnits>;
  sprTarget: number;
  biomassTarget: number;
  /** The years whose means define the equilibrium. */
  years: Record<'biology' | 'selectivity' | 'relativeF' | 'distribution' | 'curve', Years>;
  relativeF: NameOf<typeof table.benchmarkRelativeF>;
}

export interface ControlRule {
  place: Place;
  kind: NameOf<typeof table.controlRule>;
  /** The fractions of the anchor at which F starts to fall, and is nil. */
  top: number;
  bottom: number;
  /** Below this fraction F is nil at once. */
  cutoff: number;
  /** The multiplier on the target, from each year on. */
  buffers: { year: number; value: number }[];
  anchor: NameOf<typeof table.ruleAnchor>;
}

export interface Projection {
  place: Place;
  f: NameOf<typeof table.forecastF>;
  lastYear: number;
  fMultiplier: number;
  /** Without selectivity years, selectivity follows its parameters into the forecast. */
  years: { selectivity?: Years; relativeF: Years; recruitment: Years };
  /** The years over which kinds of biology are averaged, where the file asks for that. */
  biologyYears: { place: Place; kind: NameOf<typeof table.averaged>; years: Years }[];
  controlRule: ControlRule;
  /** How many of SS3's passes run: F alone, then the control rule and input catches, then caps and shares. */
  passes: number;
  /** The first pass that applies the forecast's recruitment deviations. */
  firstDeviatedPass: number;
  recruitment: { place: Place; basis: NameOf<typeof table.recruitment>; multiplier: number };
  firstSharedYear: number;
  /** The sd of the log of catches over those that are set, if it has one, and each year's value from a par file. */
  implementation?: { place: Place; sd: number; errors: number[] };
  relativeF?: { place: Place; season: number; fleet: number; value: number }[];
  shareBasis: CatchBasis;
  caps: { place: Place; of: 'fleet' | 'area'; index: number; value: number }[];
  /** The fleets of each allocation group. */
  groups: number[][];
  shares: { place: Place; year: number; values: number[] }[];
  catches: { place: Place; year: number; season: number; fleet: number; value: number; basis: CatchBasis }[];
}

export interface Forecast {
  benchmarks: Benchmarks;
  projection?: Projection;
  /** The last year that SS3 has parameters for. */
  lastYear: number;
}

export function parseForecast(reader: Reader, dimensions: Dimensions): Forecast {
  const benchmarks = parseBenchmarks(reader, dimensions);
  const f = reader.choice(table.forecastF);
  if (f === 'none' || f === 'oneYear') {
    if (benchmarks.relativeF === 'asForecast')
      reader.fail("reference points use the forecast's relative F, but there is no forecast.");
    return { benchmarks, lastYear: dimensions.lastYear + (f === 'none' ? 0 : 1) };
  }
  const projection = parseProjection(reader, f, dimensions);
  reader.end();
  return { benchmarks, projection, lastYear: projection.lastYear };
}

/** Two years, each a year of the model, -999 for the first, or an offset from the last. */
function toYears(values: number[], { firstYear, lastYear }: Dimensions): Years {
  const [first, last] = values.map((value) => {
    const year = value === -999 ? firstYear : value <= 0 ? lastYear + value : value;
    return Math.trunc(Math.min(lastYear, Math.max(firstYear, year)));
  });
  return [first, Math.max(first, last)];
}

function parseBenchmarks(reader: Reader, dimensions: Dimensions): Benchmarks {
  const kind = reader.choice(table.benchmarks);
  const place = reader.place;
  const msy = reader.choice(table.msy);
  if (msy === 'lastYear' && kind !== 'none') {
    const message =
      "as in SS3, MSY option 4 is at F that sums to 1 over fleets and seasons, and not at the last year's F.";
    reader.findings.warn(reader.place, message);
  }
  const msyUnits = msy === 'economic' ? reader.choice(table.msyUnits) : 'dead';
  const held = (msy === 'economic' ? reader.list(4, 'costs and prices') : []).find(({ values }) => values[3] !== 1);
  if (held) reader.use(table.heldAtMsy, held.place);
  const sprTarget = reader.number('the SPR target');
  const biomassTarget = reader.number('the biomass target');
  if (kind === 'withLimit') reader.number('the biomass limit');
  // The first versions of 3.30 lack the last four years. There the basis of relative F comes next, and no year is 1 or 2.
  const written =
    [1, 2].includes(reader.peek(6)) && (dimensions.firstYear > 2 || reader.leftOnLine() === 6)
      ? [...reader.numbers(6, 'the benchmark years'), -999, 0, -999, 0]
      : reader.row(10, 'the benchmark years').values;
  const [biology, selectivity, relativeF, distribution, curve] = [0, 2, 4, 6, 8].map((at) =>
    toYears(written.slice(at, at + 2), dimensions),
  );
  const years = { biology, selectivity, relativeF, distribution, curve };
  return {
    place,
    kind,
    msy,
    msyUnits,
    sprTarget,
    biomassTarget,
    years,
    relativeF: reader.choice(table.benchmarkRelativeF),
  };
}

function parseProjection(reader: Reader, f: Projection['f'], dimensions: Dimensions): Projection {
  const place = reader.place;
  const lastYear = dimensions.lastYear + reader.count('forecast years', { min: 1, max: 1000 });
  const fMultiplier = reader.number('the F of the forecast');
  const averages =
    reader.peek() === -12345 ? parseAveragesList(reader, dimensions) : parseAveragesRow(reader, dimensions);
  const rule = parseControlRule(reader, dimensions);
  const [passes, firstDeviatedPass] = reader.numbers(2, 'the passes of the forecast');
  const basis = reader.named(table.recruitment, Math.max(0, reader.integer('the basis of forecast recruitment')));
  const written = reader.number('the multiplier of forecast recruitment');
  const recruitment = {
    place: reader.place,
    basis,
    multiplier: basis === 'curve' || basis === 'oldMean' ? 1 : written,
  };
  const anchor = reader.named(table.ruleAnchor, Math.max(0, reader.integer('the anchor of the control rule')));
  const controlRule: ControlRule = rule.top < 0 ? { ...rule, top: 1, anchor: 'msy' } : { ...rule, anchor };
  const firstSharedYear = reader.integer('the first year of caps and shares');
  const sd = reader.number('the implementation error');
  const errors = Array<number>(lastYear - dimensions.lastYear).fill(0);
  const implementation = sd > 0 ? { place: reader.place, sd, errors } : undefined;
  reader.numbers(3, 'the settings of the rebuilder');
  const listsRelativeF = reader.choice(table.relativeF) === 'listed';
  const shareBasis = reader.choice(table.catchBasis);
  const relativeF = listsRelativeF ? parseRelativeF(reader, dimensions) : undefined;
  const caps = [
    ...parseCaps(reader, 'fleet', dimensions.fleets.length),
    ...parseCaps(reader, 'area', dimensions.areas),
  ];
  const allocation = parseAllocation(reader, dimensions);
  // Shares from an earlier year still hold.
  const lateShares = allocation.shares.filter(({ year }) => year > dimensions.lastYear);
  warnOfOtherYears(reader.findings, lateShares, { from: dimensions.lastYear + 1, to: lastYear, of: 'the forecast' });
  const catches = parseInputCatches(reader, dimensions, lastYear);
  return {
    place,
    f,
    lastYear,
    fMultiplier,
    ...averages,
    controlRule,
    passes,
    firstDeviatedPass,
    recruitment,
    firstSharedYear,
    implementation,
    relativeF,
    shareBasis,
    caps,
    ...allocation,
    catches,
  };
}

type Averages = Pick<Projection, 'years' | 'biologyYears'>;

function parseAveragesRow(reader: Reader, dimensions: Dimensions): Averages {
  const { values } = reader.row(6, 'the forecast years');
  const [selectivity, relativeF, recruitment] = [0, 2, 4].map((at) => toYears(values.slice(at, at + 2), dimensions));
  // The first versions of 3.30 lack this switch, so the next value but one is the top of the control rule.
  const followsParameters =
    Number.isInteger(reader.peek(1)) && reader.integer('the switch for forecast selectivity') !== 0;
  return {
    years: { selectivity: followsParameters ? undefined : selectivity, relativeF, recruitment },
    biologyYears: [],
  };
}

function parseAveragesList(reader: Reader, dimensions: Dimensions): Averages {
  reader.number('the mark of the list of averages');
  const last: Years = [dimensions.lastYear, dimensions.lastYear];
  const averages: Averages = { years: { relativeF: last, recruitment: last }, biologyYears: [] };
  for (const { values, place } of reader.list(4, 'forecast averages', (kind) => kind === -9999 || kind > 12)) {
    const [code, method, first, end] = values;
    const kind = reader.named(table.averaged, code, place);
    const years = toYears([first, end === -999 ? 0 : end], dimensions);
    if (kind === 'relativeF' || kind === 'recruitment') averages.years[kind] = years;
    else if (kind === 'selectivity') averages.years.selectivity = method === 1 ? years : undefined;
    else {
      averages.biologyYears = averages.biologyYears.filter((earlier) => earlier.kind !== kind);
      if (method > 0) averages.biologyYears.push({ place, kind, years });
    }
  }
  return averages;
}

function parseControlRule(reader: Reader, { lastYear }: Dimensions): Omit<ControlRule, 'anchor'> {
  const kind = reader.choice(table.controlRule);
  const place = reader.place;
  const top = reader.number('the top of the control rule');
  const bottom = reader.number('the bottom of the control rule');
  const cutoff = bottom < 0 ? reader.number('the level below which F is nil') : 0;
  const buffer = reader.number('the buffer of the control rule');
  const rows =
    buffer < 0
      ? reader.list(2, 'yearly buffers', (year) => year < 0).map(({ values }) => values)
      : [[lastYear + 1, buffer]];
  const buffers = rows.map(([year, value]) => ({ year: Math.max(year, lastYear + 1), value }));
  return { place, kind, top, bottom: Math.abs(bottom), cutoff, buffers };
}

function parseRelativeF(reader: Reader, { seasonMonths, fleets }: Dimensions): Projection['relativeF'] {
  return reader.list(3, 'relative F').map(({ values: [season, fleet, value], place }) => ({
    place,
    value,
    season: reader.index(season, 'the season', seasonMonths.length, place),
    fleet: reader.index(fleet, 'the fleet', fleets.length, place),
  }));
}

function parseCaps(reader: Reader, of: 'fleet' | 'area', count: number): Projection['caps'] {
  const rows = reader.list(2, `catch caps by ${of}`).filter(({ values }) => values[1] > 0);
  return rows.map(({ values, place }) => ({
    place,
    of,
    index: reader.index(values[0], `the ${of}`, count, place),
    value: values[1],
  }));
}

function parseAllocation(reader: Reader, { fleets }: Dimensions): Pick<Projection, 'groups' | 'shares'> {
  const groupOf = fleets.map(() => 0);
  for (const { values, place } of reader.list(2, 'allocation groups')) {
    const fleet = reader.index(values[0], 'the fleet', fleets.length, place);
    groupOf[fleet] = reader.within(Math.trunc(values[1]), 'the allocation group', { max: fleets.length }, place);
  }
  const groups = reader.repeat(Math.max(...groupOf), (group) =>
    [...groupOf.keys()].filter((fleet) => groupOf[fleet] === group + 1),
  );
  const rows = groups.length > 0 ? reader.list(1 + groups.length, 'catch shares') : [];
  return { groups, shares: rows.map(({ values: [year, ...values], place }) => ({ place, year, values })) };
}

function parseInputCatches(
  reader: Reader,
  { lastYear, seasonMonths, fleets }: Dimensions,
  lastForecastYear: number,
): Projection['catches'] {
  const common = reader.integer('the basis of forecast catches');
  const rows = reader.list(common === -1 ? 5 : 4, 'forecast catches');
  const dated = rows.map(({ values: [year, , fleet, value], place }) => ({ year, fleet, value, place }));
  warnOfOtherYears(reader.findings, dated, { from: lastYear + 1, to: lastForecastYear, of: 'the forecast' });
  warnOfIdleFleets(
    reader.findings,
    dated.filter(({ year, value }) => year >= 0 && value > 0),
    fleets,
  );
  return rows
    .filter(({ values: [year] }) => year > lastYear && year <= lastForecastYear)
    .map(({ values: [year, season, fleet, value, basis = common], place }) => ({
      place,
      year,
      value,
      season: reader.index(season, 'the season', seasonMonths.length, place),
      fleet: reader.index(fleet, 'the fleet', fleets.length, place),
      basis: reader.named(table.catchBasis, basis, place),
    }));
}
