import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Data } from './data.js';
import {
  ParameterSection,
  parseShortLine,
  type Parameter,
  type ParameterLine,
  type SectionContext,
} from './parameters.js';
import type { Reader } from './reader.js';
import type { Structure } from './structure.js';

const { control: table } = options;

export interface MortalitySetup {
  form: NameOf<typeof table.naturalMortality>;
  place: Place;
  /** The breakpoints, or the one or two reference ages of a Lorenzen curve. */
  ages: number[];
  /** By growth pattern, females first, then by age. */
  atAge: number[][];
  parameterCount: number;
}

export interface GrowthSetup {
  form: NameOf<typeof table.growth>;
  place: Place;
  youngAge: number;
  /** 999 makes the second length the asymptote. */
  oldAge: number;
  /** The decay of numbers within the plus group, or -999 or -998 for SS3's two other rules. */
  plusGroupDecay: number;
  /** The ages at which K changes. */
  kAges: number[];
  addedSd: number;
  spread: NameOf<typeof table.growthSpread>;
}

export interface ReproductionSetup {
  maturity: NameOf<typeof table.maturity>;
  /** By growth pattern, then by age or length. */
  table: number[][];
  firstMatureAge: number;
  fecundity: NameOf<typeof table.fecundity>;
}

export interface SexChange {
  place: Place;
  direction: Exclude<NameOf<typeof table.sexChange>, 'none'>;
  /** Undefined for every season. */
  season?: number;
  firstAge: number;
  maleShareInSpawn: number;
}

/** The parameters of one sex of one growth pattern. Males have no maturity or fecundity. */
export interface MorphParameters {
  mortality: Parameter[];
  /** The two lengths, K, and any more of the curve. */
  growth: Parameter[];
  spread: Parameter[];
  weight: Parameter[];
  maturity: Parameter[];
  fecundity: Parameter[];
}

export const seasonalEffects = [
  'femaleCoefficient',
  'femaleExponent',
  'maturityMidpoint',
  'maturitySlope',
  'fecundityIntercept',
  'fecunditySlope',
  'maleCoefficient',
  'maleExponent',
  'length1',
  'k',
] as const;

export interface Biology {
  mortality: MortalitySetup;
  growth: GrowthSetup;
  reproduction: ReproductionSetup;
  /** Its parameters are the age of inflection, the standard deviation and the asymptote. */
  sexChange?: SexChange & { parameters: Parameter[] };
  offsets: NameOf<typeof table.offsets>;
  /** By sex, then growth pattern. */
  morphs: MorphParameters[][];
  recruitShares: Parameter[];
  cohortGrowth: Parameter;
  /** For each movement, at its first and second age. */
  movement: Parameter[][];
  platoonRatio?: Parameter;
  ageingError: Parameter[];
  /** By fleet. */
  catchMultipliers: Map<number, Parameter>;
  fractionFemale: Parameter[];
  /** By fleet: the predator's mortality, then a multiplier for each season if there are several. */
  predation: Map<number, Parameter[]>;
  /** All the above, in the order of the file. */
  parameters: Parameter[];
  /** The lines of each seasonal effect, by season, and all of them in the order of the file. */
  seasonalEffects: Partial<Record<(typeof seasonalEffects)[number], ParameterLine[]>>;
  seasonal: ParameterLine[];
}

export function parseBiology(reader: Reader, data: Data, structure: Structure, context: SectionContext): Biology {
  const { patterns } = structure;
  const mortality = parseMortality(reader, data, patterns);
  const growth = parseGrowth(reader, data);
  const reproduction = parseReproduction(reader, data, patterns);
  const change = parseSexChange(reader, data);
  const offsets = reader.choice(table.offsets);

  const section = new ParameterSection(reader, context);
  const extraGrowth = growth.form === 'richards' || growth.form === 'cessation' ? 1 : growth.kAges.length;
  const morphs = reader.repeat(data.sexes, (sex) =>
    reader.repeat(patterns, () => ({
      mortality: section.several(mortality.parameterCount, 'natural mortality'),
      growth: section.several(3 + extraGrowth, 'growth'),
      spread: section.several(2, 'the spread of length at age'),
      weight: section.several(2, 'weight at length'),
      maturity: section.several(sex ? 0 : 2, 'maturity'),
      fecundity: section.several(sex ? 0 : 2, 'fecundity'),
    })),
  );
  const sexChange = change && { ...change, parameters: section.several(3, 'sex change') };
  const recruitShares = section.several(countRecruitShares(structure, data), 'the distribution of recruits');
  const cohortGrowth = section.next('cohort growth');
  const movement = structure.movements.map(() => section.several(2, 'movement'));
  const platoonRatio = structure.platoons.ratio < 0 ? section.next('the spread of platoons') : undefined;
  const ageingError = section.several(data.ages.ageingErrors.some(({ sd }) => sd[0] < 0) ? 7 : 0, 'ageing error');
  const fleets = [...data.fleets.entries()];
  const multiplied = fleets.filter(([, fleet]) => fleet.hasCatchMultiplier);
  const catchMultipliers = new Map(multiplied.map(([index]) => [index, section.next('a catch multiplier')]));
  const fractionFemale = section.several(patterns, 'the fraction female');
  const seasons = data.seasonMonths.length;
  const predators = fleets.filter(([, fleet]) => fleet.type === 'predator');
  const predation = new Map(
    predators.map(([index]) => [index, section.several(seasons > 1 ? 1 + seasons : 1, 'predation')]),
  );
  const parameters = section.finish();

  const effects = parseSeasonalEffects(reader, seasons);
  return {
    mortality,
    growth,
    reproduction,
    sexChange,
    offsets,
    morphs,
    recruitShares,
    cohortGrowth,
    movement,
    platoonRatio,
    ageingError,
    catchMultipliers,
    fractionFemale,
    predation,
    parameters,
    seasonalEffects: effects,
    seasonal: Object.values(effects).flat(),
  };
}

