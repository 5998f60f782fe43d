import type { ModelNumber } from '../../../../../spec/number.js';
import type { GrowthCurve } from '../../../../../spec/stock.js';
import { options } from '../../options/index.js';
import { varies, type Parameter } from '../../parse/parameters.js';
import { unless } from '../arithmetic.js';
import { changeYears } from '../changes.js';
import type { Context, Morph } from '../context.js';

const { control: table } = options;

/** Whether the multiplier on a cohort's growth may be other than 1 in the first year. */
function startsAwayFromOne({ model, numbers }: Context): boolean {
  const { cohortGrowth: parameter } = model.control.biology;
  const { value, blocks, environment, deviations } = parameter;
  const starts = [...(blocks?.years.map(([from]) => from) ?? []), deviations?.firstYear ?? Infinity];
  const isChanged = environment !== undefined || Math.min(...starts) <= model.data.firstYear;
  return varies(parameter) && (value !== 1 || numbers.isEstimated(parameter) || isChanged);
}

/** SS3 gives no multiplier to the cohorts that are spawned after the first year and before growth first changes. */
function multiplierOf(context: Context, from: number): ModelNumber {
  const { model, numbers } = context;
  const { cohortGrowth: parameter } = model.control.biology;
  const second = model.data.firstYear + 1;
  if (from === second || !startsAwayFromOne(context)) return numbers.of(parameter);
  return { value: 1, times: numbers.of(parameter), blocks: [{ from: second, to: from - 1, value: 1 }] };
}

/** The parameters of growth that vary, and the years in which SS3 notes a change in any. */
export function growthChanges(context: Context): { varying: Parameter[]; years: number[] } {
  const { morphs, cohortGrowth: multiplier } = context.model.control.biology;
  const varying = [...morphs.flat().flatMap((morph) => morph.growth), multiplier].filter(varies);
  return { varying, years: changeYears(context, varying, context.model.forecast.lastYear) };
}

/** From the first change in any sex or pattern, SS3 follows every cohort's length. Platoons follow the middle one. */
export function cohortGrowth(context: Context, morph: Morph = context.morphs[0]): Partial<GrowthCurve['byCohort']> {
  const { model, findings } = context;
  const { biology } = model.control;
  const { cohortGrowth: multiplier, growth } = biology;
  const { varying, years } = growthChanges(context);
  const multipliesFirstYear = (startsAwayFromOne(context) && growth.youngAge < 1) || undefined;
  if (years.length === 0 && !multipliesFirstYear) return undefined;
  const from = Math.min(...years, model.forecast.lastYear + 1);
  if (growth.form === 'cessation') findings.use(table.irregularCessation, varying[0].place);
  if (multipliesFirstYear && from > model.data.firstYear + 1 && model.data.seasonMonths.length > 1)
    findings.use(table.earlyCohortGrowth, multiplier.place);
  const average = model.forecast.projection?.biologyYears.find(({ kind }) => kind === 'growth');
  if (average) {
    const message = `as in SS3, growth is not averaged over these years. Each forecast year starts from the lengths of ${model.data.lastYear}, and grows by its own parameters.`;
    findings.warn(average.place, message);
  }
  const isHeld = growth.plusGroupDecay === -998;
  const isRichards = growth.form === 'richards';
  const platoons = context.morphs.filter(({ sex, pattern }) => sex === morph.sex && pattern === morph.pattern);
  return {
    from: unless(from, model.data.firstYear + 1),
    multiplier: varies(multiplier) ? multiplierOf(context, from) : undefined,
    multipliesFirstYear,
    plusGroup: isHeld ? 'held' : isRichards ? 'rising' : undefined,
    restartsInProjections: average && true,
    lastCohortAs: unless(model.forecast.lastYear, model.data.lastYear),
    meanLengthInAdvice: new Set(model.forecast.benchmarks.years.biology).size > 1 || undefined,
    youngOnCurve: isRichards || undefined,
    stock: isHeld ? undefined : unless(platoons[(platoons.length - 1) / 2].name, morph.name),
    habitat: !isHeld && model.data.areas > 1 ? context.habitat(0) : undefined,
  };
}
