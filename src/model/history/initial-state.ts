import { blend, pick } from '../../numerics/tensor-algebra.js';
import type { EarlyF } from '../../spec/fleet.js';
import { isModelNumber } from '../../spec/number.js';
import { hasMultiplier, multipliesAfterwards } from '../../spec/structure.js';
import {
  addN,
  broadcastTo,
  div,
  exp,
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
import { yearMortality, type Mortality } from '../mortality.js';
import type { Fishery } from '../parameters/fisheries.js';
import { numberAt } from '../parameters/numbers.js';
import type { Scope } from '../parameters/scope.js';
import { young } from '../recruitment/competition.js';
import { scaledBy } from '../recruitment/stock-recruit.js';
import { atAge } from '../schedules/at-age.js';
import type { Population } from '../season.js';
import { givenRates, meanRate } from './fishing/given-f.js';
import { cohortYear, departures, prehistoricPools, prehistoricRecruits, regimeMultipliers } from './recruits.js';
import { stackedRates, stackYears, type StackedYears } from './stacked-years.js';

/** Where the first year starts, and the steady recruits before it. */
export interface InitialState extends Renewal {
  population: Population;
  /** By season. */
  mortality: Mortality[];
  /** A year of that equilibrium, without deviations. */
  equilibrium(): StackedYears;
}

function earlyRate(scope: Scope, fishery: Fishery, { meanOf, multiplier = 1, total }: EarlyF, season: number): Tensor {
  const meanIn = (one: Fishery, over: EarlyF['meanOf'], when: number): Tensor =>
    meanRate(scope, one, { rates: givenRates(scope, one, when)!, season: when, over });
  const own = mul(meanIn(fishery, meanOf, season), numberAt(scope, multiplier));
  if (total === undefined) return own;
  const sharers = scope.fisheries.flatMap((other) => {
    const { initialF = 0 } = other.fleet;
    if (isModelNumber(initialF) || !('meanOf' in initialF) || initialF.total === undefined) return [];
    return other.seasons.map((when) => mul(meanIn(other, initialF.meanOf, when), scope.layout.durations[when]));
  });
  return div(mul(own, numberAt(scope, total)), addN(sharers));
}

function initialRate(scope: Scope, fishery: Fishery, season: number): Operand {
  if (scope.spec.initial.fishing === 'first-year') {
    const rates = givenRates(scope, fishery, season);
    if (rates) return pick(rates, 0);
  }
  const { initialF = 0 } = fishery.fleet;
  if (initialF === 0 || !fishery.seasons.includes(season)) return 0;
  if (isModelNumber(initialF)) return div(numberAt(scope, initialF), fishery.activeDuration);
  return 'meanOf' in initialF
    ? earlyRate(scope, fishery, initialF, season)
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

function withInitialDeviations(scope: Scope, population: Population): Population {
  const stocks = Object.values(scope.spec.stocks);
  if (!stocks.some(({ initialDeviations }) => initialDeviations)) return population;
  const when = { year: scope.spec.years.first, season: 0 };
  const logs = stack(stocks.map(({ initialDeviations = 0 }) => atAge(scope, initialDeviations, when)));
  return { ...population, numbers: mul(population.numbers, exp(reshape(logs, scope.layout.shape.with(2, 1)))) };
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
  // A multiplier m acts within the curve, so that R = m·f(φR) as in reference points, or else on the recruits that f gives.
  const isSustained = spec.initial.recruits === 'equilibrium';
  const isWithin = Object.values(spec.recruitment).map(
    (pool, place) =>
      isSustained && hasMultiplier(pool) && !multipliesAfterwards(pool) && !prehistoricPools(scope, year)[place],
  );
  const multipliers = regimeMultipliers(scope, [year]);
  const shifted = isWithin.some(Boolean) ? scaledBy(curves, blend(isWithin, pick(multipliers, 0), 1)) : curves;
  const median =
    isSustained && (rates || shifted !== curves)
      ? renewalOf(scope, steadyYear, { curves: shifted, unit })
      : { recruits: curves.recruits, spawn: steadyPoolSpawn(virgin.perRecruit, curves.recruits) };
  const renewal = {
    curves: shifted,
    recruits: mul(
      blend(prehistoricPools(scope, year), prehistoricRecruits(scope), median.recruits),
      blend(isWithin, 1, multipliers),
    ),
    spawn: broadcastTo(blend(prehistoricPools(scope, year), curves.spawn, median.spawn), median.spawn.shape),
  };
  const steady = equilibriumAt(scope, steadyYear, { unit, renewal });
  const isFree = scope.registry.states.some(({ grid }) => !grid);
  return {
    ...renewal,
    mortality: steadyYear.mortality,
    population: isFree
      ? { ...steady.population, numbers: zeros(layout.shape) }
      : withInitialDeviations(scope, withEarlyDeviations(scope, steady.population)),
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
