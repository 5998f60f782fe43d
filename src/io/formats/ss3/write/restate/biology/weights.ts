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

/** The rows of wtatage.ss: fecundity, weight at the start and the middle of each season, and each fleet's. */
export function weightRows(source: Restating, morphs: string[][][], fleets: number): WeightRow[] {
  const { spec, model, fleetNames } = source;
  const { durations, cohorts, spawningSeasons } = model.layout;
  const names = morphs.flat(2);
  const isPlain = cohorts.length === 1 && morphs[0][0].length === 1 && (names.length === 1 || durations.length === 1);
  if (!isPlain)
    source.refuse(spec.stocks[names[0]], 'weight', 'weights at age go with one cohort, and one season or one stock');
  return range(spec.years.first, source.lastForecastYear).flatMap((year) =>
    durations.flatMap((_, season) =>
      morphs.flatMap((patterns, sex) =>
        patterns.flatMap(([name], pattern) => {
          const stock = spec.stocks[name];
          const { maturity, fecundity, femaleShare = 1, catchWeight } = stock;
          for (const part of [maturity, fecundity])
            if (part?.length) source.refuse(part, 'length', 'with weights at age, spawning output goes by age alone');
          const weight = weightSchedule(stock);
          if (weight === undefined) source.refuse(stock, 'weight', 'all stocks have weights at age, or none');
          const at = (schedule: AgeSchedule = 1, own = season) => valuesAtAge(source, schedule, { year, season: own });
          const isWeighed = !fecundity || fecundity.timesWeight;
          const spawn = [maturity?.age, fecundity?.age, isWeighed ? weight : 1, femaleShare, sex ? 0 : 1]
            .map((part) => at(part, spawningSeasons[0]))
            .reduce((product, part) => product.map((value, age) => (age < spec.ages.first ? 0 : value * part[age])));
          const caught = range(0, fleets - 1).map((fleet) => {
            const own = Object.entries(spec.fleets[fleetNames[fleet]]?.weights ?? {});
            return own.findLast(([group]) => stocksOf(spec, group).includes(name))?.[1] ?? catchWeight ?? weight;
          });
          return [spawn, ...[catchWeight ?? weight, weight, ...caught].map((part) => at(part))].map((values, row) => ({
            ...{ place, year, season, sex, pattern, values, source: row - 2 },
            ...{ birthSeason: 0, fillsYears: false, fillsFleets: false },
          }));
        }),
      ),
    ),
  );
}
