/** The unfished equilibrium, which gives the stock-recruit curves their scale. */
import { pick } from '../../numerics/tensor-algebra.js';
import { broadcastTo, div, mul, ones, type Tensor } from '../../tensor/index.js';
import { conditionsOf } from '../conditions.js';
import { yearMortality } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import {
  curveShape,
  relativeRecruits,
  unfishedRecruits,
  type Curves,
  type CurveShape,
} from '../recruitment/stock-recruit.js';
import { perRecruit, type PerRecruit, type SteadyYear } from './per-recruit.js';
import { steadyPoolSpawn } from './steady-population.js';

/**
 * Scales curves to an unfished equilibrium. The recruits of the lesser spawning seasons are a fixed point, which
 * iteration finds quickly: they raise their own spawn and S0 nearly alike, so they hardly move their own φ.
 */
export function scaledCurves(scope: Scope, unfished: PerRecruit, year?: number): Curves {
  const { spawningSeasons, pools, peak } = scope.layout;
  const spawnPerRecruit = (): Tensor =>
    pick(steadyPoolSpawn(unfished, ones([spawningSeasons.length, pools.length])), peak);
  const peakRecruits = unfishedRecruits(scope, spawnPerRecruit, year);
  const shapeAt = (spawn: Tensor): CurveShape => curveShape(scope, div(spawn, peakRecruits), year);
  let recruits = broadcastTo(peakRecruits, [spawningSeasons.length, pools.length]);
  for (let round = 0; round < (spawningSeasons.length > 1 ? 30 : 0); round++) {
    const spawn = steadyPoolSpawn(unfished, recruits);
    const peakSpawn = pick(spawn, peak);
    recruits = mul(peakRecruits, relativeRecruits(shapeAt(peakSpawn), div(spawn, peakSpawn)));
  }
  const spawn = pick(steadyPoolSpawn(unfished, recruits), peak);
  return { ...shapeAt(spawn), recruits, peakRecruits, spawn };
}

/** No fishing, in the conditions of a year. */
export function virginYear(scope: Scope, year = scope.spec.years.first): SteadyYear & { perRecruit: PerRecruit } {
  return scope.once([virginYear, year], () => {
    const conditions = conditionsOf(scope, year);
    const unfished = { conditions, mortality: yearMortality(scope, conditions) };
    return { ...unfished, perRecruit: perRecruit(scope, unfished) };
  });
}

/** All that sets the curves. */
function curveNumbers({ spec }: Scope): unknown[] {
  return Object.values(spec.recruitment).flatMap((pool) => [
    pool.logR0,
    pool.steepness,
    pool.alpha,
    pool.logAlpha,
    pool.power,
    pool.mortalityRelief,
    pool.breakpoint,
    pool.floor,
    pool.logSlope,
    pool.logSaturation,
  ]);
}

/** The first of the years whose biology is that of the parents of a year's recruits. */
function parentsYear({ spec, layout, variation }: Scope, year: number): number {
  const lag = spec.spawning.cohortYear === 'spawning' ? 0 : layout.cohorts[0].yearsToRecruit;
  const biology = variation([spec.stocks], Math.max(spec.years.first, year - lag));
  return layout.years.find((other) => variation([spec.stocks], other) === biology) ?? year - lag;
}

/** The curves of a year. Without one, the virgin curves: those of the base values. */
export function curvesOf(scope: Scope, year?: number): Curves {
  const parts = scope.once([curveNumbers], () => [curveNumbers(scope)]);
  const { years, spawning } = scope.spec;
  const variation = scope.variation(parts, year ?? years.first);
  const varies = year !== undefined && variation !== ';';
  let biologyYear = varies && spawning.rescalesCurves ? Math.max(years.first, year) : years.first;
  while (biologyYear > years.first && scope.variation(parts, biologyYear - 1) === variation) biologyYear--;
  if (spawning.curveFollowsBiology && year !== undefined) biologyYear = parentsYear(scope, year);
  return scope.once([curvesOf, varies && variation, biologyYear], () =>
    scaledCurves(scope, virginYear(scope, biologyYear).perRecruit, varies ? year : undefined),
  );
}
