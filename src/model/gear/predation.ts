/** Predators: fleets whose kill is natural mortality. */
import { tabulate } from '../../numerics/tensor-algebra.js';
import type { Fleet } from '../../spec/fleet.js';
import type { Spec } from '../../spec/spec.js';
import { addN, mul, reshape, type Tensor } from '../../tensor/index.js';
import { habitatsOf, seasonsOf } from '../parameters/fisheries.js';
import { numberOver } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import type { When } from '../schedules/at-age.js';
import { gearVariation, takeAtAge } from './take.js';

function predatorsOf({ fleets }: Spec): Fleet[] {
  return Object.values(fleets).filter(({ type }) => type === 'predator');
}

/** A predator's yearly rate of mortality on fully selected fish in one season of several years, [year]. */
export function predationRates(scope: Scope, predator: Fleet, at: { season: number; years: number[] }): Tensor {
  const years = at.years.map((year) => Math.max(year, scope.spec.years.first));
  const isPresent = seasonsOf(scope.layout, predator).includes(at.season);
  const multiplier = isPresent ? (predator.predationBySeason?.[at.season] ?? 1) : 0;
  return mul(numberOver(scope, predator.predation ?? 0, years), numberOver(scope, multiplier, years));
}

/** Keys that are the same in the years with the same predation. */
export function predationVariation(scope: Scope, year: number): string[] {
  return predatorsOf(scope.spec).map(
    (predator) =>
      `${scope.variation([predator.predation, predator.predationBySeason], year)} ${gearVariation(scope, predator, year)}`,
  );
}

/** M2, the yearly rate of mortality from all predators, [stock, cohort, habitat, age], if the model has any. */
export function predationAtAge(scope: Scope, { year, season }: When): Tensor | undefined {
  const predators = predatorsOf(scope.spec);
  if (predators.length === 0) return undefined;
  const [stocks, cohorts, habitats, ages] = scope.layout.shape;
  function deathsFrom(fleet: Fleet): Tensor {
    const take = takeAtAge(scope, { fleet, quantity: 'catch', at: { year, season, timing: 0.5 } }, 'numbers');
    const present = tabulate([habitats, 1], (habitat) => habitatsOf(scope.layout, fleet).includes(habitat));
    const rate = predationRates(scope, fleet, { season, years: [year] });
    return mul(reshape(take, [stocks, cohorts, 1, ages]), mul(rate, present));
  }
  return scope.once([predationAtAge, season, ...predationVariation(scope, year)], () =>
    addN(predators.map(deathsFrom)),
  );
}
