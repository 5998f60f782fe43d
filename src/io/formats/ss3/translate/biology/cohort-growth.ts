import type { GrowthCurve } from '../../../../../spec/stock.js';
import { options } from '../../options/index.js';
import { varies } from '../../parse/parameters.js';
import { unless } from '../arithmetic.js';
import { changeYears } from '../changes.js';
import type { Context } from '../context.js';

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

/** From the first change in any sex or pattern, SS3 follows every cohort's length. */
export function cohortGrowth(context: Context): Partial<GrowthCurve['byCohort']> {
  const { model, findings, numbers } = context;
  const { biology, structure } = model.control;
  const { cohortGrowth: multiplier, platoonRatio, growth, mortality } = biology;
  const morphs = biology.morphs.flat();
  const spread = [...morphs.flatMap((morph) => morph.spread), ...(platoonRatio ? [platoonRatio] : [])].find(varies);
  if (spread) findings.use(table.varyingSpread, spread.place);

  const varying = [...morphs.flatMap((morph) => morph.growth), multiplier].filter(varies);
  const years = changeYears(context, varying, model.forecast.lastYear);
  if (varies(multiplier) && isMultiplierIrregular(context)) findings.use(table.earlyCohortGrowth, multiplier.place);
  if (years.length === 0) return undefined;
  const [{ place }] = varying;
  if (mortality.form.startsWith('lorenzen')) findings.use(table.varyingGrowthWithLorenzen, place);
  const isHeld = growth.plusGroupDecay === -998;
  if (!isHeld && structure.platoons.shares.length > 1) findings.use(table.varyingGrowthWithPlatoons, place);
  if (growth.form === 'richards') findings.use(table.varyingRichards, place);
  return {
    from: unless(Math.min(...years), model.data.firstYear + 1),
    multiplier: varies(multiplier) ? numbers.of(multiplier) : undefined,
    plusGroup: isHeld ? 'held' : undefined,
    habitat: !isHeld && model.data.areas > 1 ? context.habitat(0) : undefined,
  };
}
