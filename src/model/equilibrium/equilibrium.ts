import { broadcastTo, type Tensor } from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';
import { youngAges } from '../recruitment/competition.js';
import { medianRecruits, type Curves } from '../recruitment/stock-recruit.js';
import type { Population, SeasonRecord } from '../season.js';
import { crowdedSpawn, crowdedState, type Renewal } from './compensated.js';
import { perRecruit, type PerRecruit, type SteadyYear } from './per-recruit.js';
import { steadyPoolSpawn, steadyPopulation, steadySeasons } from './steady-population.js';
import { equilibriumRecruits } from './sustained-recruits.js';

/** A population that a steady year leaves as it is. */
export interface EquilibriumState {
  /** Under M and F alone: its spawn gives the spawning potential ratio. */
  perRecruit: PerRecruit;
  /** [spawning, pool] */
  recruits: Tensor;
  /** At the start of a year. */
  population: Population;
  records: SeasonRecord[];
}

/** The recruits that a steady year sustains, and their spawn. `unit` is that year's `perRecruit`. */
export function renewalOf(
  scope: Scope,
  steadyYear: SteadyYear,
  options: { curves: Curves; unit: PerRecruit },
): Renewal {
  const { curves, unit } = options;
  if (youngAges(scope) > 0) {
    const spawn = crowdedSpawn(scope, steadyYear, options);
    return { curves, spawn, recruits: medianRecruits(curves, spawn) };
  }
  const recruits = equilibriumRecruits(scope, unit, curves);
  return { curves, recruits, spawn: steadyPoolSpawn(unit, recruits) };
}

/** The equilibrium at given recruits. Its year is stepped when it is first asked for. */
export function equilibriumAt(
  scope: Scope,
  steadyYear: SteadyYear,
  { unit, renewal }: { unit: PerRecruit; renewal: Renewal },
): { population: Population; records(): SeasonRecord[] } {
  if (youngAges(scope) > 0) {
    const { population, records } = crowdedState(scope, steadyYear, renewal);
    return { population, records: () => records };
  }
  const { recruits } = renewal;
  const population = steadyPopulation(scope, unit, recruits);
  return { population, records: () => steadySeasons(scope, steadyYear, { population, recruits }) };
}

/** The equilibrium of a steady year: on the curves, or at fixed `recruits`, [spawning, pool]. */
export function equilibriumOf(
  scope: Scope,
  steadyYear: SteadyYear,
  { curves, recruits }: { curves: Curves; recruits?: Tensor },
): EquilibriumState {
  const unit = perRecruit(scope, steadyYear);
  const renewal = recruits
    ? { curves, recruits, spawn: broadcastTo(curves.spawn, recruits.shape) }
    : renewalOf(scope, steadyYear, { curves, unit });
  const { population, records } = equilibriumAt(scope, steadyYear, { unit, renewal });
  return { perRecruit: unit, recruits: renewal.recruits, population, records: records() };
}
