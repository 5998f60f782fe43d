import { product } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { Quantity } from '../../spec/observation.js';
import { add, complement, maximum, reshape, whereGreater, type Operand, type Tensor } from '../../tensor/index.js';
import { ageLengthKey, noLimit } from '../biology/age-length-key.js';
import { numberAt } from '../parameters/numbers.js';
import type { Instant } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';
import { agePart, lengthPart, partsOf, type FleetProcess } from './selectivity.js';

/** One stock as a fleet meets it in `years`, whose sizes and size limits are those of `at`. Unless `binned`, the length axis has one bin. */
export interface Encounter {
  fleet: Fleet;
  stock: string;
  at: Instant;
  years: readonly number[];
  binned: boolean;
}

function shareBetween(
  scope: Scope,
  { fleet, stock, at, binned }: Encounter,
  lengths: { from?: Operand; to?: Operand },
): Tensor {
  const own = scope.spec.stocks[stock];
  const key = ageLengthKey(scope, fleet.growth ? { ...own, growth: fleet.growth } : own, { at, binned, ...lengths });
  return reshape(key, [1, ...key.shape]);
}

/** The shares of each age that are of legal size and that are not, [1, cohort, age, length]. */
function bySizeLimits(scope: Scope, encounter: Encounter): { legal: Operand; illegal: Operand } {
  const { fleet, at, binned } = encounter;
  const between = (from?: Operand, to?: Operand): Operand => shareBetween(scope, encounter, { from, to });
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

/** A process of the fleet, as its part at age and its part at length. */
export function ratesOf(scope: Scope, process: FleetProcess, { fleet, stock, at, years }: Encounter): Operand[] {
  const parts = partsOf(scope, fleet, process, stock);
  return [agePart(scope, parts, { years, season: at.season }), lengthPart(scope, parts, { stock, years })];
}

/**
 * The share of the caught fish of each age that is in each length bin and meets a fate, as factors that
 * broadcast to [year, cohort, age, length]. With G as the share under the limit and d as release mortality, Porch's
 * eq. 19 and 20 are: landings 1 − G, discards G, dead discards d·G, and kill ξ = 1 − (1 − d)·G.
 */
export function fateShare(scope: Scope, encounter: Encounter, quantity: Quantity): Operand[] {
  if (quantity === 'catch') return encounter.binned ? [shareBetween(scope, encounter, {})] : [];
  const { legal, illegal } = bySizeLimits(scope, encounter);
  const retained = ratesOf(scope, 'retention', encounter);
  if (quantity === 'landings') return [legal, ...retained];
  // Without size limits the lengths at age are a factor of every fate, and are left out of the sums.
  const [common, keepable] = illegal === 0 ? [legal, 1] : [1, legal];
  const retention = product(...retained);
  const released = retention === 1 ? illegal : add(illegal, product(keepable, complement(retention)));
  if (quantity === 'discards') return [common, released];
  const dying = [released, ...ratesOf(scope, 'releaseMortality', encounter)];
  if (quantity === 'deadDiscards') return [common, ...dying];
  return [common, add(product(keepable, retention), product(...dying))];
}
