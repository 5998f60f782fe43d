import type { ModelNumber } from '../../../../../spec/number.js';
import { options } from '../../options/index.js';
import type { Parameter } from '../../parse/parameters.js';
import { scaled, timesExp, unless } from '../arithmetic.js';
import { cohortGrowth } from './cohort-growth.js';
import type { Context, Morph, StockInput } from '../context.js';

const { control: table } = options;

type Part = 'mortality' | 'growth' | 'spread';

/** A morph's values of M, growth or spread, after SS3's rules for offsets and for values that stand for another's. */
function resolve(context: Context, { sex, pattern }: Pick<Morph, 'sex' | 'pattern'>, part: Part): ModelNumber[] {
  const { morphs, offsets } = context.model.control.biology;
  const { of } = context.numbers;
  const isFirst = sex === 0 && pattern === 0;
  const first = isFirst ? [] : resolve(context, { sex: 0, pattern: 0 }, part);
  const values: ModelNumber[] = [];
  for (const [index, parameter] of morphs[sex][pattern][part].entries()) {
    const { value, phase } = parameter;
    if (offsets === 'chained' && part !== 'growth' && index > 0)
      values.push(timesExp(values[index - 1], of(parameter)));
    else if (isFirst) values.push(of(parameter));
    else if (offsets !== 'direct') values.push(timesExp(first[index], of(parameter)));
    else if ((part === 'spread' && value <= 0) || (part === 'mortality' && value < 0)) values.push(first[index]);
    else if (sex === 1 && value === 0 && phase < 0) values.push(resolve(context, { sex: 0, pattern }, part)[index]);
    else values.push(of(parameter));
  }
  return values;
}

export function naturalMortality(context: Context, morph: Morph): StockInput['naturalMortality'] {
  const { structure, biology } = context.model.control;
  const { form, ages, atAge, place } = biology.mortality;
  const values = resolve(context, morph, 'mortality');
  const row = atAge[morph.sex * structure.patterns + morph.pattern];
  switch (form) {
    case 'breakpoints': {
      // Here alone SS3 counts age from the year of spawning, and not from settlement.
      const [settled, other] = new Set(structure.settlementTimes.map(({ age }) => age));
      if (other !== undefined) context.findings.use(table.breakpointsWithSettlements, place);
      const byAge = Object.fromEntries(ages.map((age, index) => [age - settled, values[index]]));
      return { byAge, interpolate: 'exact-age' };
    }
    case 'lorenzen':
      return { lorenzen: values[0], referenceAge: Math.trunc(ages[0]) };
    case 'lorenzenMean':
      if (ages[1] > context.model.data.maxAge) context.findings.use(table.lorenzenBeyondAges, place);
      context.findings.warn(
        place,
        'SS3 3.30.25 reverses the sign of K in natural mortality option 6. This follows its manual and earlier versions.',
      );
      return { lorenzen: values[0], referenceAge: Math.trunc(ages[0]), lastReferenceAge: Math.trunc(ages[1]) };
    case 'atAge':
      return row;
    case 'atAgeInterpolated':
      if (structure.settlementTimes.some(({ month, age }) => month !== 1 || age !== 0))
        context.findings.use(table.interpolatedMortality, place);
      return context.calendar.durations.length > 1
        ? { byAge: Object.fromEntries(row.entries()), interpolate: 'exact-age' }
        : row;
    default:
      return values[0];
  }
}

const spreads = {
  cvByLength: {},
  cvByAge: { linearIn: 'age' },
  sdByLength: { measure: 'sd' },
  sdByAge: { measure: 'sd', linearIn: 'age' },
  logSdByAge: { measure: 'log-sd', linearIn: 'age' },
} as const;

function platoonOf(
  { model, numbers }: Context,
  { platoon }: Morph,
): { position: number; sdRatio: ModelNumber } | undefined {
  const { ratio, shares } = model.control.structure.platoons;
  const { platoonRatio } = model.control.biology;
  if (shares.length === 1) return undefined;
  return { position: platoon - (shares.length - 1) / 2, sdRatio: platoonRatio ? numbers.of(platoonRatio) : ratio };
}

export function growth(context: Context, morph: Morph): StockInput['growth'] {
  const { data, control } = context.model;
  const setup = control.biology.growth;
  const { form, place, youngAge, oldAge, plusGroupDecay } = setup;
  if (youngAge < 0) context.findings.use(table.negativeYoungAge, place);
  const [length1, length2, k, shape] = resolve(context, morph, 'growth');
  const [young, old] = resolve(context, morph, 'spread');
  return context.at(place, {
    curve: 'von-bertalanffy' as const,
    length1,
    age1: youngAge,
    ...(oldAge === 999 ? { asymptoticLength: length2 } : { length2, age2: oldAge }),
    k,
    shape: form === 'richards' ? shape : undefined,
    birthLength: data.lengths.populationBins[0],
    plusGroup:
      plusGroupDecay === -999
        ? { decay: 0.2, growth: 'linear' as const }
        : plusGroupDecay > 1e-4
          ? { decay: plusGroupDecay }
          : undefined,
    byCohort: cohortGrowth(context),
    spread: {
      young,
      old: unless(old, young),
      ...spreads[setup.spread],
      addedSd: unless(setup.addedSd, 0),
      platoon: platoonOf(context, morph),
    },
  });
}

/** The maturity and fecundity of a female morph. */
export function reproduction(context: Context, { pattern }: Morph): Pick<StockInput, 'maturity' | 'fecundity'> {
  const { biology } = context.model.control;
  const { maturity: form, table: rows, firstMatureAge } = biology.reproduction;
  const parameters = biology.morphs[0][pattern];
  if (form === 'fecundityAtAge') return { fecundity: { age: rows[pattern] } };
  const from = unless(firstMatureAge, 0);
  const fecundity = fecundityAtLength(context, parameters.fecundity);
  if (form === 'atAge')
    return { maturity: { age: rows[pattern].map((share, age) => (age < firstMatureAge ? 0 : share)) }, fecundity };
  const age = from === undefined ? undefined : { curve: 'constant' as const, from };
  if (form === 'atLength') return { maturity: { age, length: rows[pattern] }, fecundity };
  const [midpoint, fall] = parameters.maturity.map(context.numbers.of);
  const curve = { curve: 'logistic' as const, midpoint, slope: scaled(-1, fall) };
  return { maturity: form === 'ageLogistic' ? { age: { ...curve, from } } : { age, length: curve }, fecundity };
}

function fecundityAtLength(context: Context, parameters: Parameter[]): StockInput['fecundity'] {
  const [a, b] = parameters.map(context.numbers.of);
  const power = { curve: 'power', coefficient: a, exponent: b } as const;
  const linear = { curve: 'linear', intercept: a, slope: b } as const;
  switch (context.model.control.biology.reproduction.fecundity) {
    case 'perWeight':
      return a === 1 && b === 0 ? undefined : { length: { ...linear, of: 'weight' }, timesWeight: true };
    case 'lengthPower':
      return { length: power };
    case 'weightPower':
      return { length: { ...power, of: 'weight' } };
    case 'lengthLinear':
      return { length: linear };
    case 'weightLinear':
      return { length: { ...linear, of: 'weight' } };
  }
}
