import { remember } from '../numerics/lists.js';
import type { Fleet } from '../spec/fleet.js';
import type { Quantity } from '../spec/observation.js';
import type { MovementTiming, Stock } from '../spec/stock.js';
import { add, addN, div, reshape, stack, type Tensor } from '../tensor/index.js';
import { transfersOf } from './biology/movement.js';
import { naturalMortalityAtAge } from './biology/natural-mortality.js';
import { sexChangesOf } from './biology/sex-change.js';
import { eggsAtAge } from './biology/spawning.js';
import { weightAtAge } from './biology/weight.js';
import { predationAtAge, predationVariation } from './gear/predation.js';
import { gearVariation, takeAtAge, type Unit } from './gear/take.js';
import type { Cohort } from './parameters/layout.js';
import type { Scope } from './parameters/scope.js';
import { recruitShares } from './recruitment/settlement.js';
import type { Instant, When } from './schedules/at-age.js';

/** The life of the fish in one season. Each is recorded when it is first asked for. */
export interface Biology {
  /** Yearly, without predators, [stock, cohort, age]. */
  naturalMortality(): Tensor;
  /** Yearly, [stock, cohort, habitat, age], in a model with predators. */
  predation(): Tensor | undefined;
  /** At the season's start, [stock, cohort, age]. */
  weight(): Tensor;
  /** [stock, cohort, age] */
  eggs(): Tensor;
  /** [stock, cohort, from, to, age]. `steady` asks for those of an equilibrium, where a model sets them apart. */
  transfers(timing: MovementTiming, steady?: boolean): Tensor | undefined;
  /** [from, to, cohort, age] */
  sexChanges(steady?: boolean): Tensor | undefined;
  /** [stock, habitat] */
  recruitShares(cohort: Cohort): Tensor;
}

/** All that a season needs but the numbers of fish and the fisheries' F. */
export interface SeasonConditions extends Biology {
  /** What the fishery at a place on the fishery axis takes from one fish at an F of 1, [stock, cohort, age]. */
  take(fishery: number, quantity: Quantity, unit: Unit): Tensor;
}

/** By season. */
export type Conditions = SeasonConditions[];

function stockParts({ naturalMortality, growth, weight, maturity, fecundity, femaleShare }: Stock): unknown[] {
  return [naturalMortality, growth, weight, maturity, fecundity, femaleShare];
}

/** The year whose split a cohort takes, if it recruits in the given year. */
function shareYear({ spec }: Scope, cohort: Cohort, year: number): number {
  return Math.max(spec.years.first, year - (spec.spawning.cohortYear === 'spawning' ? cohort.yearsToRecruit : 0));
}

function shareVariation(scope: Scope, cohort: Cohort, year: number): string {
  const { distances, stocks, recruitment } = scope.spec;
  const parts = [
    distances,
    ...Object.values(stocks).map(({ movement }) => movement),
    ...Object.values(recruitment).map(({ split }) => split),
  ];
  return scope.variation(parts, shareYear(scope, cohort, year));
}

function biologyOf(scope: Scope, when: When): Biology {
  const { spec } = scope;
  const stocks = Object.values(spec.stocks);
  const whileSame = <Result>(key: unknown[], parts: unknown[], make: () => Result): Result =>
    scope.once([...key, when.season, scope.variation(parts, when.year)], make);
  const ofStocks = (process: typeof weightAtAge, parts: (stock: Stock) => unknown[]) => (): Tensor =>
    whileSame([process], stocks.flatMap(parts), () => stack(stocks.map((stock) => process(scope, stock, when))));
  const movement = [spec.distances, ...stocks.map((stock) => stock.movement)];
  return {
    naturalMortality: ofStocks(naturalMortalityAtAge, (stock) => [stock.naturalMortality, stock.growth]),
    predation: () => predationAtAge(scope, when),
    weight: ofStocks(weightAtAge, (stock) => [stock.weight, stock.growth]),
    eggs: ofStocks(eggsAtAge, (stock) => stockParts(stock).slice(1)),
    transfers: (timing, steady) =>
      whileSame([transfersOf, timing, steady], movement, () => transfersOf(scope, { ...when, timing, steady })),
    sexChanges: (steady) =>
      whileSame(
        [sexChangesOf, steady],
        stocks.map((stock) => stock.sexChange),
        () => sexChangesOf(scope, when, steady),
      ),
    recruitShares: (cohort) =>
      scope.once([recruitShares, cohort, shareVariation(scope, cohort, when.year)], () =>
        recruitShares(scope, cohort, shareYear(scope, cohort, when.year)),
      ),
  };
}

