import { product } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { Quantity } from '../../spec/observation.js';
import type { AgeSchedule } from '../../spec/schedule.js';
import { broadcastTo, reshape, stack, sum, type Operand, type Tensor } from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';
import { atAge, type Instant } from '../schedules/at-age.js';
import { asSampled, weightAtLength, weightSchedule } from '../schedules/at-length.js';
import { fateShare } from './discards.js';
import { agePart, dependsOnLength, fleetProcesses, forStock, lengthPart, partsOf } from './selectivity.js';

export type Unit = 'numbers' | 'weight' | 'sample-weight';

/** The unit in which an index or a sample weighs fish. */
export function sampleUnit({ spec }: Scope): Unit {
  return Object.values(spec.stocks).some((stock) => stock.sampleWeight) ? 'sample-weight' : 'weight';
}

/** A part of a fleet's catch at an instant of growth. */
export interface Take {
  fleet: Fleet;
  quantity: Quantity;
  at: Instant;
}

/** A key that is the same in the years in which a fleet takes the same from each fish. */
export function gearVariation(scope: Scope, fleet: Fleet, year: number): string {
  const parts = scope.once([gearVariation, fleet], () =>
    Object.entries(scope.spec.stocks).flatMap(([name, stock]) => [
      ...fleetProcesses.map((process) => partsOf(scope, fleet, process, name)),
      stock.growth,
      catchWeights(scope, fleet, name),
      // Weight at length enters curves of weight and samples of size, whatever a caught fish is said to weigh.
      weightSchedule(stock) === undefined ? stock.weight : undefined,
      stock.sampleWeight,
    ]),
  );
  const all = scope.once([gearVariation, parts], () => [...parts, fleet.sizeLimit, fleet.maximumSize]);
  return scope.variation([all], year);
}

/** What tells one take from another. */
function keyOf(scope: Scope, { fleet, quantity, at }: Take): unknown[] {
  const years = [at.year, at.sizeYear ?? at.year].map((year) => gearVariation(scope, fleet, year));
  return [fleet, quantity, ...years, at.lengthYears?.join(), at.season, at.timing];
}

/** The weights at age of a stock in a fleet's catch, unless they follow from its lengths. */
export function catchWeights({ spec }: Scope, fleet: Fleet, stock: string): AgeSchedule | undefined {
  return forStock(spec, fleet.weights, stock) ?? spec.stocks[stock].catchWeight ?? weightSchedule(spec.stocks[stock]);
}

/** Selectivity at length × the share that meets the fate, [cohort, age, length]. Selectivity at age is left out. */
function lengthShares(
  scope: Scope,
  { fleet, quantity, at }: Take,
  { stock, binned }: { stock: string; binned: boolean },
): Tensor {
  const { shape, lengthEdges } = scope.layout;
  const selectivity = lengthPart(scope, partsOf(scope, fleet, 'selectivity', stock), { stock, ...at });
  const share = fateShare(scope, { fleet, stock, at, binned }, quantity);
  return broadcastTo(product(share, selectivity), [shape[1], shape[3], binned ? lengthEdges.length : 1]);
}

function selectivityAtAge(scope: Scope, { fleet, at }: Take, stock: string): Operand {
  return agePart(scope, partsOf(scope, fleet, 'selectivity', stock), at);
}

/** What a fleet takes from one fish of a stock at an F of 1, in each length bin, [cohort, age, length]. */
export function takeAtLength(scope: Scope, take: Take, stock: string): Operand {
  const byAge = selectivityAtAge(scope, take, stock);
  return product(
    lengthShares(scope, take, { stock, binned: true }),
    typeof byAge === 'number' ? byAge : reshape(byAge, [...byAge.shape, 1]),
  );
}

/** `takeAtLength` summed over lengths, each with a factor, [cohort, age]. */
export function takeOverLengths(
  scope: Scope,
  take: Take,
  { stock, factors }: { stock: string; factors?: Tensor },
): Tensor {
  const { fleet, quantity } = take;
  const processes = quantity === 'catch' ? (['selectivity'] as const) : fleetProcesses;
  const binned =
    factors !== undefined || processes.some((process) => dependsOnLength(partsOf(scope, fleet, process, stock)));
  const key = [lengthShares, stock, binned, ...keyOf(scope, take)];
  const shares = scope.once(key, () => lengthShares(scope, take, { stock, binned }));
  return broadcastTo(
    product(sum(product(shares, factors), 2), selectivityAtAge(scope, take, stock)),
    shares.shape.slice(0, 2),
  );
}

/** What a fleet takes from one fish at an F of 1, [stock, cohort, age]. For the kill in numbers, Porch's v·ξ. */
export function takeAtAge(scope: Scope, take: Take, unit: Unit): Tensor {
  const { fleet, at } = take;
  const ofStock = (stock: string): Operand => {
    if (unit === 'numbers') return takeOverLengths(scope, take, { stock });
    const own = scope.spec.stocks[stock];
    const weighed = unit === 'sample-weight' ? asSampled(own) : own;
    const weights = weighed === own ? catchWeights(scope, fleet, stock) : forStock(scope.spec, fleet.weights, stock);
    if (weights !== undefined) return product(takeOverLengths(scope, take, { stock }), atAge(scope, weights, at));
    const factors = weightAtLength(scope, weighed, { year: at.sizeYear ?? at.year, season: at.season });
    return takeOverLengths(scope, take, { stock, factors });
  };
  return scope.once([takeAtAge, unit, ...keyOf(scope, take)], () => stack(scope.layout.stocks.map(ofStock)));
}
