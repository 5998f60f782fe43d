import { blend, pick } from '../../numerics/tensor-algebra.js';
import { isModelNumber } from '../../spec/number.js';
import {
  broadcastTo,
  div,
  gather,
  mul,
  reshape,
  square,
  stack,
  sub,
  transpose,
  zeros,
  type Operand,
  type Tensor,
} from '../../tensor/index.js';
import { conditionsOf } from '../conditions.js';
import type { Renewal } from '../equilibrium/compensated.js';
import { equilibriumAt, renewalOf } from '../equilibrium/equilibrium.js';
import { perRecruit } from '../equilibrium/per-recruit.js';
import { steadyPoolSpawn } from '../equilibrium/steady-population.js';
import { curvesOf, virginYear } from '../equilibrium/unfished.js';
import { yearMortality } from '../mortality.js';
import type { Fishery } from '../parameters/fisheries.js';
import { numberAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { young } from '../recruitment/competition.js';
import type { Population } from '../season.js';
import { givenRates } from './given-f.js';
import { cohortYear, departures, prehistoricPools, prehistoricRecruits, regimeMultipliers } from './recruits.js';
import { stackedRates, stackYears, type StackedYears } from './stacked-years.js';

/** Where the first year starts, and the steady recruits before it. */
export interface InitialState extends Renewal {
  population: Population;
  /** A year of that equilibrium, without deviations. */
  equilibrium(): StackedYears;
}

function initialRate(scope: Scope, fishery: Fishery, season: number): Operand {
  if (scope.spec.initial.fishing === 'first-year') {
    const rates = givenRates(scope, fishery, season);
    if (rates) return pick(rates, 0);
  }
  const { initialF = 0 } = fishery.fleet;
  if (initialF === 0 || !fishery.seasons.includes(season)) return 0;
  return isModelNumber(initialF)
    ? div(numberAt(scope, initialF), fishery.activeDuration)
    : numberAt(scope, initialF.bySeason[season]);
}

/** Multiplies each age by the deviation of the year in which it recruited, where deviations start before the model. */
function withEarlyDeviations(scope: Scope, population: Population): Population {
  const { layout, registry, spec } = scope;
  if (!registry.periods.flat().some(({ from }) => from < spec.years.first)) return population;
  const [stocks, cohorts, , ages] = layout.shape;
  const years = layout.cohorts.flatMap((cohort) =>
    layout.calendarAges.map((age) => cohortYear(scope, cohort, spec.years.first - age + cohort.yearsToRecruit)),
  );
  const byStock = gather(transpose(departures(scope, years), [1, 0]), layout.poolOfStock);
  const factors = reshape(byStock, [stocks, cohorts, 1, ages]);
  const { numbers, compensation } = population;
  return {
    ...population,
    numbers: mul(numbers, factors),
    compensation: compensation && { ...compensation, pressure: div(compensation.pressure, young(scope, factors)) },
  };
}

export function initialState(scope: Scope): InitialState {
  const { spec, layout, fisheries } = scope;
  const year = spec.years.first - 1;
  const virgin = virginYear(scope);
  const rateRows = layout.durations.map((_, season) => fisheries.map((fishery) => initialRate(scope, fishery, season)));
  const isFished = rateRows.flat().some((rate) => rate !== 0);
  const rates = isFished ? stack(rateRows.map((row) => stack(row))) : undefined;
  const { conditions } = virgin;
  const steadyYear = rates ? { conditions, mortality: yearMortality(scope, conditions, rates) } : virgin;
  const unit = rates ? perRecruit(scope, steadyYear) : virgin.perRecruit;

  const curves = curvesOf(scope, year);
  const median =
    rates && spec.initial.recruits === 'equilibrium'
      ? renewalOf(scope, steadyYear, { curves, unit })
      : { recruits: curves.recruits, spawn: steadyPoolSpawn(virgin.perRecruit, curves.recruits) };
  const renewal = {
    curves,
    recruits: mul(
      blend(prehistoricPools(scope, year), prehistoricRecruits(scope), median.recruits),
      regimeMultipliers(scope, [year]),
    ),
    spawn: broadcastTo(blend(prehistoricPools(scope, year), curves.spawn, median.spawn), median.spawn.shape),
  };
  const steady = equilibriumAt(scope, steadyYear, { unit, renewal });
  const isFree = scope.registry.states.some(({ grid }) => !grid);
  return {
    ...renewal,
    population: isFree
      ? { ...steady.population, numbers: zeros(layout.shape) }
      : withEarlyDeviations(scope, steady.population),
    equilibrium: () =>
      scope.once([initialState], () => {
        return stackYears([{ year, conditions, records: steady.records() }], {
          rates: rates ? stackedRates([rates]) : () => zeros([1]),
        });
      }),
  };
}

/**
 * The penalty on a pool's initial regime. It is held as a mean of deviations over the years that a fish of middle age
 * can expect, 1/M − ½ in the last year, and its sd is that of a deviation over this number.
 */
export function initialPenalty(scope: Scope, pool: number): Tensor | undefined {
  const { layout, spec } = scope;
  const { initialPenaltyWeight, logMultiplier, deviations } = spec.recruitment[layout.pools[pool]];
  if (!initialPenaltyWeight || logMultiplier === undefined || !deviations) return undefined;
  const middleAge = layout.cells[0][0].findIndex((cell) => cell.age >= Math.floor(spec.ages.last / 2));
  const [opening] = conditionsOf(scope, spec.years.last);
  const ofStock = pick(opening.naturalMortality(), layout.poolOfStock.indexOf(pool));
  const years = sub(div(1, pick(pick(ofStock, 0), middleAge)), 0.5);
  const shift = numberAt(scope, logMultiplier, spec.years.first - 1);
  return mul(initialPenaltyWeight / 2, square(div(mul(shift, years), numberAt(scope, deviations.sd))));
}
