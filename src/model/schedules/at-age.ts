import { groupBy } from '../../numerics/lists.js';
import { pick, tabulate } from '../../numerics/tensor-algebra.js';
import { isModelNumber } from '../../spec/number.js';
import {
  isJoined,
  joinedParts,
  partAt,
  type AgeSchedule,
  type JoinedSchedule,
  type StepsByAge,
} from '../../spec/schedule.js';
import {
  add,
  addN,
  broadcastTo,
  concat,
  div,
  gather,
  max,
  maximum,
  mul,
  reshape,
  sub,
  type Tensor,
} from '../../tensor/index.js';
import type { Cell } from '../parameters/layout.js';
import { numbersOver } from '../parameters/numbers.js';
import { inOneYear, overYears, stackYearly, type YearlyPiece } from '../parameters/over-years.js';
import type { Scope } from '../parameters/scope.js';
import { curveOver } from './curves.js';

/** A season of a year. Seasons count from 0. */
export interface When {
  year: number;
  season: number;
}

/** A season of several years. */
export interface SeasonOfYears {
  years: readonly number[];
  season: number;
}

/** An instant: `timing` is the part of the season that has passed. */
export interface Instant extends When {
  timing: number;
  /** The year of growth and of weight at length, where a gear of one year meets the fish of another. */
  sizeYear?: number;
  /** Years whose mean length at age stands in for that year's. */
  lengthYears?: readonly number[];
}

/** A constant for each cell of a season, [cohort, age]. */
export function cellTable({ layout }: Scope, season: number, entry: (cell: Cell) => number | boolean): Tensor {
  const cells = layout.cells[season];
  return tabulate([cells.length, cells[0].length], (cohort, age) => entry(cells[cohort][age]));
}

/** The entry of each year's list that belongs to each cell of a season, [year, cohort, age]. */
function lookUp({ layout }: Scope, season: number, lists: Tensor, place: (cell: Cell) => number): Tensor {
  const cells = layout.cells[season];
  const places = cells.flat().map((cell) => Math.min(lists.shape[1] - 1, Math.max(0, place(cell))));
  return reshape(gather(lists, places, 1), [-1, cells.length, cells[0].length]);
}

function steps(scope: Scope, { byAge, interpolate }: StepsByAge, { years, season }: SeasonOfYears): Tensor {
  const entries = Object.entries(byAge).sort(([a], [b]) => Number(a) - Number(b));
  const knots = entries.map(([age]) => Number(age));
  const values = numbersOver(
    scope,
    entries.map(([, number]) => number),
    years,
  );
  const ageOf = (cell: Cell): number => (interpolate === 'exact-age' ? cell.exactAge : cell.age);
  const before = (cell: Cell): number => knots.findLastIndex((knot) => knot <= ageOf(cell));
  const low = lookUp(scope, season, values, before);
  if (!interpolate) return low;
  const progress = cellTable(scope, season, (cell) => {
    const knot = before(cell);
    return knot < 0 || knot === knots.length - 1 ? 0 : (ageOf(cell) - knots[knot]) / (knots[knot + 1] - knots[knot]);
  });
  return add(
    low,
    mul(
      progress,
      sub(
        lookUp(scope, season, values, (cell) => before(cell) + 1),
        low,
      ),
    ),
  );
}

function joinedOver(scope: Scope, schedule: JoinedSchedule, when: SeasonOfYears): Tensor {
  const { years, season } = when;
  const parts = joinedParts(schedule).map(([, part]) => part);
  if ('fromYear' in schedule) {
    const eras = [...groupBy(years, (year) => partAt(schedule.fromYear, year))];
    const values = eras.map(([place, own]) => {
      const part = atAgeOver(scope, parts[place], { years: own, season });
      return broadcastTo(part, part.shape.with(0, own.length));
    });
    const order = eras.flatMap(([, own]) => own);
    return gather(
      concat(values, 0),
      years.map((year) => order.indexOf(year)),
    );
  }
  const values = parts.map((part) => atAgeOver(scope, part, when));
  if ('highestOf' in schedule) return values.reduce((one, other) => maximum(one, other));
  if ('fromAge' in schedule) {
    const holds = (place: number): Tensor =>
      cellTable(scope, season, ({ age }) => partAt(schedule.fromAge, age) === place);
    return addN(values.map((part, place) => mul(part, holds(place))));
  }
  const mixture = addN(
    schedule.mixtureOf.map(({ weight }, place) => mul(atAgeOver(scope, weight, when), values[place])),
  );
  return schedule.normalise ? div(mixture, max(max(mixture, 2, true), 1, true)) : mixture;
}

function scheduleOver(scope: Scope, schedule: AgeSchedule, when: SeasonOfYears): Tensor {
  const { layout, inputs } = scope;
  const { years, season } = when;
  const allSeasons = (make: YearlyPiece['make']): Tensor =>
    overYears(scope, { key: [lookUp, schedule], varying: [schedule], make }, years);
  const byWholeAge = (make: YearlyPiece['make']): Tensor =>
    lookUp(scope, season, allSeasons(make), (cell) => cell.age - layout.wholeAges[0]);

  if (isModelNumber(schedule)) return lookUp(scope, season, numbersOver(scope, [schedule], years), () => 0);
  if (Array.isArray(schedule)) return byWholeAge((years) => numbersOver(scope, schedule, years));
  if ('curve' in schedule)
    return byWholeAge((years) => curveOver(scope, schedule, { points: layout.wholeAges, years }));
  if (isJoined(schedule)) return joinedOver(scope, schedule, when);
  if ('byAge' in schedule) return steps(scope, schedule, when);
  if ('bySeason' in schedule) return atAgeOver(scope, schedule.bySeason[season], when);
  if ('bySettlement' in schedule)
    return stackYearly(
      layout.cohorts.map(({ settlement = '' }, cohort) =>
        pick(atAgeOver(scope, schedule.bySettlement[settlement], when), cohort, 1),
      ),
    );
  if ('table' in schedule) {
    const rows = years.map((year) => inputs.valuesAtAge(schedule.table, { year, season }));
    const cells = layout.cells[season];
    return tabulate([years.length, cells.length, cells[0].length], (year, cohort, age) =>
      rows[year](cells[cohort][age].age),
    );
  }
  const byClass = allSeasons((years) => numbersOver(scope, schedule.byClass, years));
  return lookUp(scope, season, byClass, (cell) => cell.ageClass);
}

/** A schedule's value for each cell of a season in some years, [year, cohort, age]. */
export function atAgeOver(scope: Scope, schedule: AgeSchedule, { years, season }: SeasonOfYears): Tensor {
  const make = (years: readonly number[]): Tensor => scheduleOver(scope, schedule, { years, season });
  return overYears(scope, { key: [atAgeOver, schedule, season], varying: [schedule], make }, years);
}

/** A schedule's value for each cell of a season, [cohort, age]. */
export function atAge(scope: Scope, schedule: AgeSchedule, { year, season }: When): Tensor {
  return scope.once([atAge, schedule, scope.variation([schedule], year), season], () =>
    inOneYear(atAgeOver(scope, schedule, { years: [year], season })),
  );
}
