import { numberAt } from '../../../../../../model/parameters/numbers.js';
import { groupBy, range, total } from '../../../../../../numerics/lists.js';
import { isModelNumber, type ModelNumber } from '../../../../../../spec/number.js';
import type { Pool } from '../../../../../../spec/recruitment.js';
import type { GrowthCurve, Stock } from '../../../../../../spec/stock.js';
import { knownValues } from '../../../../../../tensor/index.js';
import type { Biology } from '../../../parse/biology.js';
import type { Movement, Structure } from '../../../parse/structure.js';
import { isSame, termsOf, untied } from '../arithmetic.js';
import { fixedLine, lineOf } from '../lines.js';
import { place, Restating, tidy } from '../restating.js';

type Destination = NonNullable<Pool['split']>[number];

/** The names of the stocks by sex, then growth pattern, then platoon. */
export function morphsOf(source: Restating): string[][][] {
  const { stocks } = source.spec;
  const bySex = [false, true]
    .map((male) => Object.keys(stocks).filter((name) => (stocks[name].sex === 'male') === male))
    .filter(({ length }) => length > 0);
  if (bySex.some(({ length }) => length !== bySex[0].length)) {
    source.refuse(stocks, undefined, 'each female stock needs a male one');
    bySex.pop();
  }
  const platoons = new Set(bySex[0].map((name) => platoonOf(stocks[name])?.position)).size;
  return bySex.map((names) => [...groupBy(names, (name) => Math.floor(names.indexOf(name) / platoons)).values()]);
}

export const platoonOf = ({ growth }: Stock): GrowthCurve['spread']['platoon'] =>
  growth && 'spread' in growth ? growth.spread.platoon : undefined;

export function spawningMonthOf(source: Restating): number {
  const { spawningSeasons } = source.model.layout;
  if (spawningSeasons.length > 1) source.refuse(source.spec.spawning, 'seasonShares', 'fish spawn once a year');
  return source.monthOf(spawningSeasons[0], source.spec.spawning.timing);
}

/** Where recruits go: an entry of the pool's split for each stock, habitat and cohort that gets any. */
function destinationsOf(source: Restating, pool: Pool) {
  const { stocks, habitats, cohorts } = source.model.layout;
  return (pool.split ?? [{}]).flatMap((entry: Destination) =>
    (entry.stock ? [entry.stock] : stocks).flatMap((stock) => {
      const area = habitats.indexOf(entry.habitat ?? source.spec.stocks[stock].habitat ?? habitats[0]);
      const times = [...cohorts.keys()].filter(
        (time) => !entry.settlement || cohorts[time].settlement === entry.settlement,
      );
      return times.map((time) => ({ entry, stock, area, time }));
    }),
  );
}

/** SS3's settlements, and the lines that share recruits among them and between the sexes. */
export function settlementsOf(
  source: Restating,
  pool: Pool,
  morphs: string[][][],
): Pick<Structure, 'distribution' | 'settlements' | 'settlementTimes'> &
  Pick<Biology, 'recruitShares' | 'fractionFemale'> & { platoonShares: number[] } {
  const patternOf = (stock: string) => Math.max(...morphs.map((sex) => sex.findIndex((one) => one.includes(stock))));
  const destinations = destinationsOf(source, pool);
  const groups = [...groupBy(destinations, ({ stock, area, time }) => [patternOf(stock), area, time].join()).values()];
  const shareOf = ({ entry }: { entry: Destination }) => knownValue(source, entry.share ?? 1);
  const shareIn = (group: typeof destinations, stocks: string[]) =>
    total(group.filter(({ stock }) => stocks.includes(stock)).map(shareOf));

  const weights = groups.map(([{ entry }]) => termsOf(source, entry.logWeight ?? 0));
  // What all settlements share changes none of their shares.
  const common = weights[0].terms.filter((term) => weights.every(({ terms }) => terms.includes(term)));
  for (const term of common) source.idle.add(term);
  const recruitShares = groups.map((group, index) => {
    const [own, second] = weights[index].terms.filter((term) => !common.includes(term));
    const [sum, first] = [group, groups[0]].map((one) => total(one.map(shareOf)));
    const fixed = weights[index].fixed + Math.log(Math.max(sum, 1e-30) / first);
    if (second) source.refuse(group[0].entry, 'logWeight', 'each settlement has one parameter');
    if (!own) return fixedLine(tidy(fixed));
    return lineOf(source, own, Math.abs(fixed) < 1e-12 ? undefined : (value) => value + fixed);
  });

  const fractionFemale = morphs[0].map((females, pattern) => {
    const group = groups.find(([{ stock }]) => patternOf(stock) === pattern) ?? [];
    const given = group.find(({ stock }) => stock === females[0])?.entry.share;
    const { femaleShare = 0.5 } = source.spec.stocks[females[0]];
    if (morphs.length === 1) return lineOf(source, femaleShare);
    if (females.length === 1 && typeof given === 'object') return lineOf(source, given);
    return fixedLine(group.length > 0 ? tidy(shareIn(group, females) / total(group.map(shareOf))) : 0.5);
  });
  const platoons = morphs[0][patternOf(groups[0][0].stock)];
  const times = source.model.layout.cohorts.map(({ recruitSeason, timing, recruitAge }) => ({
    month: source.monthOf(recruitSeason, timing),
    age: recruitAge,
  }));
  const isSingle = groups.length === 1 && morphs[0].length === 1 && source.spec.habitats.length === 1;
  return {
    distribution: isSingle ? ('none' as const) : ('eachSettlement' as const),
    settlements: groups.map(([{ stock, area, time }]) => ({ place, pattern: patternOf(stock), area, time })),
    settlementTimes: times,
    recruitShares: isSingle ? [] : recruitShares,
    fractionFemale: fractionFemale.map((line) =>
      line.phase < 0 && line.prior === 'none' ? { ...line, min: 0, max: 1 } : line,
    ),
    platoonShares: platoons.map((name) => tidy(shareIn(groups[0], [name]) / shareIn(groups[0], platoons))),
  };
}

