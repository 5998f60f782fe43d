/**
 * A curve whose bend has left the range of the data, or a factor that has shrunk to nothing, has next to no gradient.
 * A descent stops on such a plateau, although the objective may be much lower further off.
 */
import { range } from '../../numerics/lists.js';
import type { Fitting } from './subproblem.js';

/** The least gain that is worth another descent. */
export const worthwhile = 0.03;

/** The values tried for each number. */
const gridSize = 8;

/** A scan turns back at this rise of the objective. */
const wall = 10;

/** Values spread between a number's bounds, with the model's starting value in place of a bound that it lacks. */
function gridOf({ model, scale }: Fitting, place: number, value: number): number[] {
  const { start, scale: kind } = model.parameters[place];
  const usual = kind === 'log' ? Math.log(start) : start;
  const from = Number.isFinite(scale.lower[place]) ? scale.lower[place] : Math.min(value, usual);
  const to = Number.isFinite(scale.upper[place]) ? scale.upper[place] : Math.max(value, usual);
  return range(1, gridSize).map((step) => from + ((to - from) * (step - 0.5)) / gridSize);
}

/** Tries each of the model's numbers in turn across its range, and moves it wherever that is worthwhile. */
export function offPlateaus(fitting: Fitting, start: Float64Array): Float64Array {
  const { model, objective, free } = fitting;
  const best = start.slice();
  let lowest = objective.value(best);
  for (const place of free.filter((each) => model.parameters[each].role === 'number')) {
    const grid = gridOf(fitting, place, start[place]);
    const trial = best.slice();
    const ceiling = lowest + wall;
    for (const side of [grid.filter((x) => x > start[place]), grid.filter((x) => x < start[place]).reverse()]) {
      for (const x of side) {
        trial[place] = x;
        const value = objective.value(trial);
        if (!(value < ceiling)) break;
        if (value < lowest - worthwhile && value > -Infinity) [best[place], lowest] = [x, value];
      }
    }
  }
  return best;
}
