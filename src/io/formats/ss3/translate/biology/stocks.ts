import { range } from '../../../../../numerics/lists.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { Movement } from '../../parse/structure.js';
import { unless } from '../arithmetic.js';
import { sexNames, type Context, type Morph, type StockInput } from '../context.js';
import { growth } from './growth.js';
import { lengthWeight } from './length-weight.js';
import { naturalMortality } from './natural-mortality.js';
import { reproduction } from './reproduction.js';
import { tabledWeights, usesLengths } from './weights.js';

export function translateStocks(context: Context): Record<string, StockInput> {
  return Object.fromEntries(context.morphs.map((morph) => [morph.name, translateStock(context, morph)]));
}

function translateStock(context: Context, morph: Morph): StockInput {
  const { data, control, weights } = context.model;
  const { biology } = control;
  const startingWeight = context.calendar.timeOf(data.spawningMonth).subseason > 0 || undefined;
  return context.at(biology.mortality.place, {
    sex: data.sexes > 1 ? sexNames[morph.sex] : undefined,
    naturalMortality: naturalMortality(context, morph),
    growth: usesLengths(context) ? growth(context, morph) : undefined,
    ...(weights ? tabledWeights(context, morph) : sizesFromGrowth(context, morph)),
    ...(morph.sex === 1 && biology.sexChange?.maleShareInSpawn
      ? { fecundity: { age: biology.sexChange.maleShareInSpawn, timesWeight: true, startingWeight } }
      : {}),
    femaleShare: data.spawnCountsFemales ? context.numbers.of(biology.fractionFemale[0]) : undefined,
    movement: movement(context, morph),
    sexChange: sexChange(context, morph),
  });
}

function sizesFromGrowth(context: Context, morph: Morph): Pick<StockInput, 'weight' | 'maturity' | 'fecundity'> {
  const { reproduction: setup, growth: curve } = context.model.control.biology;
  if (setup.maturity === 'fromTable')
    context.findings.error(curve.place, 'maturity option 5 needs wtatage.ss to be switched on.');
  return { weight: lengthWeight(context, morph), ...(morph.sex === 0 ? reproduction(context, morph) : {}) };
}

/**
 * SS3's equilibria apply the curve as it is. In its fitted years the plus group neither changes sex nor takes in fish
 * that have just changed, and in seasons before the last each age takes the value of the age below.
 */
function sexChange(context: Context, { sex, pattern, platoon }: Morph): StockInput['sexChange'] {
  const change = context.model.control.biology.sexChange;
  if (!change || sex !== (change.direction === 'toMale' ? 0 : 1)) return undefined;
  const { data } = context.model;
  const [mean, sd, asymptote] = change.parameters.map(context.numbers.of);
  const curve = { curve: 'cumulative-normal' as const, mean, sd, asymptote, from: unless(change.firstAge, 0) };
  const bySeason = data.seasonMonths.map((_, season, all) =>
    season === all.length - 1
      ? { ...curve, to: data.maxAge - 2 }
      : { ...curve, lag: 1, from: change.firstAge + 1, to: data.maxAge - 1 },
  );
  return {
    to: context.morphs.find((other) => other.pattern === pattern && other.platoon === platoon && other.sex !== sex)!
      .name,
    probability: change.season === undefined && bySeason.length > 1 ? { bySeason } : bySeason[change.season ?? 0],
    equilibriumProbability: curve,
    seasons: change.season === undefined ? undefined : [change.season + 1],
  };
}

function movement(context: Context, { pattern }: Morph): StockInput['movement'] {
  const { movements } = context.model.control.structure;
  const seasonal = context.calendar.durations.length > 1;
  const routes = movements.flatMap((route, index) => {
    if (route.pattern !== pattern) return [];
    const stays = route.from === route.to;
    const [young, old] = logOdds(context, index);
    const byAge = { [route.ages[0]]: young, [Math.max(route.ages[1], route.ages[0] + 1e-3)]: old };
    return context.at(route.place, {
      from: context.habitat(route.from),
      to: context.habitat(route.to),
      seasons: seasonal ? [route.season + 1] : undefined,
      fromAge: stays ? undefined : unless(firstMovingAge(context, route), 0),
      logOdds: young === old ? young : { byAge, interpolate: 'whole-age' as const },
      perYear: (seasonal && !stays) || undefined,
    });
  });
  if (routes.length === 0) return undefined;
  // At the end of a year SS3 moves fish at their new age, but in its equilibria at their old one.
  const atYearEnd = movements.some(({ season }) => season === context.calendar.durations.length - 1);
  return { model: 'routes', routes, timing: 'end', equilibriumTiming: atYearEnd ? 'before-ageing' : undefined };
}

/** A value of -9999 stands for that of the first movement, and -9998 for that of the younger age. */
function logOdds(context: Context, index: number): ModelNumber[] {
  const { movement: all } = context.model.control.biology;
  const [young, old] = all[index].map((parameter, age) => (parameter.value === -9999 ? all[0][age] : parameter));
  return [young, old.value === -9998 ? young : old].map(context.numbers.of);
}

/** The first whole age that has lived long enough since settlement by the season's last subseason. */
function firstMovingAge({ model, calendar }: Context, { season, pattern }: Movement): number {
  const { settlements, settlementTimes, firstMovingAge: threshold } = model.control.structure;
  const times = settlementTimes.filter((_, time) =>
    settlements.some((one) => one.pattern === pattern && one.time === time),
  );
  if (times.length === 0) return 0;
  const seasonOf = (month: number) => calendar.timeOf(month).season;
  const { month, age: settlingAge } = times.findLast((time) => seasonOf(time.month) === seasonOf(times[0].month))!;
  const now =
    calendar.starts[season] + (calendar.durations[season] / calendar.yearLength) * (1 - 1 / model.data.subseasons);
  const lived = (age: number) => Math.max(0, age + now - (month - 1) / 12 - settlingAge);
  return range(0, model.data.maxAge).find((age) => lived(age) >= threshold) ?? model.data.maxAge;
}
