import type { ModelNumber } from '../../../../../spec/number.js';
import type { GrowthCurve } from '../../../../../spec/stock.js';
import { options } from '../../options/index.js';
import { scaled, sum, timesExp } from '../arithmetic.js';
import type { Context, Morph } from '../context.js';
import { resolve } from './offsets.js';

const { control: table } = options;

type Pace = Pick<GrowthCurve, 'curve' | 'k' | 'kByAge' | 'maxRate' | 'shape' | 'wholeYears'>;

const kName = ({ name }: Morph): string => `stocks.${name}.growth.k`;
const kAtAgeName = (morph: Morph, age: number): string => `${kName(morph)}ByAge.byAge.${age}`;

/** Growth models 3 to 5, in which each multiplier acts on the K of the age before, of the age after, or on K itself. */
function byAgeOf(context: Context, morph: Morph): Pick<Pace, 'k' | 'kByAge'> {
  const { growth: setup, offsets, morphs } = context.model.control.biology;
  const { maxAge } = context.model.data;
  const [, , own, ...multipliers] = resolve(context, morph, 'growth');
  // An offset is from the first female's K at age 0.
  const isOffset = offsets !== 'direct' && morph.sex + morph.pattern > 0;
  const offset = context.numbers.of(morphs[morph.sex][morph.pattern].growth[2]);
  const base = isOffset ? { sameAs: kAtAgeName(context.morphs[0], 0), timesExp: offset } : own;

  // SS3 meets the ages in order, and gets no further than one that it never comes to.
  const [lowest, highest] = [setup.form === 'kRising' ? 1 : 0, setup.form === 'kFalling' ? maxAge - 1 : maxAge];
  const stop = setup.kAges.findIndex((age) => age < lowest || age > highest);
  const ages = setup.kAges.slice(0, stop < 0 ? undefined : stop);
  const times = (sameAs: string, index: number): ModelNumber => ({ sameAs, times: multipliers[index] });
  if (setup.form === 'kRising') {
    const later = ages.map((age, index) => [age, times(kAtAgeName(morph, ages[index - 1] ?? 0), index)] as const);
    return {
      k: { sameAs: kAtAgeName(morph, ages.at(-1) ?? 0) },
      kByAge: { byAge: { 0: base, ...Object.fromEntries(later) } },
    };
  }
  const byAge: Record<number, ModelNumber> = { 0: { sameAs: kName(morph) } };
  for (const [index, age] of ages.entries()) {
    if (setup.form === 'kFalling') [byAge[age + 1], byAge[0]] = [byAge[0], times(kAtAgeName(morph, age + 1), index)];
    else [byAge[age], byAge[age + 1]] = [times(kName(morph), index), byAge[age + 1] ?? { sameAs: kName(morph) }];
  }
  return { k: base, kByAge: { byAge } };
}

/** The keys that say how fast the fish grow. */
export function paceOf(context: Context, morph: Morph): Pace {
  const { form, kAges } = context.model.control.biology.growth;
  const [, , k, extra] = resolve(context, morph, 'growth');
  const { k: seasonal } = context.model.control.biology.seasonalEffects;
  if (seasonal && form === 'cessation') context.findings.use(table.irregularCessation, seasonal[0].place);
  if (seasonal && kAges.length > 0) context.findings.use(table.seasonalKByAge, seasonal[0].place);
  if (form === 'cessation') return { curve: 'cessation', maxRate: k, k: extra, wholeYears: true };
  const curve = { curve: 'von-bertalanffy', k, shape: form === 'richards' ? extra : undefined } as const;
  if (kAges.length > 0) return { ...curve, ...byAgeOf(context, morph), wholeYears: true };
  if (!seasonal) return curve;
  const bySeason = seasonal.map((line) => timesExp(k, context.numbers.of(line)));
  const mean = bySeason.map((rate, season) => scaled(context.calendar.durations[season], rate)).reduce(sum);
  return { ...curve, k: mean, kByAge: { bySeason }, wholeYears: true };
}
