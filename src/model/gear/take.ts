import { groupBy } from '../../numerics/lists.js';
import { pick, product } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { Quantity } from '../../spec/observation.js';
import type { AgeSchedule } from '../../spec/schedule.js';
import { broadcastTo, contract, mul, reshape, type Operand, type Tensor } from '../../tensor/index.js';
import { inOneYear, overYears, stackYearly } from '../parameters/over-years.js';
import type { Scope } from '../parameters/scope.js';
import { atAgeOver, type Instant } from '../schedules/at-age.js';
import { asSampled, weightAtLength, weightSchedule } from '../schedules/at-length.js';
import { fateShare, ratesOf } from './discards.js';
import { dependsOnLength, fleetProcesses, forStock, partsOf } from './selectivity.js';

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

/** A take in several years that agree with that of `at` in their `sizeVariation`. */
export interface Takes extends Take {
  years: readonly number[];
}

/** The parts of the spec that a fleet's take reads: its schedules, and what sets the sizes of the fish and their limits. */
function gearOf(scope: Scope, fleet: Fleet): { schedules: unknown[]; sizes: unknown[] } {
  return scope.once([gearOf, fleet], () => {
    const stocks = Object.entries(scope.spec.stocks);
    const schedules = stocks.flatMap(([name]) => [
      ...fleetProcesses.map((process) => partsOf(scope, fleet, process, name)),
      catchWeights(scope, fleet, name),
    ]);
    const sizes = stocks.flatMap(([, stock]) => [
      stock.growth,
      // Weight at length enters curves of weight and samples of size, whatever a caught fish is said to weigh.
      weightSchedule(stock) === undefined ? stock.weight : undefined,
      stock.sampleWeight,
    ]);
    return { schedules: [schedules], sizes: [[...sizes, fleet.growth, fleet.sizeLimit, fleet.maximumSize]] };
  });
}

/** A key that is the same in the years in which a fleet meets fish of the same sizes, under the same size limits. */
export function sizeVariation(scope: Scope, fleet: Fleet, year: number): string {
  return scope.variation(gearOf(scope, fleet).sizes, year);
}

/** A key that is the same in the years in which a fleet takes the same from each fish. */
export function gearVariation(scope: Scope, fleet: Fleet, year: number): string {
  return `${scope.variation(gearOf(scope, fleet).schedules, year)};${sizeVariation(scope, fleet, year)}`;
}

/** What tells one take from another, but for its year. */
function keyOf(scope: Scope, { fleet, quantity, at }: Take): unknown[] {
  const sizes = at.sizeYear === undefined ? undefined : sizeVariation(scope, fleet, at.sizeYear);
  return [fleet, quantity, sizes, at.lengthYears?.join(), at.season, at.timing];
}

/** The weights at age of a stock in a fleet's catch, unless they follow from its lengths. */
export function catchWeights({ spec }: Scope, fleet: Fleet, stock: string): AgeSchedule | undefined {
  return forStock(spec, fleet.weights, stock) ?? spec.stocks[stock].catchWeight ?? weightSchedule(spec.stocks[stock]);
}

/**
 * What a fleet takes from one fish of a stock at an F of 1, in each length bin: three factors that broadcast to
 * [year, cohort, age, length]. Apart, they let a sum over ages or lengths be a product with one age-length key.
 */
export interface TakeFactors {
  byAge: Tensor;
  byLength: Tensor;
  byBoth: Tensor;
}

function sortedFactors(factors: Operand[]): TakeFactors {
  const sorted = groupBy(factors, (factor): keyof TakeFactors => {
    if (typeof factor === 'number' || (factor.shape[3] ?? 1) === 1) return 'byAge';
    return factor.shape[1] * factor.shape[2] === 1 ? 'byLength' : 'byBoth';
  });
  function of(axes: keyof TakeFactors): Tensor {
    const whole = product(...(sorted.get(axes) ?? []));
    return typeof whole === 'number' || whole.shape.length === 0 ? reshape(whole, [1, 1, 1, 1]) : whole;
  }
  return { byAge: of('byAge'), byLength: of('byLength'), byBoth: of('byBoth') };
}

/** Unless `binned`, one bin holds all lengths. */
export function takeAtLength(
  scope: Scope,
  takes: Takes,
  { stock, binned = true }: { stock: string; binned?: boolean },
): TakeFactors {
  const { fleet, quantity, at, years } = takes;
  const encounter = { fleet, at, years, stock, binned };
  const key = [takeAtLength, stock, binned, ...keyOf(scope, takes), sizeVariation(scope, fleet, at.year), years.join()];
  return scope.once(key, () =>
    sortedFactors([...ratesOf(scope, 'selectivity', encounter), ...fateShare(scope, encounter, quantity)]),
  );
}

/** `takeAtLength` summed over lengths, each with a factor, [year, cohort, age]. */
export function takeOverLengths(
  scope: Scope,
  takes: Takes,
  { stock, factors }: { stock: string; factors?: Tensor },
): Tensor {
  const { fleet, quantity } = takes;
  const [, cohorts, , ages] = scope.layout.shape;
  const processes = quantity === 'catch' ? (['selectivity'] as const) : fleetProcesses;
  const binned =
    factors !== undefined || processes.some((process) => dependsOnLength(partsOf(scope, fleet, process, stock)));
  const { byAge, byLength, byBoth } = takeAtLength(scope, takes, { stock, binned });
  const taken = mul(contract('ycal,ycal->yca', byBoth, factors ? mul(byLength, factors) : byLength), pick(byAge, 0, 3));
  return broadcastTo(taken, [taken.shape[0], cohorts, ages]);
}

/** What a fleet takes from one fish at an F of 1, [year, stock, cohort, age]. For the kill in numbers, Porch's v·ξ. */
export function takeAtAgeOver(scope: Scope, takes: Takes, unit: Unit): Tensor {
  const { fleet, at } = takes;
  function ofStock(stock: string, years: readonly number[]): Tensor {
    const summed = (factors?: Tensor): Tensor => takeOverLengths(scope, { ...takes, years }, { stock, factors });
    if (unit === 'numbers') return summed();
    const own = scope.spec.stocks[stock];
    const weighed = unit === 'sample-weight' ? asSampled(own) : own;
    const weights = weighed === own ? catchWeights(scope, fleet, stock) : forStock(scope.spec, fleet.weights, stock);
    if (weights !== undefined) return mul(summed(), atAgeOver(scope, weights, { years, season: at.season }));
    return summed(weightAtLength(scope, weighed, { year: at.sizeYear ?? at.year, season: at.season }));
  }
  const { schedules, sizes } = gearOf(scope, fleet);
  const key = [takeAtAgeOver, unit, ...keyOf(scope, takes)];
  const make = (years: readonly number[]): Tensor =>
    stackYearly(scope.layout.stocks.map((stock) => ofStock(stock, years)));
  return overYears(scope, { key, varying: schedules, shared: sizes, make }, takes.years);
}

/** `takeAtAgeOver` in one year, [stock, cohort, age]. */
export function takeAtAge(scope: Scope, take: Take, unit: Unit): Tensor {
  const { year } = take.at;
  return scope.once([takeAtAge, unit, gearVariation(scope, take.fleet, year), ...keyOf(scope, take)], () =>
    inOneYear(takeAtAgeOver(scope, { ...take, years: [year] }, unit)),
  );
}
