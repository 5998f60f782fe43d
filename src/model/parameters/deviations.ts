import type { Deviations } from '../../spec/number.js';
import {
  add,
  concat,
  cumsum,
  div,
  gather,
  log,
  mul,
  slice,
  square,
  stack,
  sub,
  sum,
  unstack,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { Scope } from './scope.js';
import { heldBy, numberAt } from './numbers.js';
import { deviationYears } from './registry.js';

/** η(y) = ε(y) − ρ·ε(y − 1), with ε = 0 before the first year (Porch, eq. 8). */
export function innovationsOf(deviations: Tensor, correlation: Operand): Tensor {
  if (correlation === 0) return deviations;
  const previous = concat([zeros([1]), slice(deviations, 0, 0, deviations.shape[0] - 1)], 0);
  return sub(deviations, mul(correlation, previous));
}

/** ε(y) = ρ·ε(y − 1) + η(y) */
function accumulated(innovations: Tensor, correlation: Operand): Tensor {
  if (correlation === 0) return innovations;
  if (correlation === 1) return cumsum(innovations, 0);
  let deviation: Operand = 0;
  return stack(unstack(innovations).map((innovation) => (deviation = add(mul(correlation, deviation), innovation))));
}

/** ε in the given years, [year], or nothing if it is 0 in all of them. */
export function deviationsOver(scope: Scope, deviations: Deviations, years: readonly number[]): Tensor | undefined {
  const own = deviationYears(scope.spec, deviations);
  const last = own[own.length - 1];
  const places = years.map((year) => own.indexOf(deviations.holdLast ? Math.min(year, last) : year) + 1);
  if (places.every((place) => place === 0)) return undefined;
  const padded = scope.once([deviationsOver, deviations], () => {
    const held = heldBy(scope, deviations);
    const { sd, correlation = 0, standardised } = deviations;
    const effects = standardised ? accumulated(mul(held, numberAt(scope, sd)), numberAt(scope, correlation)) : held;
    return concat([zeros([1]), effects], 0);
  });
  return gather(padded, places);
}

/** The negative log density of a number's deviations, without its constant. */
export function deviationPenalty(scope: Scope, deviations: Deviations): Tensor {
  const held = heldBy(scope, deviations);
  const weight = deviations.weight ?? 1;
  if (deviations.standardised) {
    const correlation = numberAt(scope, deviations.innovationCorrelation ?? 0);
    return div(mul(weight / 2, sum(square(innovationsOf(held, correlation)))), sub(1, square(correlation)));
  }
  const sd = numberAt(scope, deviations.sd);
  const innovations = innovationsOf(held, numberAt(scope, deviations.correlation ?? 0));
  return mul(weight, add(div(sum(square(innovations)), mul(2, square(sd))), mul(held.shape[0], log(sd))));
}
