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

/** The survivors of a season, one class older (Porch, eq. 3). They move along the age axis at the new year. */
export function growOlder(scope: Scope, survivors: Tensor, season: number): Tensor {
  const [stocks, cohorts, habitats, ages] = scope.layout.shape;
  const mask = scope.once([livingOn, season], () => livingOn(scope, season));
  const living = mask ? mul(survivors, mask) : survivors;
  if (season < scope.layout.durations.length - 1) return living;

  const empty = scope.once([growOlder], () => zeros([stocks, cohorts, habitats, 1]));
  if (!scope.spec.ages.plusGroup) return concat([empty, slice(living, 3, 0, ages - 1)], 3);
  const plusGroup = add(slice(living, 3, ages - 2, 1), slice(living, 3, ages - 1, 1));
  return concat(ages > 2 ? [empty, slice(living, 3, 0, ages - 2), plusGroup] : [empty, plusGroup], 3);
}
