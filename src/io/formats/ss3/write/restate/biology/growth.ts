import { isModelNumber, type ModelNumber } from '../../../../../../spec/number.js';
import type { Stock } from '../../../../../../spec/stock.js';
import type { GrowthSetup, MortalitySetup } from '../../../parse/biology.js';
import { quotient, seasonalEffectsOf } from '../arithmetic.js';
import { place, Restating, tidy } from '../restating.js';
import { rateByAge } from './growth-rate.js';
import { knownValue, sortedEntries } from './structure.js';
import { valuesAtAge } from './weights.js';

const spreadForms = {
  'cv length': 'cvByLength',
  'cv age': 'cvByAge',
  'sd length': 'sdByLength',
  'sd age': 'sdByAge',
  'log-sd age': 'logSdByAge',
} as const;

/** The age of recruits on the spec's growth curve. On SS3's it is 0. */
function ageOfRecruits({ model: { layout } }: Restating): number {
  const [{ recruitSeason, recruitAge, timing }] = layout.cohorts;
  const cell = layout.cells[recruitSeason][0][layout.calendarAges.indexOf(recruitAge)];
  return cell.exactAge + timing * layout.durations[recruitSeason];
}

/** A stock's growth: the settings that all must share, and its own numbers in SS3's order. */
export function growthOf(
  source: Restating,
  stock: Stock,
): { setup: GrowthSetup; growth: ModelNumber[]; spread: ModelNumber[]; effects?: ModelNumber[] } {
  const { growth: curve } = stock;
  const usual = { place, form: 'vonBertalanffy' as const, kAges: [] };
  if (!curve || !('curve' in curve)) {
    if (curve) source.refuse(stock, 'growth', 'lengths follow a growth curve');
    const setup = {
      ...usual,
      youngAge: 1,
      oldAge: 999,
      plusGroupDecay: -998,
      addedSd: 0,
      spread: 'cvByLength' as const,
    };
    return { setup, growth: [20, 60, 0.3], spread: [0.1, 0.1] };
  }
  const { yearLength } = source.model.layout;
  const { k, shape, maxRate, length1 = 0, length2, asymptoticLength, t0, age1, age2, plusGroup, spread } = curve;
  const { kByAge } = curve;
  const seasonal =
    typeof kByAge === 'object' && 'bySeason' in kByAge && kByAge.bySeason.every(isModelNumber)
      ? seasonalEffectsOf(source, kByAge as { bySeason: ModelNumber[] })
      : undefined;
  const { numbers: rates, ...byAge } =
    kByAge === undefined || seasonal ? { numbers: [seasonal?.base ?? k] } : rateByAge(source, curve);
  const modelAge = (age: number) => Number(((age - ageOfRecruits(source)) / yearLength).toFixed(12));
  const form = spreadForms[`${spread.measure} ${spread.linearIn}` as keyof typeof spreadForms];
  if (!form) source.refuse(spread, 'linearIn', 'a lognormal spread is linear in age');
  const decay = plusGroup ? (plusGroup.growth === 'linear' ? -999 : tidy(plusGroup.decay * yearLength)) : 0;
  const ceases = curve.curve === 'cessation';
  return {
    setup: {
      ...usual,
      form: ceases ? 'cessation' : shape === undefined ? 'vonBertalanffy' : 'richards',
      youngAge: modelAge(age1 ?? knownValue(source, t0 ?? 0)),
      oldAge: age2 === undefined ? 999 : modelAge(age2),
      plusGroupDecay: decay || (curve.byCohort && curve.byCohort.plusGroup !== 'held' ? 0 : -998),
      addedSd: spread.addedSd,
      spread: form ?? 'cvByLength',
      ...byAge,
    },
    growth: [
      length1,
      length2 ?? asymptoticLength!,
      ...(ceases ? [maxRate!, k] : shape === undefined ? rates : [k, shape]),
    ],
    spread: [spread.young, spread.old ?? spread.young],
    effects: seasonal?.effects,
  };
}

/** A stock's natural mortality: the settings that all must share, its own numbers, and its row of M at age. */
export function mortalityOf(
  source: Restating,
  stock: Stock,
): { form: MortalitySetup['form']; ages: number[]; numbers: ModelNumber[]; row?: number[] } {
  const { naturalMortality: given } = stock;
  const { yearLength, cohorts } = source.model.layout;
  if (isModelNumber(given)) return { form: 'constant', ages: [], numbers: [given] };
  if ('lorenzen' in given) {
    const { referenceAge, lastReferenceAge: last, lorenzen } = given;
    const ages = last === undefined ? [referenceAge] : [referenceAge, last];
    return { form: last === undefined ? 'lorenzen' : 'lorenzenMean', ages, numbers: [lorenzen] };
  }
  if ('juvenile' in given) {
    const { juvenile, exponent, referenceLength, adult, midpoint, slope } = given;
    const fall = quotient(source, slope, -1);
    if (fall === undefined) source.refuse(given, 'slope');
    return {
      form: 'maturityLinked',
      ages: [],
      numbers: [juvenile, exponent, referenceLength, adult, midpoint, fall ?? 0],
    };
  }
  if ('byAge' in given && given.interpolate === 'exact-age') {
    const points = sortedEntries(given.byAge);
    const ages = points.map(([age]) => tidy((age - ageOfRecruits(source)) / yearLength + cohorts[0].recruitAge));
    return { form: 'breakpoints', ages, numbers: points.map(([, number]) => number) };
  }
  if (['bySeason', 'bySettlement', 'byClass', 'table'].some((key) => key in given))
    source.refuse(stock, 'naturalMortality', 'M at age is the same in all years, seasons and cohorts');
  return { form: 'atAge', ages: [], numbers: [], row: valuesAtAge(source, given) };
}