/** A number at the estimates, before its changes over time. */
export function knownValue({ scope }: Restating, number: ModelNumber): number {
  const value = numberAt(scope, number);
  return typeof value === 'number' ? value : knownValues(value)![0];
}

/** SS3's movements, with the two lines of each. */
export function movementsOf(
  source: Restating,
  morphs: string[][][],
): Pick<Structure, 'movements' | 'firstMovingAge'> & Pick<Biology, 'movement'> {
  const { spec, model } = source;
  const { durations, cells, yearLength } = model.layout;
  const routes = morphs[0].flatMap(([name], pattern) => {
    const { movement } = spec.stocks[name];
    for (const other of morphs.flatMap((sex) => sex[pattern]))
      if (!isSame(source, spec.stocks[other].movement, movement))
        source.refuse(spec.stocks[other], 'movement', 'the sexes of a stock move alike');
    if (!movement) return [];
    if (movement.model !== 'routes') return (source.refuse(movement, 'model', 'fish move by routes'), []);
    if (movement.timing !== 'end') source.refuse(movement, 'timing', 'fish move at the end of a season');
    return movement.routes.flatMap((route) =>
      (route.seasons ?? range(1, durations.length)).map((season) => ({ route, pattern, season: season - 1 })),
    );
  });
  const parts = routes.map(({ route, pattern, season }) => {
    source.only(route, ['from', 'to', 'seasons', 'fromAge', 'logOdds', 'perYear']);
    const { logOdds = 0 } = route;
    const byAge = isModelNumber(logOdds) ? { 0: logOdds } : 'byAge' in logOdds ? logOdds.byAge : {};
    const points = sortedEntries<ModelNumber>(byAge);
    if (points.length < 1 || points.length > 2) source.refuse(route, 'logOdds', 'it may have values at two ages');
    const [[youngAge, young] = [0, 0], [oldAge, old] = [spec.ages.last, undefined]] = points;
    const [from, to] = [route.from, route.to].map((name) => spec.habitats.indexOf(name));
    const movement: Movement = { place, season, pattern, from, to, ages: [youngAge, oldAge] };
    const isLevel = old === undefined || isSame(source, old, young);
    return { movement, young, old: isLevel ? undefined : old };
  });
  const movement = parts.map(({ young, old }, index) =>
    [young, old].map((number, age) => {
      if (number === undefined) return fixedLine(-9998);
      const first = untied(source, (age ? parts[0].old : parts[0].young) ?? 0);
      return index > 0 && typeof first === 'object' && isSame(source, number, first)
        ? fixedLine(-9999)
        : lineOf(source, number);
    }),
  );
  // The time that the youngest fish that move have lived by the last subseason of their season.
  const lived = routes.flatMap(({ route: { fromAge = 0, from, to }, season }) => {
    const cell = cells[season][0].find(({ age }) => age === fromAge);
    return from === to || !cell
      ? []
      : (cell.exactAge + durations[season] * (1 - 1 / (spec.lengths?.stepsPerSeason ?? 2))) / yearLength - 1e-6;
  });
  const firstMovingAge = lived.length > 0 ? Math.max(0, Math.floor(1e4 * Math.min(...lived)) / 1e4) : 0;
  return { movements: parts.map((part) => part.movement), movement, firstMovingAge };
}

/** The entries of a mapping from ages or lengths, in rising order. */
export function sortedEntries<Entry>(entries: Record<string, Entry>): [number, Entry][] {
  return Object.entries(entries)
    .map(([key, entry]): [number, Entry] => [Number(key), entry])
    .sort(([one], [other]) => one - other);
}
