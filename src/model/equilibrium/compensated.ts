/** The equilibrium under compensation, where a year is not linear in the numbers of fish. */
import { blend } from '../../numerics/tensor-algebra.js';
import type { Pool } from '../../spec/recruitment.js';
import {
  add,
  broadcastTo,
  complement,
  div,
  gather,
  log,
  maximum,
  mul,
  ones,
  reshape,
  stack,
  sub,
  sum,
  unstack,
  zeros,
  type Tensor,
} from '../../tensor/index.js';
import type { Scope } from '../parameters/scope.js';
import { settleCrowded } from '../recruitment/compensation.js';
import { tiny, youngAges } from '../recruitment/competition.js';
import type { Curves } from '../recruitment/stock-recruit.js';
import { steadySpawn, stepYear, type Drivers, type Population, type SeasonRecord } from '../season.js';
import { noCrowding } from './compensation-stages.js';
import { perRecruit, spawnMatrix, type PerRecruit, type SteadyYear } from './per-recruit.js';
import { steadyPoolSpawn } from './steady-population.js';
import { equilibriumRecruits } from './sustained-recruits.js';

/** Steady recruits, and the spawn that sets how crowded they are. Both are [spawning, pool]. */
export interface Renewal {
  curves: Curves;
  recruits: Tensor;
  spawn: Tensor;
}

function driversOf({ mortality }: SteadyYear, { curves, recruits, spawn }: Renewal): Drivers {
  return {
    mortality: (season) => mortality[season],
    recruits: ({ spawning }) => ({
      numbers: unstack(recruits)[spawning],
      origin: { curves, spawn: unstack(spawn)[spawning] },
    }),
  };
}

/**
 * The young years are stepped from nothing, until every young age has met its steady
 * density. With their survival frozen there, the rest is linear again.
 */
export function crowdedState(
  scope: Scope,
  steadyYear: SteadyYear,
  renewal: Renewal,
): { population: Population; records: SeasonRecord[] } {
  const { shape, cohorts, poolOfStock } = scope.layout;
  const { conditions } = steadyYear;
  const drivers = driversOf(steadyYear, renewal);
  const step = (start: Population): ReturnType<typeof stepYear> => stepYear(scope, start, { conditions, drivers });
  const recentSpawn = steadySpawn(scope, (spawning) => unstack(renewal.spawn)[spawning]);
  const empty = noCrowding(scope)!;
  let filling = step({ numbers: zeros(shape), compensation: empty, recentSpawn });
  for (let year = 1; year < youngAges(scope); year++) filling = step(filling.population);

  const frozen = perRecruit(scope, { conditions, mortality: filling.records.map(({ mortality }) => mortality) });
  const settlers = cohorts.map((cohort) => {
    const recruits = drivers.recruits(cohort, unstack(renewal.spawn)[cohort.spawning]);
    return settleCrowded(scope, empty, { cohort, recruits }).settlers;
  });
  const numbers = mul(frozen.numbers, reshape(gather(stack(settlers, 1), poolOfStock), [shape[0], shape[1], 1, 1]));
  const start = { numbers, compensation: filling.population.compensation, recentSpawn };
  const { records } = step(start);
  const spawned = records.flatMap(({ poolSpawn }) => poolSpawn ?? []);
  return { population: { ...start, recentSpawn: steadySpawn(scope, (spawning) => spawned[spawning]) }, records };
}

/**
 * The σ for which a curve f, turned into f(σ·φ) / σ, gives `gain` times its recruits at φ. It is the share of a cohort
 * that escapes fishing before compensation, had all of that come at one moment.
 */
function effectiveEscape({ spec }: Scope, { beta, gamma }: Curves, depletion: Tensor, gain: Tensor): Tensor {
  const has = (curve: Pool['curve']): boolean[] => Object.values(spec.recruitment).map((pool) => pool.curve === curve);
  const isRicker = has('ricker');
  // A pool on any other curve has no compensation, so its gain and its σ are 1.
  const saturation = mul(blend(has('beverton-holt'), complement(beta), 1), depletion);
  const bevertonHolt = div(sub(div(add(beta, saturation), gain), beta), saturation);
  const ricker = complement(div(log(gain), mul(blend(isRicker, gamma ?? 1, 1), depletion)));
  return maximum(blend(isRicker, ricker, bevertonHolt), 1e-12);
}

/** Curves whose compensation acts on the share of a cohort, [pool] or [spawning, pool], that has escaped fishing. */
export function afterEscape(curves: Curves, escape: Tensor): Curves {
  return { ...curves, peakRecruits: div(curves.peakRecruits, escape), spawn: div(curves.spawn, escape) };
}

/** σ changes most with spawn where habitats have their own densities, and under a Ricker curve. */
function crowdingRounds({ spec }: Scope): number {
  const pools = Object.values(spec.recruitment).filter((pool) => pool.compensation);
  const isLocal = spec.habitats.length > 1 && pools.some((pool) => pool.compensation?.density === 'habitat');
  return (isLocal ? 14 : 8) * (pools.some((pool) => pool.curve === 'ricker') ? 2 : 1);
}

/** Below this φ a pool counts as collapsed, and its σ is found at this φ. */
const leastDepletion = 1e-6;

/**
 * The spawn that replaces itself under compensation, [spawning, pool]. Each round finds what compensation gives back of
 * the fishing at the present spawn, and solves the linear equilibrium of the curves that give back as much. One round is
 * exact where a cohort has one density and no young fish spawn. Otherwise σ changes only slowly with spawn.
 */
export function crowdedSpawn(
  scope: Scope,
  steadyYear: SteadyYear,
  { curves, unit }: { curves: Curves; unit: PerRecruit },
): Tensor {
  const { shape } = curves.recruits;
  let spawn = broadcastTo(curves.spawn, shape);
  for (let round = 0; round < crowdingRounds(scope); round++) {
    const trial = maximum(spawn, mul(curves.spawn, leastDepletion));
    const { records } = crowdedState(scope, steadyYear, { curves, recruits: ones(shape), spawn: trial });
    const crowded = spawnMatrix(scope, records);
    const gain = div(add(sum(crowded, 0), tiny), add(sum(unit.spawn, 0), tiny));
    const escape = effectiveEscape(scope, curves, div(trial, curves.spawn), reshape(gain, shape));
    const linear = { ...unit, spawn: div(crowded, gain) };
    spawn = steadyPoolSpawn(linear, equilibriumRecruits(scope, linear, afterEscape(curves, escape)));
  }
  return spawn;
}
