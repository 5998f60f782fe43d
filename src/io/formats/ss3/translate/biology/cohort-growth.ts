import type { GrowthCurve } from '../../../../../spec/stock.js';
import { options } from '../../options/index.js';
import { varies, type Parameter } from '../../parse/parameters.js';
import { unless } from '../arithmetic.js';
import { changeYears } from '../changes.js';
import type { Context, Morph } from '../context.js';

const { control: table } = options;

/** SS3 misses the multiplier of a cohort that is spawned before growth first changes, or applies it in part. */
function isMultiplierIrregular({ model, numbers }: Context): boolean {
  const { cohortGrowth, growth } = model.control.biology;
  const { value, blocks, environment, deviations } = cohortGrowth;
  const { firstYear } = model.data;
  if (value !== 1 || numbers.isEstimated(cohortGrowth) || blocks?.years.some(([from]) => from <= firstYear))
    return true;
  return growth.youngAge < 1 && (environment !== undefined || deviations?.firstYear === firstYear);
}

/** The parameters of growth that vary, and the years in which SS3 notes a change in any. */
export function growthChanges(context: Context): { varying: Parameter[]; years: number[] } {
  const { morphs, cohortGrowth: multiplier } = context.model.control.biology;
  const varying = [...morphs.flat().flatMap((morph) => morph.growth), multiplier].filter(varies);
  return { varying, years: changeYears(context, varying, context.model.forecast.lastYear) };
}

/** From the first change in any sex or pattern, SS3 follows every cohort's length. Platoons follow the middle one. */
export function cohortGrowth(context: Context, morph: Morph = context.morphs[0]): Partial<GrowthCurve['byCohort']> {
  const { model, findings, numbers } = context;
  const { biology } = model.control;
  const { cohortGrowth: multiplier, growth } = biology;
  const { varying, years } = growthChanges(context);
  if (varies(multiplier) && isMultiplierIrregular(context)) findings.use(table.earlyCohortGrowth, multiplier.place);
  if (years.length === 0) return undefined;
  if (growth.form === 'cessation') findings.use(table.irregularCessation, varying[0].place);
  const isHeld = growth.plusGroupDecay === -998;
  const isRichards = growth.form === 'richards';
  const platoons = context.morphs.filter(({ sex, pattern }) => sex === morph.sex && pattern === morph.pattern);
  return {
    from: unless(Math.min(...years), model.data.firstYear + 1),
    multiplier: varies(multiplier) ? numbers.of(multiplier) : undefined,
    plusGroup: isHeld ? 'held' : isRichards ? 'rising' : undefined,
    youngOnCurve: isRichards || undefined,
    stock: isHeld ? undefined : unless(platoons[(platoons.length - 1) / 2].name, morph.name),
    habitat: !isHeld && model.data.areas > 1 ? context.habitat(0) : undefined,
  };
}
