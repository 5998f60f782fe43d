import type { ModelNumber } from '../../../../../spec/number.js';
import { options } from '../../options/index.js';
import { varies } from '../../parse/parameters.js';
import { unless } from '../arithmetic.js';
import type { Context, Morph, StockInput } from '../context.js';
import { cohortGrowth, growthChanges } from './cohort-growth.js';
import { paceOf } from './growth-rate.js';
import { resolve } from './offsets.js';

const { control: table } = options;

const spreads = {
  cvByLength: {},
  cvByAge: { linearIn: 'age' },
  sdByLength: { measure: 'sd' },
  sdByAge: { measure: 'sd', linearIn: 'age' },
  logSdByAge: { measure: 'log-sd', linearIn: 'age' },
} as const;

function platoonOf(
  { model, numbers, findings }: Context,
  { platoon }: Morph,
): { position: number; sdRatio: ModelNumber } | undefined {
  const { ratio, shares } = model.control.structure.platoons;
  const { platoonRatio } = model.control.biology;
  if (shares.length === 1) return undefined;
  if (platoonRatio && varies(platoonRatio)) findings.use(table.varyingPlatoonSpread, platoonRatio.place);
  return { position: platoon - (shares.length - 1) / 2, sdRatio: platoonRatio ? numbers.of(platoonRatio) : ratio };
}

/** Where SS3's lengths follow no one curve, and ours do. */
function warnOfDepartures(context: Context): void {
  const { model, calendar, findings } = context;
  const { form, place, youngAge, plusGroupDecay } = model.control.biology.growth;
  const { seasonalEffects } = model.control.biology;
  const settlesLate = model.control.structure.settlementTimes.some(({ month, age }) => {
    const { season, fraction } = calendar.timeOf(month);
    return age > 0 ? month > 1 : season > 1 || (season === 1 && (fraction > 0 || !!seasonalEffects.k));
  });
  const waitsSeasons =
    calendar.durations.length > 1 && model.control.structure.settlementTimes.some(({ age }) => age > 0);
  if (youngAge < 0 && (settlesLate || waitsSeasons) && growthChanges(context).years.length > 0)
    findings.use(table.growthBeforeSettlement, place);
  else if (youngAge < 0 && settlesLate)
    findings.warn(
      place,
      'with a negative age for the first length, SS3 lets recruits grow before they settle. Here they do not, so in their first year they are shorter than in SS3.',
    );
  if (form === 'cessation' && plusGroupDecay > 1e-4)
    findings.warn(
      place,
      'within the plus group SS3 takes the greatest rate of growth for K. Here the fish keep to the curve, which differs if they still grow at that age.',
    );
}

export function growth(context: Context, morph: Morph): StockInput['growth'] {
  const { data, control } = context.model;
  const setup = control.biology.growth;
  const { place, youngAge, oldAge, plusGroupDecay } = setup;
  const { yearLength } = context.calendar;
  if (setup.form === 'cessation' && yearLength < 1) context.findings.use(table.irregularCessation, place);
  warnOfDepartures(context);
  const varying = control.biology.morphs[morph.sex][morph.pattern].spread.find(varies);
  if (varying) context.findings.error(varying.place, 'the spread of length at age cannot vary over time in SS3.');
  const [length1, length2] = resolve(context, morph, 'growth');
  const [young, old] = resolve(context, morph, 'spread');
  return context.at(place, {
    ...paceOf(context, morph),
    length1,
    age1: youngAge * yearLength,
    ...(oldAge === 999 ? { asymptoticLength: length2 } : { length2, age2: oldAge * yearLength }),
    birthLength: youngAge < 0 ? undefined : data.lengths.populationBins[0],
    plusGroup:
      plusGroupDecay === -999
        ? { decay: 0.2 / yearLength, growth: 'linear' as const }
        : plusGroupDecay > 1e-4
          ? { decay: plusGroupDecay / yearLength }
          : undefined,
    byCohort: cohortGrowth(context, morph),
    spread: {
      young,
      old: unless(old, young),
      ...spreads[setup.spread],
      addedSd: unless(setup.addedSd, 0),
      platoon: platoonOf(context, morph),
    },
  });
}
