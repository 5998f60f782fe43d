import { atAge } from '../../../../../../model/schedules/at-age.js';
import { weightSchedule } from '../../../../../../model/schedules/at-length.js';
import { range } from '../../../../../../numerics/lists.js';
import type { AgeSchedule } from '../../../../../../spec/schedule.js';
import { stocksOf } from '../../../../../../spec/structure.js';
import { broadcastTo, knownValues } from '../../../../../../tensor/index.js';
import type { WeightRow } from '../../../parse/weights.js';
import { place, Restating } from '../restating.js';

/** A schedule at the estimates, for each of SS3's ages from 0. Ages before recruitment take the first value. */
export function valuesAtAge(
  { scope, spec, model: { layout } }: Restating,
  schedule: AgeSchedule,
  { year = spec.years.first, season = 0, cohort = 0 } = {},
): number[] {
  const { calendarAges, cohorts } = layout;
  const values = knownValues(
    broadcastTo(atAge(scope, schedule, { year, season }), [cohorts.length, calendarAges.length]),
  )!;
  return range(0, spec.ages.last).map(
    (age) => values[cohort * calendarAges.length + Math.max(0, age - calendarAges[0])],
  );
}

type When = Parameters<typeof valuesAtAge>[2];

/** A stock's fecundity, its weight in the middle and at the start of a season, and that of each fleet's fish. */
function weightsOf(source: Restating, name: string, fleets: number, when: When): number[][] {
  const { spec, fleetNames } = source;
  const stock = spec.stocks[name];
  const { maturity, fecundity, femaleShare = 1, catchWeight } = stock;
  for (const part of [maturity, fecundity])
    if (part?.length) source.refuse(part, 'length', 'with weights at age, spawning output goes by age alone');
  const weight = weightSchedule(stock);
  if (weight === undefined) source.refuse(stock, 'weight', 'all stocks have weights at age, or none');
  const [season] = source.model.layout.spawningSeasons;
  const isWeighed = !fecundity || fecundity.timesWeight;
  const spawn = [maturity?.age, fecundity?.age, isWeighed ? weight : 1, femaleShare, Number(stock.sex !== 'male')]
    .map((part = 1) => valuesAtAge(source, part, { ...when, season }))
    .reduce((product, part) => product.map((value, age) => (age < spec.ages.first ? 0 : value * part[age])));
  const caught = range(0, fleets - 1).map((fleet) => {
    const own = Object.entries(spec.fleets[fleetNames[fleet]]?.weights ?? {});
    return own.findLast(([group]) => stocksOf(spec, group).includes(name))?.[1] ?? catchWeight ?? weight;
  });
  return [spawn, ...[catchWeight ?? weight, weight, ...caught].map((part = 1) => valuesAtAge(source, part, when))];
}

/** The rows of wtatage.ss. SS3 finds a row's morph as if there were one for each birth season, and the columns follow that. */
export function weightRows(source: Restating, morphs: string[][][], fleets: number): WeightRow[] {
  const { durations, cohorts } = source.model.layout;
  const { years, stocks } = source.spec;
  const types = Object.values(source.spec.fleets).map(({ type }) => type);
  const [seasons, patterns] = [durations.length, morphs[0].length];
  const slots = morphs
    .flat()
    .flatMap((platoons) => cohorts.flatMap((_, cohort) => platoons.map((name) => ({ name, cohort }))));
  if (slots.length > morphs.length * patterns * seasons)
    source.refuse(stocks[slots[0].name], 'weight', 'weights at age allow no more cohorts and platoons than seasons');
  return range(years.first, source.lastForecastYear).flatMap((year) =>
    durations.flatMap((_, season) =>
      slots.flatMap(({ name, cohort }, slot) => {
        const group = Math.floor(slot / seasons);
        const morph = { sex: Math.floor(group / patterns), pattern: group % patterns, birthSeason: slot % seasons };
        // A survey weighs all females as the first morph, and all males as the second.
        const [own, surveyed] = [name, (morphs[slot] ?? morphs[0])[0][0]].map((stock) =>
          weightsOf(source, stock, fleets, { year, season, cohort }),
        );
        const rows = own.map((values, row) => (types[row - 3] === 'survey' ? surveyed[row] : values));
        return rows.map((values, row) => ({
          ...{ place, year, season, ...morph, values, source: row - 2 },
          ...{ fillsYears: false, fillsFleets: false },
        }));
      }),
    ),
  );
}
