import { identity, pick, solveSmall } from '../../numerics/tensor-algebra.js';
import {
  abs,
  add,
  broadcastTo,
  contract,
  div,
  exp,
  gather,
  log,
  maximum,
  minimum,
  mul,
  reshape,
  sub,
  sum,
  unstack,
  whereGreater,
  type Tensor,
} from '../../tensor/index.js';
import { conditionsOf, steadyConditions } from '../conditions.js';
import { yearMortality } from '../mortality.js';
import { perRecruit, type PerRecruit, type SteadyYear } from './per-recruit.js';
import type { Scope } from '../parameters/scope.js';
import { steadySpawn, stepYear, type Population, type SeasonRecord } from '../season.js';
import {
  curveShape,
  logRecruits,
  relativeRecruits,
  sustainedRecruits,
  unfishedRecruits,
  type CurveShape,
} from '../recruitment/stock-recruit.js';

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
  const peakRecruits = unfishedRecruits(scope, year);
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
    pool.power,
    pool.mortalityRelief,
  ]);
  const { years, spawning } = scope.spec;
  const variation = scope.variation(parts, year ?? years.first);
  const varies = year !== undefined && /[^;]/.test(variation);
  let biologyYear = varies && spawning.rescalesCurves ? Math.max(years.first, year) : years.first;
  while (biologyYear > years.first && scope.variation(parts, biologyYear - 1) === variation) biologyYear--;
  return scope.once([curvesOf, varies && variation, biologyYear], () =>
    scaledCurves(scope, virginYear(scope, biologyYear).perRecruit, varies ? year : undefined),
  );
}

const renewalSteps = 30;

/** About the most that the logarithm of recruits moves in one step. */
const longestStep = 3;

/** Recruits under this fraction of R0 have collapsed. */
const collapsed = 1e-12;

/**
 * R / R0 of sources, [spawning, pool], that renew each other. Newton's method works on log R, where no recruits are not
 * a solution to be drawn to, and where the Jacobian is I − elasticity × each source's share of the spawn. A ridge in
 * proportion to the residual shortens the steps far from a solution, so that a collapsing source sinks steadily.
 */
function coupledRecruits(curves: Curves, renewal: Tensor, start: Tensor): Tensor {
  const [size] = renewal.shape;
  let logRelative = log(reshape(start, [size]));
  for (let round = 0; round < renewalSteps; round++) {
    const contributions = mul(renewal, exp(logRelative));
    const depletion = add(sum(contributions, 1, true), 1e-100);
    const { value, elasticity } = logRecruits(curves, reshape(depletion, start.shape));
    const excess = sub(logRelative, reshape(value, [size]));
    const diagonal = mul(identity(size), add(1 + 1e-12, div(abs(excess), longestStep)));
    const jacobian = sub(diagonal, mul(reshape(elasticity, [size, 1]), div(contributions, depletion)));
    const change = pick(solveSmall(reshape(jacobian, [1, size, size]), reshape(excess, [1, size])), 0);
    logRelative = sub(logRelative, maximum(minimum(change, longestStep), -longestStep));
  }
  const relative = reshape(exp(logRelative), start.shape);
  return whereGreater(relative, collapsed, relative, 0);
}

/** The recruits of each [spawning, pool] that replace themselves. 0 where a pool collapses. */
export function equilibriumRecruits(scope: Scope, fished: PerRecruit, curves: Curves): Tensor {
  const shape = curves.recruits.shape;
  const size = shape[0] * shape[1];
  const flat = (values: Tensor): Tensor => reshape(broadcastTo(values, shape), [size]);
  // φ of each source from R/R0 of each source.
  const renewal = div(mul(fished.spawn, flat(curves.peakRecruits)), reshape(flat(curves.spawn), [size, 1]));
  const alone = sustainedRecruits(scope, curves, reshape(sum(renewal, 1), shape));
  const byHabitat = Object.values(scope.spec.recruitment).some((pool) => pool.spawningHabitat !== undefined);
  const isCoupled = shape[0] > 1 || (byHabitat && shape[1] > 1);
  return mul(isCoupled ? coupledRecruits(curves, renewal, maximum(alone, 0.1)) : alone, curves.peakRecruits);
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
export function steadySeasons(
  scope: Scope,
  { conditions, mortality }: SteadyYear,
  { population, recruits }: { population: Population; recruits: Tensor },
): SeasonRecord[] {
  const bySpawning = unstack(recruits);
  const steadyRecruits = ({ spawning }: { spawning: number }): Tensor => bySpawning[spawning];
  return stepYear(scope, population, {
    conditions: steadyConditions(conditions),
    drivers: { mortality: (season) => mortality[season], recruits: steadyRecruits, steadyRecruits },
  }).records;
}
