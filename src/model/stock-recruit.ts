import { blend } from '../numerics/tensor-algebra.js';
import type { Pool } from '../spec/recruitment.js';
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
  stack,
  sub,
  whereGreater,
  type Operand,
  type Tensor,
} from '../tensor/index.js';
import { numberAt, optionalAt } from './parameters/numbers.js';
import type { Scope } from './scope.js';

/**
 * The curves of Porch's eq. 9 as one formula, by [pool]. With φ as spawn over its unfished level,
 *
 *     R / R0 = φ · e^(γ(1 − φ)) / (β + (1 − β)·φ)
 *
 * Beverton-Holt has β = 1/α and γ = 0, Ricker has β = 1 and γ = log α, and constant recruitment has both 0.
 */
export interface CurveShape {
  beta: Tensor;
  /** Left out if no pool has a Ricker curve. */
  gamma?: Tensor;
  /** The largest φ that counts. Left out if no pool has a cap. */
  cap?: Tensor;
}

/** Keeps 0 / 0 out of a curve whose steepness is 1. */
const tiny = 1e-30;

function logAlphaOf(scope: Scope, pool: Pool, year?: number): Operand {
  if (pool.steepness !== undefined) return mul(1.25, log(mul(5, numberAt(scope, pool.steepness, year))));
  return optionalAt(scope, pool.logAlpha, year) ?? log(numberAt(scope, pool.alpha ?? NaN, year));
}

function betaOf(scope: Scope, pool: Pool, year?: number): Operand {
  if (pool.curve !== 'beverton-holt') return pool.curve === 'ricker' ? 1 : 0;
  const steepness = optionalAt(scope, pool.steepness, year);
  return steepness === undefined
    ? exp(neg(logAlphaOf(scope, pool, year)))
    : div(complement(steepness), mul(4, steepness));
}

/** The shape of each pool's curve in a year, or at its base values. Steepness becomes α by eq. 10. */
export function curveShape(scope: Scope, year?: number): CurveShape {
  const pools = Object.values(scope.spec.recruitment);
  const gammas = pools.map((pool) => (pool.curve === 'ricker' ? logAlphaOf(scope, pool, year) : 0));
  return {
    beta: stack(pools.map((pool) => betaOf(scope, pool, year))),
    gamma: pools.some((pool) => pool.curve === 'ricker') ? stack(gammas) : undefined,
    cap: pools.some((pool) => pool.capSpawn)
      ? constant(pools.map((pool) => (pool.capSpawn ? 1 : 1 / tiny)))
      : undefined,
  };
}

/** R0 of each [pool] in a year, or at its base value. */
export function unfishedRecruits(scope: Scope, year?: number): Tensor {
  return exp(stack(Object.values(scope.spec.recruitment).map((pool) => numberAt(scope, pool.logR0, year))));
}

function denominator({ beta }: CurveShape, depletion: Tensor): Tensor {
  return add(add(beta, tiny), mul(complement(beta), depletion));
}

/** R / R0 at φ, [..., pool]. */
export function relativeRecruits(shape: CurveShape, spawnOverUnfished: Tensor): Tensor {
  const depletion = shape.cap ? minimum(spawnOverUnfished, shape.cap) : spawnOverUnfished;
  const saturating = div(depletion, denominator(shape, depletion));
  return shape.gamma ? mul(saturating, exp(mul(shape.gamma, complement(depletion)))) : saturating;
}

/** The logarithm of `relativeRecruits`, and its slope against log φ. */
export function logRecruits(shape: CurveShape, spawnOverUnfished: Tensor): { value: Tensor; elasticity: Tensor } {
  const { beta, gamma = 0, cap } = shape;
  const depletion = cap ? minimum(spawnOverUnfished, cap) : spawnOverUnfished;
  const below = denominator(shape, depletion);
  const elasticity = sub(div(add(beta, tiny), below), mul(gamma, depletion));
  return {
    value: add(log(div(depletion, below)), mul(gamma, complement(depletion))),
    elasticity: cap ? whereGreater(spawnOverUnfished, cap, 0, elasticity) : elasticity,
  };
}

/** R / R0 in equilibrium, for a pool that renews itself alone at a spawning potential ratio. 0 past collapse. */
export function sustainedRecruits({ spec }: Scope, shape: CurveShape, ratio: Tensor): Tensor {
  const { beta, gamma = constant(0), cap } = shape;
  const isRicker = Object.values(spec.recruitment).map((pool) => pool.curve === 'ricker');
  const spr = add(ratio, tiny);
  const ricker = add(1, div(log(spr), blend(isRicker, gamma, 1)));
  const bevertonHolt = div(sub(spr, beta), blend(isRicker, 1, complement(beta)));
  const uncapped = maximum(0, div(blend(isRicker, ricker, bevertonHolt), spr));
  return broadcastTo(cap ? whereGreater(spr, cap, 1, uncapped) : uncapped, ratio.shape);
}
