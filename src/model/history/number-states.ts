/** Numbers at age that are parameters: how they open each year, and their deviations from what the last year left. */
import { groupBy, range } from '../../numerics/lists.js';
import { InputError } from '../../spec/problems.js';
import {
  add,
  addN,
  concat,
  constant,
  exp,
  gather,
  knownValues,
  log,
  mul,
  reshape,
  sub,
  zeros,
  type Tensor,
} from '../../tensor/index.js';
import { gridPenalty } from '../parameters/grid-deviations.js';
import { heldBy } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { NumberStates } from '../parameters/states.js';
import type { Structure } from '../parameters/structure.js';
import { rowIn, type Stretch } from './stretch.js';

/** The numbers that are parameters, and 1 in the cells that have none. Both are [year, stock, cohort, habitat, age]. */
function heldNumbers(scope: Scope): { held: Tensor; isCarried: Tensor } {
  const { states } = scope.registry;
  const shape = [scope.layout.years.length, ...scope.layout.shape];
  const places = Array<number>(shape.reduce((size, length) => size * length)).fill(0);
  states.flatMap(({ cells }) => cells).forEach((cell, place) => (places[cell] = place + 1));
  const numbers = concat([zeros([1]), ...states.map((own) => exp(heldBy(scope, own)))], 0);
  return {
    held: reshape(gather(numbers, places), shape),
    isCarried: constant(
      places.map((place) => Number(place === 0)),
      shape,
    ),
  };
}

/** The numbers as this year opens: its states, and elsewhere those that are `carried` from the year before. */
export function openingNumbers(scope: Scope, stretch: Stretch, carried: Tensor): Tensor {
  if (scope.registry.states.length === 0) return carried;
  const { held, isCarried } = scope.once([heldNumbers], () => heldNumbers(scope));
  return add(rowIn(stretch, held), mul(rowIn(stretch, isCarried), carried));
}

/** ε, [year, age]: the log of the states over the numbers that each year before left, `History.carried`. */
export function survivalDeviations(scope: Scope, states: NumberStates, carried: Tensor): Tensor {
  const deviations = sub(heldBy(scope, states), log(gather(reshape(carried, [-1]), states.cells)));
  return reshape(deviations, [states.years.length, states.ages.length]);
}

/** The negative log density of each stock's survival deviations. Its cohorts and habitats are independent. */
export function survivalPenalties(scope: Scope, carried?: Tensor): { name: string; value: Tensor }[] {
  const deviating = scope.registry.states.filter(({ grid }) => grid);
  return [...groupBy(deviating, ({ grid }) => grid!.name)].map(([name, blocks]) => ({
    name,
    value: addN(blocks.map((own) => gridPenalty(scope, own.grid!, survivalDeviations(scope, own, carried!)))),
  }));
}

/** The `carried` numbers of a model without states. They say which cells can have fish, so every year must have some. */
export function seedNumbers({ layout }: Structure, carried: Tensor): Float64Array {
  const numbers = knownValues(carried)!;
  const size = numbers.length / layout.years.length;
  const empty = range(0, layout.years.length - 1).find((year) => {
    const own = numbers.subarray(year * size, (year + 1) * size);
    return !own.every(Number.isFinite) || !own.some((fish) => fish > 0);
  });
  if (empty === undefined) return numbers;
  throw new InputError(
    `At its starting values the model has no fish in ${layout.years[empty]}, or no finite number of them, so its numbers at age have nowhere to start. Lower the starting F, or raise the steepness.`,
  );
}