/**
 * A year's conditions. `fleets` may stand in for the fisheries' own, to try another size limit, say, and their gears
 * may meet fish of the sizes of a `sizeYear`.
 */
export function conditionsOf(
  scope: Scope,
  year: number,
  {
    fleets = scope.fisheries.map(({ fleet }) => fleet),
    ...sizes
  }: { fleets?: Fleet[] } & Pick<Instant, 'sizeYear' | 'lengthYears'> = {},
): Conditions {
  return scope.layout.durations.map((_, season) => ({
    ...biologyOf(scope, { year, season }),
    take: (fishery, quantity, unit) =>
      takeAtAge(scope, { fleet: fleets[fishery], quantity, at: { year, season, timing: 0.5, ...sizes } }, unit),
  }));
}

/** The yearly rate of M with predation, [stock, cohort, habitat, age]. Without predators the habitat axis has length 1. */
export function naturalByHabitat(biology: Biology): Tensor {
  const [own, predation] = [biology.naturalMortality(), biology.predation()];
  const everywhere = reshape(own, [own.shape[0], own.shape[1], 1, own.shape[2]]);
  return predation ? add(everywhere, predation) : everywhere;
}

/** A year's conditions as an equilibrium has them. */
export function steadyConditions(conditions: Conditions): Conditions {
  return conditions.map((season) => ({
    ...season,
    transfers: (timing) => season.transfers(timing, true),
    sexChanges: () => season.sexChanges(true),
  }));
}

/** A key that is the same in the years whose mortality, weights and catches can be computed together. */
export function eraOf(scope: Scope, year: number): string {
  const biology = scope.variation(Object.values(scope.spec.stocks).flatMap(stockParts), year);
  const gears = scope.fisheries.map(({ fleet }) => gearVariation(scope, fleet, year));
  return [biology, ...gears, ...predationVariation(scope, year)].join('|');
}

/** With its era, a key that is the same in the years with the same conditions. */
export function lifeVariation(scope: Scope, year: number): string {
  const shares = scope.layout.cohorts.map((cohort) => shareVariation(scope, cohort, year));
  return [scope.variation([scope.spec.distances, scope.spec.stocks], year), ...shares].join('|');
}

/** The mean of several years' conditions. */
export function meanConditions(years: readonly Conditions[]): Conditions {
  return combinedConditions(years, (values) => div(addN(values), values.length));
}

/** Conditions that `combine` makes of several years' own, wherever those differ. */
export function combinedConditions(years: readonly Conditions[], combine: (values: Tensor[]) => Tensor): Conditions {
  return years[0].map((_, season) => {
    const known = new Map<string, Tensor | undefined>();
    function combined<Result extends Tensor | undefined>(
      key: unknown[],
      get: (conditions: SeasonConditions) => Result,
    ): Result {
      return remember(known, JSON.stringify(key), () => {
        const values = years.map((conditions) => get(conditions[season]));
        return values.every((value) => value === values[0]) ? values[0] : combine(values as Tensor[]);
      }) as Result;
    }
    return {
      naturalMortality: () => combined(['naturalMortality'], (conditions) => conditions.naturalMortality()),
      predation: () => combined(['predation'], (conditions) => conditions.predation()),
      weight: () => combined(['weight'], (conditions) => conditions.weight()),
      eggs: () => combined(['eggs'], (conditions) => conditions.eggs()),
      transfers: (...key) => combined(key, (conditions) => conditions.transfers(...key)),
      sexChanges: (steady) => combined(['sexChanges', steady], (conditions) => conditions.sexChanges(steady)),
      recruitShares: (cohort) => combined([cohort], (conditions) => conditions.recruitShares(cohort)),
      take: (...key) => combined(key, (conditions) => conditions.take(...key)),
    };
  });
}
