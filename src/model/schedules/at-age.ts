import { pick, tabulate } from '../../numerics/tensor-algebra.js';
import { isModelNumber } from '../../spec/number.js';
import type { AgeSchedule, StepsByAge } from '../../spec/schedule.js';
import { add, broadcastTo, gather, mul, reshape, stack, sub, type Tensor } from '../../tensor/index.js';
import type { Cell } from '../parameters/layout.js';
import { numberAt, numbersAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { curveOver } from './curves.js';

/** A season of a year. Seasons count from 0. */
export interface When {
  year: number;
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

/** The entry of a list that belongs to each cell of a season, [cohort, age]. */
function lookUp({ layout }: Scope, season: number, list: Tensor, place: (cell: Cell) => number): Tensor {
  const cells = layout.cells[season];
  const places = cells.flat().map((cell) => Math.min(list.shape[0] - 1, Math.max(0, place(cell))));
  return reshape(gather(list, places), [cells.length, cells[0].length]);
}

function steps(scope: Scope, { byAge, interpolate }: StepsByAge, { year, season }: When): Tensor {
  const entries = Object.entries(byAge).sort(([a], [b]) => Number(a) - Number(b));
  const knots = entries.map(([age]) => Number(age));
  const values = numbersAt(
    scope,
    entries.map(([, number]) => number),
    year,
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

/** A schedule's value for each cell of a season, [cohort, age]. */
export function atAge(scope: Scope, schedule: AgeSchedule, when: When): Tensor {
  const { layout, inputs } = scope;
  const { year, season } = when;
  const variation = scope.variation([schedule], year);
  const allSeasons = (make: () => Tensor): Tensor => scope.once([lookUp, schedule, variation], make);
  const byWholeAge = (make: () => Tensor): Tensor =>
    lookUp(scope, season, allSeasons(make), (cell) => cell.age - layout.wholeAges[0]);

  return scope.once([atAge, schedule, variation, season], () => {
    if (isModelNumber(schedule))
      return broadcastTo(numberAt(scope, schedule, year), [layout.shape[1], layout.shape[3]]);
    if (Array.isArray(schedule)) return byWholeAge(() => numbersAt(scope, schedule, year));
    if ('curve' in schedule) return byWholeAge(() => curveOver(scope, schedule, { points: layout.wholeAges, year }));
    if ('byAge' in schedule) return steps(scope, schedule, when);
    if ('bySeason' in schedule) return atAge(scope, schedule.bySeason[season], when);
    if ('bySettlement' in schedule)
      return stack(
        layout.cohorts.map(({ settlement = '' }, cohort) =>
          pick(atAge(scope, schedule.bySettlement[settlement], when), cohort),
        ),
      );
    if ('table' in schedule)
      return cellTable(scope, season, ({ age }) => inputs.valueAtAge(schedule.table, { ...when, age }));
    return lookUp(
      scope,
      season,
      allSeasons(() => numbersAt(scope, schedule.byClass, year)),
      (cell) => cell.ageClass,
    );
  });
}
