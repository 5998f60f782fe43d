import { tabulate } from '../../numerics/tensor-algebra.js';
import { add, concat, mul, slice, zeros, type Tensor } from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';

/** 0 for the fish whose last season of life this is, [cohort, 1, age], or nothing if the age axis sees to it. */
function livingOn(scope: Scope, season: number): Tensor | undefined {
  const { cells, shape } = scope.layout;
  const yearEnds = season === cells.length - 1;
  const dies = (cohort: number, age: number): boolean => {
    const next = yearEnds ? cells[0][cohort][age + 1] : cells[season + 1][cohort][age];
    return cells[season][cohort][age].alive && next?.alive === false;
  };
  if (!cells[season].some((ages, cohort) => ages.some((_, age) => dies(cohort, age)))) return undefined;
  return tabulate([shape[1], 1, shape[3]], (cohort, _, age) => !dies(cohort, age));
}

/**
 * The survivors of a season, one class older (Porch, eq. 3), [..., stock, cohort, habitat, age]. They move along the age
 * axis at the new year.
 */
export function growOlder(scope: Scope, survivors: Tensor, season: number): Tensor {
  const mask = scope.once([livingOn, season], () => livingOn(scope, season));
  const living = mask ? mul(survivors, mask) : survivors;
  if (season < scope.layout.durations.length - 1) return living;

  const axis = living.shape.length - 1;
  const ages = living.shape[axis];
  const empty = zeros(living.shape.with(axis, 1));
  if (!scope.spec.ages.plusGroup) return concat([empty, slice(living, axis, 0, ages - 1)], axis);
  const plusGroup = add(slice(living, axis, ages - 2, 1), slice(living, axis, ages - 1, 1));
  return concat(ages > 2 ? [empty, slice(living, axis, 0, ages - 2), plusGroup] : [empty, plusGroup], axis);
}
