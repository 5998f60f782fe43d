import type { ModelNumber } from '../../../../../spec/number.js';
import type { AgeSchedule } from '../../../../../spec/schedule.js';
import { options } from '../../options/index.js';
import { varies } from '../../parse/parameters.js';
import type { SettlementTime } from '../../parse/structure.js';
import { scaled, unless } from '../arithmetic.js';
import type { Context, Morph, StockInput } from '../context.js';
import { growthChanges } from './cohort-growth.js';
import { resolve } from './offsets.js';
import { bySettlement } from './spawning.js';

const { control: table } = options;

/** SS3 works out M anew only in the years in which M's own parameters change, and does so before that year's lengths. */
function growthYear(context: Context): number | undefined {
  const { model, findings } = context;
  const { mortality, morphs, growth } = model.control.biology;
  const isLorenzen = mortality.form !== 'maturityLinked';
  if (isLorenzen && growth.form === 'cessation') findings.use(table.irregularCessation, mortality.place);
  if (growthChanges(context).years.length === 0) return undefined;
  if (!isLorenzen || morphs.flat().some((morph) => morph.mortality.some(varies)))
    findings.use(table.staleLengthsInMortality, mortality.place);
  else
    findings.warn(
      mortality.place,
      "growth varies, but Lorenzen's M keeps to the lengths of the first year, as in SS3.",
    );
  return model.data.firstYear;
}

/** Without a logistic curve of its own, M takes that of the females' maturity. */
function maturityLinked(context: Context, { pattern }: Morph, values: ModelNumber[]): StockInput['naturalMortality'] {
  const { morphs, reproduction } = context.model.control.biology;
  const [juvenile, exponent, referenceLength, adult, ...own] = values;
  const [midpoint, fall] = own.length > 0 ? own : morphs[0][pattern].maturity.map(context.numbers.of);
  const fromAge = unless(reproduction.firstMatureAge, 0);
  return { juvenile, exponent, referenceLength, adult, midpoint, slope: scaled(-1, fall), fromAge };
}

/** Each age's M moves towards the next by the time from the month of settlement to the start of the season. */
function interpolated({ calendar, findings, model }: Context, rates: number[], { month }: SettlementTime): AgeSchedule {
  const settling = calendar.timeOf(month).season;
  if (settling > 0)
    findings.warn(
      model.control.biology.mortality.place,
      'as in SS3, fish have the M of one year older in the seasons before that of settlement.',
    );
  const bySeason = calendar.starts.map((start, season) => {
    const elapsed = start - (month - 1) / 12 + Number(season < settling);
    return rates.map((rate, age) => rate + elapsed * ((rates[age + 1] ?? rate) - rate));
  });
  return bySeason.length > 1 ? { bySeason } : bySeason[0];
}

export function naturalMortality(context: Context, morph: Morph): StockInput['naturalMortality'] {
  const { structure, biology } = context.model.control;
  const { form, ages, atAge, place } = biology.mortality;
  const values = resolve(context, morph, 'mortality');
  const row = atAge[morph.sex * structure.patterns + morph.pattern];
  switch (form) {
    case 'breakpoints': {
      // Here alone SS3 counts age from the year of spawning, and not from settlement.
      const from = ({ age: settled }: SettlementTime): AgeSchedule => ({
        byAge: Object.fromEntries(
          ages.map((age, index) => [(age - settled) * context.calendar.yearLength, values[index]]),
        ),
        interpolate: 'exact-age',
      });
      const [first] = structure.settlementTimes;
      return structure.settlementTimes.every(({ age }) => age === first.age)
        ? from(first)
        : bySettlement(context, from);
    }
    case 'lorenzen':
      return { lorenzen: values[0], referenceAge: Math.trunc(ages[0]), growthYear: growthYear(context) };
    case 'lorenzenMean':
      context.findings.warn(
        place,
        'SS3 3.30.25 reverses the sign of K in natural mortality option 6. This follows its manual and earlier versions.',
      );
      return {
        lorenzen: values[0],
        referenceAge: Math.trunc(ages[0]),
        lastReferenceAge: Math.trunc(ages[1]),
        extrapolates: ages[1] >= context.model.data.maxAge + 1 || undefined,
        growthYear: growthYear(context),
      };
    case 'maturityLinked':
      growthYear(context);
      return maturityLinked(context, morph, values);
    case 'atAge':
      return row;
    case 'atAgeInterpolated':
      if (structure.settlementTimes.some(({ month, age }) => month !== 1 || age !== 0))
        return bySettlement(context, (time) => interpolated(context, row, time));
      return context.calendar.durations.length > 1
        ? { byAge: Object.fromEntries(row.entries()), interpolate: 'exact-age' }
        : row;
    default:
      return values[0];
  }
}
