import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Data } from './data.js';
import type { Reader } from './reader.js';

const { control: table } = options;

export interface SettlementTime {
  month: number;
  age: number;
}

export interface Settlement {
  place: Place;
  pattern: number;
  area: number;
  /** Which of the distinct settlement times. */
  time: number;
}

export interface Movement {
  place: Place;
  season: number;
  pattern: number;
  from: number;
  to: number;
  /** The ages of the two parameters, between which the log rate is linear. */
  ages: [number, number];
}

/** The top of the control file: the groups of fish, where they settle and how they move. */
export interface Structure {
  /** Where the file asks for wtatage.ss, if it does. */
  usesWeightTable?: Place;
  patterns: number;
  /** `ratio` is of the sd of length within a platoon to that between them, and is negative if it is a parameter. */
  platoons: { ratio: number; shares: number[] };
  distribution: NameOf<typeof table.recruitDistribution>;
  settlements: Settlement[];
  settlementTimes: SettlementTime[];
  firstMovingAge: number;
  movements: Movement[];
}

const usualPlatoonShares: Record<number, number[]> = {
  1: [1],
  3: [0.15, 0.7, 0.15],
  5: [0.031, 0.237, 0.464, 0.237, 0.031],
};

export function parseStructure(reader: Reader, data: Data): Structure {
  const usesWeightTable = reader.integer('the switch for wtatage.ss') > 0 ? reader.place : undefined;
  const patterns = reader.count('growth patterns', { min: 1, max: 100 });
  const platoonCount = reader.count('platoons', { min: 1, max: 5 });
  if (platoonCount % 2 === 0) reader.fail('the number of platoons must be 1, 3 or 5.');
  const [ratio = 1, ...written] = reader.numbers(
    platoonCount > 1 ? 1 + platoonCount : 0,
    'the spread and shares of platoons',
  );

  const platoons = { ratio, shares: written[0] >= 0 ? written : usualPlatoonShares[platoonCount] };
  const distribution = reader.choice(table.recruitDistribution);
  reader.number('the placeholder for the area of spawning');
  const settlementCount = reader.count('settlements', { max: distribution === 'none' ? 1 : 1000 });
  if (reader.integer('the switch for settlement interactions') === 1 && distribution === 'mainEffects') {
    reader.use(table.settlementInteractions);
  }
  const settled = parseSettlements(reader, settlementCount, { patterns, data });
  const movementCount = data.areas > 1 ? reader.count('movements') : 0;
  const firstMovingAge = movementCount > 0 ? reader.number('the first age that moves', { max: data.maxAge - 1 }) : 0;
  const movements = reader.repeat(movementCount, (): Movement => {
    const { values, place } = reader.row(6, 'a movement');
    return {
      place,
      season: reader.index(values[0], 'the season', data.seasonMonths.length),
      pattern: reader.index(values[1], 'the growth pattern', patterns),
      from: reader.index(values[2], 'the area left', data.areas),
      to: reader.index(values[3], 'the area entered', data.areas),
      ages: [values[4], values[5]],
    };
  });
  return {
    usesWeightTable,
    patterns,
    platoons,
    distribution,
    ...settled,
    firstMovingAge,
    movements,
  };
}

function parseSettlements(
  reader: Reader,
  count: number,
  { patterns, data }: { patterns: number; data: Data },
): Pick<Structure, 'settlements' | 'settlementTimes'> {
  const rows =
    count > 0
      ? reader.repeat(count, () => reader.row(4, 'a settlement'))
      : [{ values: [1, 1, 1, 0], place: reader.place }];
  const settlementTimes: SettlementTime[] = [];
  const settlements = rows.map(({ values, place }) => {
    const month = reader.within(values[1], 'the month of settlement', { min: 1, max: 12 * data.maxAge }, place);
    const age = reader.within(Math.trunc(values[3]), 'the age at settlement', { min: 0, max: data.maxAge - 1 }, place);
    const known = settlementTimes.findIndex((time) => time.month === month && time.age === age);
    return {
      place,
      pattern: reader.index(values[0], 'the growth pattern', patterns, place),
      area: reader.index(values[2], 'the area', data.areas, place),
      time: known >= 0 ? known : settlementTimes.push({ month, age }) - 1,
    };
  });
  return { settlements, settlementTimes };
}
