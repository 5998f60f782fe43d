import { product } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { Quantity } from '../../spec/observation.js';
import { add, complement, maximum, reshape, whereGreater, type Operand } from '../../tensor/index.js';
import { ageLengthKey, noLimit } from '../biology/age-length-key.js';
import { numberAt } from '../parameters/numbers.js';
import type { Instant } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';
import { agePart, lengthPart, partsOf, type FleetProcess } from './selectivity.js';

/** One stock as a fleet meets it. Unless `binned`, the length axis has one bin. */
export interface Encounter {
  fleet: Fleet;
  stock: string;
  at: Instant;
  binned: boolean;
}

/** The shares of each age that are of legal size and that are not, [cohort, age, length]. */
function bySizeLimits(scope: Scope, { fleet, stock, at, binned }: Encounter): { legal: Operand; illegal: Operand } {
  const between = (from?: Operand, to?: Operand): Operand =>
    ageLengthKey(scope, scope.spec.stocks[stock], { at, binned, from, to });
  const limitOf = (number: Fleet['sizeLimit'], none: number): Operand | undefined => {
    const limit = numberAt(scope, number ?? 0, at.year);
    if (typeof limit === 'number') return limit > 0 ? limit : undefined;
    return whereGreater(limit, 0, limit, none);
  };
  const least = limitOf(fleet.sizeLimit, -noLimit);
  let most = limitOf(fleet.maximumSize, noLimit);
  if (least === undefined && most === undefined) return { legal: binned ? between() : 1, illegal: 0 };
  if (least !== undefined && most !== undefined) most = maximum(least, most);
  return {
    legal: between(least, most),
    illegal: add(least === undefined ? 0 : between(undefined, least), most === undefined ? 0 : between(most)),
  };
}

function rateOf(scope: Scope, process: FleetProcess, { fleet, stock, at }: Encounter): Operand {
  const parts = partsOf(scope, fleet, process, stock);
  const byAge = agePart(scope, parts, at);
  return product(
    typeof byAge === 'number' ? byAge : reshape(byAge, [...byAge.shape, 1]),
    lengthPart(scope, parts, { stock, ...at }),
  );
}

/**
 * The share of the caught fish of each age that is in each length bin and meets a fate, broadcasting to
 * [cohort, age, length]. With G as the share under the limit and d as release mortality, Porch's eq. 19 and 20 are:
 * landings 1 − G, discards G, dead discards d·G, and kill ξ = 1 − (1 − d)·G.
 */
export function fateShare(scope: Scope, encounter: Encounter, quantity: Quantity): Operand {
  const { stock, at, binned } = encounter;
  if (quantity === 'catch') return binned ? ageLengthKey(scope, scope.spec.stocks[stock], { at }) : 1;
  const { legal, illegal } = bySizeLimits(scope, encounter);
  const retention = rateOf(scope, 'retention', encounter);
  const kept = product(legal, retention);
  if (quantity === 'landings') return kept;
  const released = add(illegal, retention === 1 ? 0 : product(legal, complement(retention)));
  if (quantity === 'discards') return released;
  const dying = product(released, rateOf(scope, 'releaseMortality', encounter));
  return quantity === 'deadDiscards' ? dying : add(kept, dying);
}
