import { blend, pick } from '../../numerics/tensor-algebra.js';
import type { ModelNumber } from '../../spec/number.js';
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
  sum,
  whereGreater,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { heldBy, numberAt, optionalAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { hockeyStick, rickerPower, type LevellingCurve } from './levelling-curves.js';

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
  /** By pool, any curve that takes the formula's place. Left out if no pool has one. */
  levelling?: (LevellingCurve | undefined)[];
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

/** Rounding moves the unfished recruits of a curve with this little compensation by as small a share. */
const leastCompensation = 1e-8;

/**
 * A log α, raised off 0 with its slope kept, as β is lowered off 1. At 0, a steepness of 0.2, an unfished stock of any size would
 * replace itself. So the curve takes its limit from above: R0 without fishing, and no recruits with any.
 */
function compensating(strength: Operand): Tensor {
  return whereGreater(strength, leastCompensation, strength, add(strength, leastCompensation));
}

function logAlphaOf(scope: Scope, pool: Pool, year?: number): Operand {
  if (pool.steepness !== undefined) {
    const atFifth = log(mul(5, numberAt(scope, pool.steepness, year)));
    if (pool.curve !== 'ricker-power') return mul(1.25, atFifth);
    return div(atFifth, pow(0.8, numberAt(scope, pool.power ?? 1, year)));
  }
  return optionalAt(scope, pool.logAlpha, year) ?? log(numberAt(scope, pool.alpha ?? NaN, year));
}

/** Whether the curve falls by γ, and not by β. */
function isExponential({ curve }: Pool): boolean {
  return curve === 'ricker' || curve === 'survival';
}

function levellingOf(scope: Scope, pool: Pool, year?: number): LevellingCurve | undefined {
  const { curve, breakpoint = NaN, floor = 0, power = NaN } = pool;
  if (curve === 'hockey-stick') return hockeyStick(numberAt(scope, breakpoint, year), numberAt(scope, floor, year));
  return curve === 'ricker-power'
    ? rickerPower(compensating(logAlphaOf(scope, pool, year)), numberAt(scope, power, year))
    : undefined;
}

/** The formula's values, [..., pool], with those of any pool that has a levelling curve in their place. */
function withLevelling({ levelling = [] }: CurveShape, formula: Tensor, of: (curve: LevellingCurve) => Tensor): Tensor {
  return levelling.reduce((values, curve, pool) => {
    const isOwn = levelling.map((_, other) => other === pool);
    return curve ? whereGreater(constant(isOwn.map(Number)), 0, of(curve), values) : values;
  }, formula);
}

function betaOf(scope: Scope, pool: Pool, year?: number): Operand {
  if (['constant', 'hockey-stick', 'ricker-power'].includes(pool.curve) || isExponential(pool))
    return Number(isExponential(pool));
  const beta = saturatingBeta(scope, pool, year);
  return whereGreater(1 - leastCompensation, beta, beta, sub(beta, leastCompensation));
}

function saturatingBeta(scope: Scope, pool: Pool, year?: number): Operand {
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
 * and a `logSlope` need S0 / R0, [pool], whose logarithm is the mortality from birth to recruitment in an unfished stock.
 */
export function curveShape(scope: Scope, spawnPerRecruit: Tensor, year?: number): CurveShape {
  const pools = Object.values(scope.spec.recruitment);
  function gammaOf(pool: Pool, place: number): Operand {
    if (pool.mortalityRelief === undefined)
      return pool.curve === 'ricker' ? compensating(logAlphaOf(scope, pool, year)) : 0;
    return compensating(mul(numberAt(scope, pool.mortalityRelief, year), log(pick(spawnPerRecruit, place))));
  }
  const hasPower = pools.some(({ power }) => power !== undefined);
  const fromSlope = (logSlope: ModelNumber, place: number): Tensor =>
    div(exp(neg(numberAt(scope, logSlope, year))), pick(spawnPerRecruit, place));
  const levelling = pools.map((pool) => levellingOf(scope, pool, year));
  return {
    levelling: levelling.some(Boolean) ? levelling : undefined,
    beta: stack(
      pools.map((pool, place) =>
        pool.logSlope === undefined ? betaOf(scope, pool, year) : fromSlope(pool.logSlope, place),
      ),
    ),
    gamma: pools.some(isExponential) ? stack(pools.map(gammaOf)) : undefined,
    power: hasPower ? stack(pools.map(({ power = 1 }) => numberAt(scope, power, year))) : undefined,
    cap: pools.some((pool) => pool.capSpawn)
      ? constant(pools.map((pool) => (pool.capSpawn ? 1 : 1 / tiny)))
      : undefined,
  };
}

/**
 * R0 of each [pool] in a year, or at its base value. For R = a·S / (1 + b·S) it is (a − R0 / S0) / b, and for a random
 * walk that sets its own level it is the geometric mean of the fitted years.
 */
export function unfishedRecruits(scope: Scope, spawnPerRecruit: () => Tensor, year?: number): Tensor {
  const logs = Object.values(scope.spec.recruitment).map(({ logR0, logSlope = NaN, logSaturation = NaN }, pool) => {
    if (logR0 !== undefined) return numberAt(scope, logR0, year);
    if (Number.isNaN(logSlope)) {
      const logRecruits = heldBy(scope, scope.registry.periods[pool][0]);
      return div(sum(logRecruits), logRecruits.shape[0]);
    }
    const surplus = sub(exp(numberAt(scope, logSlope, year)), div(1, pick(spawnPerRecruit(), pool)));
    return sub(log(surplus), numberAt(scope, logSaturation, year));
  });
  return exp(stack(logs));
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
  const formula = shape.gamma ? mul(saturating, exp(mul(shape.gamma, complement(density)))) : saturating;
  return withLevelling(shape, formula, (curve) => curve.relative(spawnOverUnfished));
}

/** The curves with the recruits at every spawning output times a factor, [pool]. */
export function scaledBy(curves: Curves, factor: Operand): Curves {
  return { ...curves, recruits: mul(curves.recruits, factor), peakRecruits: mul(curves.peakRecruits, factor) };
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
  const value = add(log(div(depletion, below)), mul(gamma, complement(density)));
  const capped = cap ? whereGreater(spawnOverUnfished, cap, 0, elasticity) : elasticity;
  return {
    value: withLevelling(shape, value, (curve) => log(add(curve.relative(spawnOverUnfished), tiny))),
    elasticity: withLevelling(shape, capped, (curve) => curve.elasticity(spawnOverUnfished)),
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
  const formula = broadcastTo(cap ? whereGreater(spr, cap, 1, uncapped) : uncapped, ratio.shape);
  return withLevelling(shape, formula, (curve) => curve.sustained(spr));
}
