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
  meanDecay,
  mul,
  neg,
  reshape,
  slice,
  sub,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import type { Curves } from '../equilibrium/unfished.js';
import type { Cohort } from '../parameters/layout.js';
import { mortalityFrom, type Mortality } from '../mortality.js';
import type { Scope } from '../parameters/scope.js';
import { entryAge } from './settlement.js';
import { meanAlive, mortalityUntil, withYoung, type Crowding } from './crowding.js';
import { competition, poolsOfStocks, stagesOf, tiny, young, youngAges } from '../equilibrium/compensation-stages.js';

/** Where a cohort's recruits came from. */
export interface YearClass {
  curves: Curves;
  /** [pool]. Left out where recruits do not depend on spawn: they are then as crowded as an unfished cohort. */
  spawn?: Tensor;
  /** The factor e^ε by which a deviation has multiplied them, [pool]. */
  deviation?: Tensor;
}

/**
 * The fish of one moment. `pressure` is how hard one more recruit presses on its cohort: (1 − 1/α) / R0 under
 * Beverton-Holt. It is set when the cohort settles, [stock, cohort, habitat, young age].
 */
export interface Crowd {
  numbers: Tensor;
  pressure: Tensor;
}

/** The pressure of a population without fish, or nothing in a model without compensation. */
export function noPressure(scope: Scope): Tensor | undefined {
  return youngAges(scope) > 0 ? zeros([...scope.layout.shape.slice(0, 3), youngAges(scope)]) : undefined;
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
function shareToCome(scope: Scope, cohort: Cohort): Tensor {
  return scope.once([shareToCome, cohort], () => {
    const { cohorts, pools, poolOfStock } = scope.layout;
    const byStock = reshape(slice(stagesOf(scope)[0].remaining, 3, 0, 1), [poolOfStock.length, cohorts.length]);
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
 * `survivors` are those of them that would outlive compensation if none were fished. All are by [pool].
 */
export function settlersOf(
  scope: Scope,
  cohort: Cohort,
  { recruits, yearClass }: { recruits: Tensor; yearClass?: YearClass },
): { settlers: Tensor; survivors: Tensor; pressure: Tensor } {
  if (!yearClass) throw new Error('A model with compensation needs drivers that give `yearClass`.');
  const pools = Object.values(scope.spec.recruitment);
  const { curves, spawn = curves.spawn, deviation = 1 } = yearClass;
  const share = shareToCome(scope, cohort);
  const depletion = div(spawn, curves.spawn);
  const saturation = mul(complement(curves.beta), depletion);
  const overcompensation = mul(curves.gamma ?? 0, depletion);
  const beforeSettling = add(add(curves.beta, tiny), mul(complement(share), saturation));
  const raised = add(1, div(mul(share, saturation), beforeSettling));
  const settlers = mul(recruits, mul(raised, exp(mul(share, overcompensation))));

  const isDamped = pools.map((pool) => pool.compensation?.deviationsAct === 'before');
  const load = mul(add(div(saturation, beforeSettling), overcompensation), blend(isDamped, deviation, 1));
  const ricker = constant(pools.map((pool) => Number(pool.curve === 'ricker')));
  return {
    settlers,
    survivors: mul(settlers, outliving(mul(share, load), ricker)),
    pressure: div(load, add(settlers, tiny)),
  };
}

/** Adds the pressure, [pool], on a cohort that has just settled. */
export function withCohort(scope: Scope, pressure: Tensor, entry: { cohort: Cohort; pressure: Tensor }): Tensor {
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
function loadOf(scope: Scope, { numbers, pressure }: Crowd, season: number): Tensor {
  return div(mul(pressure, competition(scope).among(young(scope, numbers))), stagesOf(scope)[season].competitors);
}

/** The numbers that would be left if all compensation to come had acted. Only these spawn, so S0 keeps its value. */
export function lastingNumbers(scope: Scope, crowd: Crowd, season: number): Tensor {
  const toCome = mul(loadOf(scope, crowd, season), stagesOf(scope)[season].remaining);
  return withYoung(crowd.numbers, mul(young(scope, crowd.numbers), outliving(toCome, isRicker(scope))));
}

/** A season's compensation, ready to act with a density-independent mortality, [stock, cohort, habitat, age]. */
export interface SeasonCompensation {
  mortality(independent: Tensor): Mortality;
  /** The season's mean numbers over those at its start. */
  meanAlive(independent: Tensor): Tensor;
  /** At the start of the next season. */
  nextPressure(): Tensor;
}

export function compensationIn(scope: Scope, crowd: Crowd, season: number): SeasonCompensation {
  const { share, meanCompetitors } = stagesOf(scope)[season];
  const ricker = mul(loadOf(scope, crowd, season), mul(share, isRicker(scope)));
  const perPressure = scope.once([compensationIn, season], () =>
    div(mul(share, complement(isRicker(scope))), meanCompetitors),
  );
  const crowdingWith = (independent: Tensor): Crowding => ({
    numbers: young(scope, crowd.numbers),
    steady: add(young(scope, independent), ricker),
    coefficient: mul(crowd.pressure, perPressure),
    competition: competition(scope),
  });
  return {
    mortality(independent) {
      const crowding = crowdingWith(independent);
      const total = withYoung(independent, mortalityUntil(crowding, 1));
      return { ...mortalityFrom(total), compensatory: sub(total, independent), crowding };
    },
    meanAlive(independent) {
      const everywhere = broadcastTo(independent, scope.layout.shape);
      return withYoung(meanDecay(everywhere), meanAlive(crowdingWith(everywhere)));
    },
    nextPressure() {
      // Those that a Ricker term has killed still count, so that its seasons add up to one Ricker stage.
      const pressure = mul(crowd.pressure, exp(ricker));
      if (season < scope.layout.durations.length - 1) return pressure;
      const newborn = broadcastTo(0, [...pressure.shape.slice(0, 3), 1]);
      return young(scope, concat([newborn, pressure], 3));
    },
  };
}
