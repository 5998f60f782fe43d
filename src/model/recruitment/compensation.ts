import { blend, pick, tabulate } from '../../numerics/tensor-algebra.js';
import {
  add,
  broadcastTo,
  complement,
  concat,
  constant,
  div,
  exp,
  gather,
  mul,
  neg,
  reshape,
  slice,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { Cohort } from '../parameters/layout.js';
import type { Scope } from '../parameters/scope.js';
import { competition, poolsOfStocks, tiny, young, youngAges } from './competition.js';
import { withYoung, type Crowding } from './crowding.js';
import type { Recruits } from './recruits.js';
import { entryAge } from './settlement.js';

/** One season of compensation. Its tensors broadcast to [stock, cohort, habitat, young age]. */
export interface Stage {
  /** The share of the curve's compensation that acts in this season. */
  share: Tensor;
  /** The share that is still to act at its start. */
  remaining: Tensor;
  /** The competitors that one recruit leaves at its start, under M alone. */
  competitors: Tensor;
  /** Their mean over the season. */
  meanCompetitors: Tensor;
}

/** What a population carries in a model with compensation. */
export interface Compensation {
  /** By season, calibrated to the unfished equilibrium. */
  stages: Stage[];
  /**
   * How hard one more recruit presses on its cohort: (1 − 1/α) / R0 under Beverton-Holt. It is set when the cohort
   * settles, [stock, cohort, habitat, young age].
   */
  pressure: Tensor;
}

/** The fish of one moment. */
export interface Crowd extends Compensation {
  numbers: Tensor;
}

/** 1 for the stocks whose term is Ricker's, and 0 for the others, [stock, 1, 1, 1]. */
function isRicker(scope: Scope): Tensor {
  const flags = poolsOfStocks(scope).map((pool) => Number(pool.curve === 'ricker'));
  return constant(flags, [flags.length, 1, 1, 1]);
}

/** The share that outlives a load x of compensation: e^(−x) where `ricker` is 1, and 1 / (1 + x) where it is 0. */
function outliving(load: Tensor, ricker: Operand): Tensor {
  return div(exp(neg(mul(ricker, load))), add(1, mul(complement(ricker), load)));
}

/** The share of compensation that a cohort of each [pool] has yet to meet when it settles. */
function shareToCome(scope: Scope, stages: Stage[], cohort: Cohort): Tensor {
  return scope.once([shareToCome, stages, cohort], () => {
    const { cohorts, pools, poolOfStock } = scope.layout;
    const byStock = reshape(slice(stages[0].remaining, 3, 0, 1), [poolOfStock.length, cohorts.length]);
    const firstStocks = pools.map((_, pool) => poolOfStock.indexOf(pool));
    return gather(pick(byStock, cohorts.indexOf(cohort), 1), firstStocks);
  });
}

/**
 * Undoes the part of the curve's compensation that is yet to come. With s as that share, and φ, β and γ as in
 * `CurveShape`, the fish that settle for each recruit of the curve number
 *
 *     e^(s·γ·φ) · (β + (1 − β)·φ) / (β + (1 − s)·(1 − β)·φ)
 *
 * `survivors` are those of them that would outlive compensation if none were fished. Both are by [pool].
 */
export function settleCrowded(
  scope: Scope,
  { stages, pressure }: Compensation,
  { cohort, recruits }: { cohort: Cohort; recruits: Recruits },
): { settlers: Tensor; survivors: Tensor; compensation: Compensation } {
  if (!recruits.origin) throw new Error('A model with compensation needs the `origin` of its recruits.');
  const pools = Object.values(scope.spec.recruitment);
  const { curves, spawn, deviation = 1 } = recruits.origin;
  const share = shareToCome(scope, stages, cohort);
  const depletion = div(spawn, curves.spawn);
  const saturation = mul(complement(curves.beta), depletion);
  const overcompensation = mul(curves.gamma ?? 0, depletion);
  const beforeSettling = add(add(curves.beta, tiny), mul(complement(share), saturation));
  const raised = add(1, div(mul(share, saturation), beforeSettling));
  const settlers = mul(recruits.numbers, mul(raised, exp(mul(share, overcompensation))));

  const isDamped = pools.map((pool) => pool.compensation?.deviationsAct === 'before');
  const load = mul(add(div(saturation, beforeSettling), overcompensation), blend(isDamped, deviation, 1));
  const ricker = constant(pools.map((pool) => Number(pool.curve === 'ricker')));
  return {
    settlers,
    survivors: mul(settlers, outliving(mul(share, load), ricker)),
    compensation: {
      stages,
      pressure: withCohort(scope, pressure, { cohort, pressure: div(load, add(settlers, tiny)) }),
    },
  };
}

/** Adds the pressure, [pool], on a cohort that has just settled. */
function withCohort(scope: Scope, pressure: Tensor, entry: { cohort: Cohort; pressure: Tensor }): Tensor {
  const { cohorts, poolOfStock } = scope.layout;
  const cell = scope.once([withCohort, entry.cohort], () =>
    tabulate(
      [cohorts.length, 1, youngAges(scope)],
      (place, _, age) => cohorts[place] === entry.cohort && age === entryAge(scope, entry.cohort),
    ),
  );
  return add(pressure, mul(reshape(gather(entry.pressure, poolOfStock), [-1, 1, 1, 1]), cell));
}

/** Pressure times the density of competitors, counted in recruits. */
function loadOf(scope: Scope, { numbers, pressure, stages }: Crowd, season: number): Tensor {
  return div(mul(pressure, competition(scope).among(young(scope, numbers))), stages[season].competitors);
}

/** The numbers that would be left if all compensation to come had acted. Only these spawn, so S0 keeps its value. */
export function lastingNumbers(scope: Scope, crowd: Crowd, season: number): Tensor {
  const toCome = mul(loadOf(scope, crowd, season), crowd.stages[season].remaining);
  return withYoung(crowd.numbers, mul(young(scope, crowd.numbers), outliving(toCome, isRicker(scope))));
}

/** The mortality that a Ricker term adds in a season. */
function overcompensationOf(scope: Scope, crowd: Crowd, season: number): Tensor {
  return mul(loadOf(scope, crowd, season), mul(crowd.stages[season].share, isRicker(scope)));
}

/** How crowded the young are in a season. */
export function crowdingOf(scope: Scope, crowd: Crowd, season: number): Crowding {
  const stage = crowd.stages[season];
  const perPressure = scope.once([crowdingOf, stage], () =>
    div(mul(stage.share, complement(isRicker(scope))), stage.meanCompetitors),
  );
  return {
    numbers: young(scope, crowd.numbers),
    overcompensation: overcompensationOf(scope, crowd, season),
    coefficient: mul(crowd.pressure, perPressure),
    competition: competition(scope),
  };
}

/** At the start of the next season. Those that a Ricker term has killed still count, so that its seasons add up to one stage. */
export function nextCompensation(scope: Scope, crowd: Crowd, season: number): Compensation {
  const { stages } = crowd;
  const pressure = mul(crowd.pressure, exp(overcompensationOf(scope, crowd, season)));
  if (season < stages.length - 1) return { stages, pressure };
  const newborn = broadcastTo(0, [...pressure.shape.slice(0, 3), 1]);
  return { stages, pressure: young(scope, concat([newborn, pressure], 3)) };
}
