import type { AgeSchedule } from '../../../../../spec/schedule.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import { options } from '../../options/index.js';
import type { Model } from '../../parse/model.js';
import { varies, type Parameter } from '../../parse/parameters.js';
import type { SettlementTime } from '../../parse/structure.js';
import { unless } from '../arithmetic.js';
import type { Context } from '../context.js';

const { control: table } = options;

export function settlementName({ month, age }: SettlementTime): string {
  return `month${month}${age ? `-age${age}` : ''}`.replace('.', '_');
}

/** A schedule that may differ between the times of settlement. */
export function bySettlement(
  { model }: Context,
  scheduleOf: (time: SettlementTime, index: number) => AgeSchedule,
): AgeSchedule {
  const entries = model.control.structure.settlementTimes.map(
    (time, index) => [settlementName(time), scheduleOf(time, index)] as const,
  );
  return entries.length > 1 ? { bySettlement: Object.fromEntries(entries) } : entries[0][1];
}

/** Whether the M of new recruits may change in the seasons, and new years, between spawning and settlement. */
function mortalityChanges({ model }: Context, { delay, years }: { delay: number; years: number }): boolean {
  const { mortality, morphs } = model.control.biology;
  if (years > 0 && morphs.flat().some((morph) => morph.mortality.some(varies))) return true;
  if (delay % model.data.seasonMonths.length === 0) return false;
  return (
    ['breakpoints', 'atAgeInterpolated', 'maturityLinked'].includes(mortality.form) ||
    (years > 0 && mortality.form.startsWith('lorenzen'))
  );
}

/** Whether fish of age 0 may add to spawn. */
function youngestSpawn({ control, weights }: Model): boolean {
  const { reproduction, sexChange } = control.biology;
  if (weights) return weights.some(({ source, values }) => source === -2 && values[0] > 0);
  if (sexChange?.maleShareInSpawn) return true;
  if (reproduction.maturity === 'fecundityAtAge') return reproduction.table.some(([youngest]) => youngest > 0);
  return reproduction.firstMatureAge === 0;
}

/** Areas share one biology, so where fish settle and move does not bear on it. */
export function spawnPerRecruitVaries({ control: { biology, structure }, weights }: Model): boolean {
  const splitsLives = structure.patterns > 1 || structure.settlementTimes.length > 1;
  const parameters = [
    ...biology.morphs.flat().flatMap((morph) => Object.values<Parameter[]>({ ...morph }).flat()),
    ...(biology.sexChange?.parameters ?? []),
    ...(splitsLives ? biology.recruitShares : []),
    ...biology.fractionFemale,
    biology.cohortGrowth,
  ];
  return weights !== undefined || parameters.some(varies);
}

export function translateSpawning(context: Context): SpecInput['spawning'] {
  const { model, calendar, findings } = context;
  const { settlements, settlementTimes } = model.control.structure;
  const spawning = calendar.timeOf(model.data.spawningMonth);
  const seasons = calendar.durations.length;
  const entries = settlementTimes.map((time, index) => {
    const { place } = settlements.find((settlement) => settlement.time === index)!;
    const { season, fraction } = calendar.timeOf(time.month);
    const years = time.month < model.data.spawningMonth ? Math.max(1, time.age) : time.age;
    if (years > 1 || time.month >= 13) findings.use(table.settlementAge, place);
    if (calendar.yearLength < 1 && (time.month !== 1 || model.data.spawningMonth !== 1))
      findings.use(table.lateInShortYear, place);
    const delay = season - spawning.season + years * seasons;
    if (fraction > 0 && mortalityChanges(context, { delay, years })) findings.use(table.settlementMortality, place);
    if (delay === 0 && spawning.fraction > 0)
      findings.error(place, 'recruits cannot settle in the season of spawning unless spawning is at its start.');
    if (years !== time.age)
      findings.warn(
        place,
        'recruits settle in the year after spawning, but at age 0 as in SS3, which makes every fish a year older than its age. Age 1 was probably meant.',
      );
    const age = unless(time.age, years);
    return [settlementName(time), context.at(place, { delay, timing: unless(fraction, 0), age })] as const;
  });
  if (calendar.yearLength < 1)
    findings.warn(
      model.data.place,
      "in years under 12 months, SS3's equilibria count too few of the fish beyond three times the oldest age. Here all count, so unfished spawning output is higher if many live that long.",
    );
  const [[, first]] = entries;
  const { logR0, shape } = model.control.recruitment;
  return {
    seasonShares: seasons > 1 ? calendar.durations.map((_, season) => (season === spawning.season ? 1 : 0)) : undefined,
    timing: unless(spawning.fraction, 0),
    countsOwnRecruits: (youngestSpawn(model) && entries.some(([, { delay }]) => delay === 0)) || undefined,
    cohortYear: 'spawning',
    // 3.24 keeps the virgin spawning output per recruit, whatever changes R0 or steepness.
    rescalesCurves:
      (model.starter.version === '3.30' && [logR0, ...shape].some(varies) && spawnPerRecruitVaries(model)) || undefined,
    ...(namesSettlements(context) ? { settlements: Object.fromEntries(entries) } : { recruitDelay: first.delay }),
  };
}

export function namesSettlements({ model, calendar }: Context): boolean {
  const times = model.control.structure.settlementTimes;
  const [{ month, age }] = times;
  return times.length > 1 || calendar.timeOf(month).fraction > 0 || (month < model.data.spawningMonth && age === 0);
}
