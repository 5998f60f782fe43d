import { identity, pick, solveSmall } from '../numerics/tensor-algebra.js';
import {
  broadcastTo,
  contract,
  div,
  gather,
  maximum,
  mul,
  reshape,
  sub,
  sum,
  unstack,
  whereGreater,
  type Tensor,
} from '../tensor/index.js';
import { conditionsOf, steadyConditions } from './conditions.js';
import { yearMortality } from './mortality.js';
import { perRecruit, type PerRecruit, type Regime } from './per-recruit.js';
import type { Scope } from './scope.js';
import { steadySpawn, stepYear, type Population, type SeasonRecord } from './season.js';
import {
  curveShape,
  relativeRecruits,
  relativeSlope,
  sustainedRecruits,
  unfishedRecruits,
  type CurveShape,
} from './stock-recruit.js';

/** Stock-recruit curves with their scale. */
export interface Curves extends CurveShape {
  /** Unfished recruits of each [spawning, pool]. Those of the peak season are R0. */
  recruits: Tensor;
  /** R0, [pool]. */
  peakRecruits: Tensor;
  /** S0: unfished spawn in the peak season, [pool]. */
  spawn: Tensor;
}

/** Spawn in each [spawning, pool] from steady recruits of each [spawning, pool]. */
export function steadyPoolSpawn({ spawn }: PerRecruit, recruits: Tensor): Tensor {
  return reshape(contract('ij,j->i', spawn, reshape(recruits, [-1])), recruits.shape);
}

/** Median recruits, [..., pool], from spawn (Porch, eq. 9). */
export function medianRecruits(curves: Curves, spawn: Tensor): Tensor {
  return mul(curves.peakRecruits, relativeRecruits(curves, div(spawn, curves.spawn)));
}

/**
 * Scales curves to an unfished equilibrium. The recruits of the lesser spawning seasons are a fixed point, which
 * iteration finds quickly: they raise their own spawn and S0 nearly alike, so they hardly move their own φ.
 */
export function scaledCurves(scope: Scope, unfished: PerRecruit, year?: number): Curves {
  const { spawningSeasons, pools, peak } = scope.layout;
  const shape = curveShape(scope, year);
  const peakRecruits = unfishedRecruits(scope, year);
  let recruits = broadcastTo(peakRecruits, [spawningSeasons.length, pools.length]);
  for (let round = 0; round < (spawningSeasons.length > 1 ? 30 : 0); round++) {
    const spawn = steadyPoolSpawn(unfished, recruits);
    recruits = mul(peakRecruits, relativeRecruits(shape, div(spawn, pick(spawn, peak))));
  }
  return { ...shape, recruits, peakRecruits, spawn: pick(steadyPoolSpawn(unfished, recruits), peak) };
}

/** No fishing, in the conditions of the first year. */
export function virginRegime(scope: Scope): Regime & { perRecruit: PerRecruit } {
  return scope.once([virginRegime], () => {
    const conditions = conditionsOf(scope, scope.spec.years.first);
    const regime = { conditions, mortality: yearMortality(scope, conditions) };
    return { ...regime, perRecruit: perRecruit(scope, regime) };
  });
}

/** The curves of a year. Without one, the virgin curves: those of the base values. */
export function curvesOf(scope: Scope, year?: number): Curves {
  const parts = Object.values(scope.spec.recruitment).flatMap((pool) => [
    pool.logR0,
    pool.steepness,
    pool.alpha,
    pool.logAlpha,
  ]);
  const variation = scope.variation(parts, year ?? scope.spec.years.first);
  const varies = year !== undefined && /[^;]/.test(variation);
  return scope.once([curvesOf, varies && variation], () =>
    scaledCurves(scope, virginRegime(scope).perRecruit, varies ? year : undefined),
  );
}

/** Newton's steps from above, which settle on the largest fixed point. */
const renewalSteps = 25;

/** The recruits of each [spawning, pool] that replace themselves. 0 where a pool collapses. */
export function equilibriumRecruits(scope: Scope, fished: PerRecruit, curves: Curves): Tensor {
  const shape = curves.recruits.shape;
  const size = shape[0] * shape[1];
  const flat = (values: Tensor): Tensor => reshape(broadcastTo(values, shape), [size]);
  // φ of each source from R/R0 of each source.
  const renewal = div(mul(fished.spawn, flat(curves.peakRecruits)), reshape(flat(curves.spawn), [size, 1]));
  let relative = sustainedRecruits(scope, curves, reshape(sum(renewal, 1), shape));

  const byHabitat = Object.values(scope.spec.recruitment).some((pool) => pool.spawningHabitat !== undefined);
  if (shape[0] > 1 || (byHabitat && shape[1] > 1)) {
    relative = maximum(relative, 1);
    for (let round = 0; round < renewalSteps; round++) {
      const depletion = reshape(contract('ij,j->i', renewal, flat(relative)), shape);
      const excess = flat(sub(relative, relativeRecruits(curves, depletion)));
      const slope = whereGreater(depletion, curves.cap ?? Infinity, 0, relativeSlope(curves, depletion));
      const jacobian = sub(identity(size), mul(reshape(slope, [size, 1]), renewal));
      const change = solveSmall(reshape(jacobian, [1, size, size]), reshape(excess, [1, size]));
      relative = maximum(0, sub(relative, reshape(change, shape)));
    }
  }
  return mul(relative, curves.peakRecruits);
}

/** The population at the start of a year in equilibrium, with steady recruits of each [spawning, pool]. */
export function steadyPopulation(scope: Scope, unit: PerRecruit, recruits: Tensor): Population {
  const { cohorts, poolOfStock, pools, shape } = scope.layout;
  const sources = poolOfStock.flatMap((pool) => cohorts.map((cohort) => cohort.spawning * pools.length + pool));
  const scale = reshape(gather(reshape(recruits, [-1]), sources), [shape[0], shape[1], 1, 1]);
  const spawn = unstack(steadyPoolSpawn(unit, recruits));
  return { numbers: mul(unit.numbers, scale), recentSpawn: steadySpawn(scope, (spawning) => spawn[spawning]) };
}

/** The seasons of a year in equilibrium. */
export function steadyYear(
  scope: Scope,
  { conditions, mortality }: Regime,
  { population, recruits }: { population: Population; recruits: Tensor },
): SeasonRecord[] {
  const bySpawning = unstack(recruits);
  return stepYear(scope, population, {
    conditions: steadyConditions(conditions),
    drivers: { mortality: (season) => mortality[season], recruits: (cohort) => bySpawning[cohort.spawning] },
  }).records;
}
