import { blend, pick } from '../../numerics/tensor-algebra.js';
import type { Pool } from '../../spec/recruitment.js';
import {
  add,
  broadcastTo,
  complement,
  constant,
  div,
  exp,
  log,
  maximum,
  minimum,
  mul,
  neg,
  pow,
  stack,
  sub,
  whereGreater,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { numberAt, optionalAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';

/**
 * The curves of Porch's eq. 9 as one formula, by [pool]. With φ as spawn over its unfished level,
 *
 *     R / R0 = φ · e^(γ(1 − φᵖ)) / (β + (1 − β)·φᵖ)
 *
 * Beverton-Holt has β = 1/α and γ = 0, Ricker has β = 1 and γ = log α, and constant recruitment has both 0. Their
 * power p is 1. With any other, the first is Shepherd's curve and the second the survival curve.
 */
export interface CurveShape {
  beta: Tensor;
  /** Left out if it is 0 in every pool. */
  gamma?: Tensor;
  /** Left out if it is 1 in every pool. */
  power?: Tensor;
  /** The largest φ that counts. Left out if no pool has a cap. */
  cap?: Tensor;
}

/** Stock-recruit curves with their scale. */
export interface Curves extends CurveShape {
  /** Unfished recruits of each [spawning, pool]. Those of the peak season are R0. */
  recruits: Tensor;
  /** R0, [pool]. */
  peakRecruits: Tensor;
  /** S0: unfished spawn in the peak season, [pool]. */
  spawn: Tensor;
}

/** Keeps 0 / 0 out of a curve whose steepness is 1. */
const tiny = 1e-30;

function logAlphaOf(scope: Scope, pool: Pool, year?: number): Operand {
  if (pool.steepness !== undefined) return mul(1.25, log(mul(5, numberAt(scope, pool.steepness, year))));
  return optionalAt(scope, pool.logAlpha, year) ?? log(numberAt(scope, pool.alpha ?? NaN, year));
}

/** Whether the curve falls by γ, and not by β. */
function isExponential({ curve }: Pool): boolean {
  return curve === 'ricker' || curve === 'survival';
}

function betaOf(scope: Scope, pool: Pool, year?: number): Operand {
  if (pool.curve === 'constant' || isExponential(pool)) return Number(isExponential(pool));
  const steepness = optionalAt(scope, pool.steepness, year);
  if (steepness === undefined) return exp(neg(logAlphaOf(scope, pool, year)));
  if (pool.power === undefined) return div(complement(steepness), mul(4, steepness));
  // Shepherd's R / R0 at φ = 0.2 can reach 0.2^(1 − p). Steepness spans that range as it goes from 0.2 to 1.
  const atFifth = pow(0.2, numberAt(scope, pool.power, year));
  const rise = mul(sub(steepness, 0.2), complement(atFifth));
  return div(mul(atFifth, complement(steepness)), add(mul(0.8, atFifth), rise));
}

/**
 * The shape of each pool's curve in a year, or at its base values. Steepness becomes α by eq. 10. The survival curve
 * needs S0 / R0, [pool], whose logarithm is the mortality from birth to recruitment in an unfished stock.
 */
export function curveShape(scope: Scope, spawnPerRecruit: Tensor, year?: number): CurveShape {
  const pools = Object.values(scope.spec.recruitment);
  function gammaOf(pool: Pool, place: number): Operand {
    if (pool.mortalityRelief === undefined) return pool.curve === 'ricker' ? logAlphaOf(scope, pool, year) : 0;
    return mul(numberAt(scope, pool.mortalityRelief, year), log(pick(spawnPerRecruit, place)));
  }
  const hasPower = pools.some(({ power }) => power !== undefined);
  return {
    beta: stack(pools.map((pool) => betaOf(scope, pool, year))),
    gamma: pools.some(isExponential) ? stack(pools.map(gammaOf)) : undefined,
    power: hasPower ? stack(pools.map(({ power = 1 }) => numberAt(scope, power, year))) : undefined,
    cap: pools.some((pool) => pool.capSpawn)
      ? constant(pools.map((pool) => (pool.capSpawn ? 1 : 1 / tiny)))
      : undefined,
  };
}

/** R0 of each [pool] in a year, or at its base value. */
export function unfishedRecruits(scope: Scope, year?: number): Tensor {
  return exp(stack(Object.values(scope.spec.recruitment).map((pool) => numberAt(scope, pool.logR0, year))));
}

/** φᵖ */
function densityOf({ power }: CurveShape, depletion: Tensor): Tensor {
  return power ? pow(add(depletion, tiny), power) : depletion;
}

function denominator({ beta }: CurveShape, density: Tensor): Tensor {
  return add(add(beta, tiny), mul(complement(beta), density));
}

/** R / R0 at φ, [..., pool]. */
export function relativeRecruits(shape: CurveShape, spawnOverUnfished: Tensor): Tensor {
  const depletion = shape.cap ? minimum(spawnOverUnfished, shape.cap) : spawnOverUnfished;
  const density = densityOf(shape, depletion);
  const saturating = div(depletion, denominator(shape, density));
  return shape.gamma ? mul(saturating, exp(mul(shape.gamma, complement(density)))) : saturating;
}

/** Median recruits, [..., pool], from spawn (Porch, eq. 9). */
export function medianRecruits(curves: Curves, spawn: Tensor): Tensor {
  return mul(curves.peakRecruits, relativeRecruits(curves, div(spawn, curves.spawn)));
}

/** The logarithm of `relativeRecruits`, and its slope against log φ. */
export function logRecruits(shape: CurveShape, spawnOverUnfished: Tensor): { value: Tensor; elasticity: Tensor } {
  const { beta, gamma = 0, power, cap } = shape;
  const depletion = cap ? minimum(spawnOverUnfished, cap) : spawnOverUnfished;
  const density = densityOf(shape, depletion);
  const below = denominator(shape, density);
  const atPowerOne = sub(div(add(beta, tiny), below), mul(gamma, density));
  const elasticity = power ? complement(mul(power, complement(atPowerOne))) : atPowerOne;
  return {
    value: add(log(div(depletion, below)), mul(gamma, complement(density))),
    elasticity: cap ? whereGreater(spawnOverUnfished, cap, 0, elasticity) : elasticity,
  };
}

/** R / R0 in equilibrium, for a pool that renews itself alone at a spawning potential ratio. 0 past collapse. */
export function sustainedRecruits({ spec }: Scope, shape: CurveShape, ratio: Tensor): Tensor {
  const { beta, gamma = constant(0), power, cap } = shape;
  const isRicker = Object.values(spec.recruitment).map(isExponential);
  const spr = add(ratio, tiny);
  const ricker = add(1, div(log(spr), blend(isRicker, gamma, 1)));
  const bevertonHolt = div(sub(spr, beta), blend(isRicker, 1, complement(beta)));
  const density = blend(isRicker, ricker, bevertonHolt);
  const depletion = power ? whereGreater(density, 0, pow(density, div(1, power)), 0) : density;
  const uncapped = maximum(0, div(depletion, spr));
  return broadcastTo(cap ? whereGreater(spr, cap, 1, uncapped) : uncapped, ratio.shape);
}