function parseSeasonalEffects(reader: Reader, seasons: number): Biology['seasonalEffects'] {
  const switches = reader.numbers(seasonalEffects.length, 'the switches for seasonal biology');
  return Object.fromEntries(
    seasonalEffects
      .filter((_, index) => switches[index] > 0)
      .map((effect) => [effect, reader.repeat(seasons, () => parseShortLine(reader, 'a seasonal effect'))]),
  );
}

function countRecruitShares(
  { distribution, patterns, settlements, settlementTimes }: Structure,
  { areas }: Data,
): number {
  if (distribution === 'mainEffects') return patterns + areas + settlementTimes.length;
  return distribution === 'eachSettlement' ? settlements.length : 0;
}

function parseMortality(reader: Reader, { sexes, maxAge }: Data, patterns: number): MortalitySetup {
  const form = reader.choice(table.naturalMortality);
  const setup = { form, place: reader.place, ages: [], atAge: [], parameterCount: 1 };
  switch (form) {
    case 'constant':
      return setup;
    case 'breakpoints': {
      const ages = reader.edges(reader.count('breakpoints of M', { min: 1 }), 'the breakpoints of M');
      return { ...setup, ages, parameterCount: ages.length };
    }
    case 'lorenzen':
      return { ...setup, ages: reader.numbers(1, 'the reference age of M', { min: 0, max: maxAge }) };
    case 'lorenzenMean':
      return { ...setup, ages: reader.numbers(2, 'the reference ages of M', { min: 0, max: 10 * maxAge }) };
    case 'maturityLinked':
      return { ...setup, parameterCount: reader.integer('the kind of M by maturity') === 3 ? 6 : 4 };
    case 'atAge':
    case 'atAgeInterpolated':
      return {
        ...setup,
        parameterCount: 0,
        atAge: reader.repeat(sexes * patterns, () => reader.row(maxAge + 1, 'M at age').values),
      };
  }
}

function parseGrowth(reader: Reader, { maxAge }: Data): GrowthSetup {
  const form = reader.choice(table.growth);
  const place = reader.place;
  const youngAge = reader.number('the age of the first length');
  const oldAge = reader.number('the age of the second length');
  if (oldAge !== 999)
    reader.within(oldAge, 'the age of the second length, unless 999,', { min: youngAge + 1e-6, max: maxAge });
  const plusGroupDecay = reader.number('the decay within the plus group');
  reader.number('the placeholder of growth');
  const kVaries = form === 'kRising' || form === 'kFalling' || form === 'kEach';
  const kAges = reader
    .numbers(kVaries ? reader.count('ages at which K changes') : 0, 'an age at which K changes')
    .map(Math.trunc);
  if (kAges.some((age, index) => index > 0 && (form === 'kRising' ? age <= kAges[index - 1] : age >= kAges[index - 1])))
    reader.fail(`the ages at which K changes must ${form === 'kRising' ? 'rise' : 'fall'} in this growth model.`);
  const addedSd = reader.number('the constant added to the standard deviation of length');
  // Under growth cessation SS3 overrides both ages.
  const ages = form === 'cessation' ? { youngAge: 0, oldAge: 999 } : { youngAge, oldAge };
  return { form, place, ...ages, plusGroupDecay, kAges, addedSd, spread: reader.choice(table.growthSpread) };
}

function parseReproduction(reader: Reader, { maxAge, lengths }: Data, patterns: number): ReproductionSetup {
  const maturity = reader.choice(table.maturity);
  const byAge = maturity === 'atAge' || maturity === 'fecundityAtAge';
  const width = byAge ? maxAge + 1 : lengths.populationBins.length;
  const rows = reader.repeat(
    byAge || maturity === 'atLength' ? patterns : 0,
    () => reader.row(width, 'maturity').values,
  );
  const firstMatureAge = reader.integer('the first mature age', { min: 0, max: maxAge });
  return { maturity, table: rows, firstMatureAge, fecundity: reader.choice(table.fecundity) };
}

function parseSexChange(reader: Reader, { sexes, seasonMonths }: Data): SexChange | undefined {
  const direction = reader.choice(table.sexChange);
  if (direction === 'none') return undefined;
  const place = reader.place;
  if (sexes < 2) reader.fail('sex change needs two sexes in the data file.');
  // The season, or -1 for all, with the first age in the tenths.
  const code = reader.number('the season of sex change', { min: -1.95 });
  const season = code < 0 ? undefined : reader.index(code, 'the season of sex change', seasonMonths.length);
  const firstAge = Math.trunc((Math.abs(code) % 1) * 10 + 1e-6);
  return { place, direction, season, firstAge, maleShareInSpawn: reader.number('the share of males in SSB') };
}
