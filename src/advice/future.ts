/** The conditions and stock-recruit curves that stand for the years after the fit. */
import { conditionsOf, meanConditions, type Conditions } from '../model/conditions.js';
import { perRecruit } from '../model/equilibrium/per-recruit.js';
import { curvesOf, scaledCurves } from '../model/equilibrium/unfished.js';
import { catchWeights } from '../model/gear/take.js';
import { regimeMultipliers } from '../model/history/recruits.js';
import { yearMortality } from '../model/mortality.js';
import type { Scope } from '../model/parameters/scope.js';
import { scaledBy, type Curves } from '../model/recruitment/stock-recruit.js';
import { atAge } from '../model/schedules/at-age.js';
import { weightSchedule } from '../model/schedules/at-length.js';
import { range } from '../numerics/lists.js';
import { pick } from '../numerics/tensor-algebra.js';
import type { YearRange } from '../spec/fields.js';
import type { Fleet } from '../spec/fleet.js';
import { addN, broadcastTo, div, mul, stack, type Tensor } from '../tensor/index.js';
import type { Regulations } from './basis.js';

export interface Future {
  years: Record<'gear' | 'biology' | 'movement' | 'settlement', YearRange> & { naturalMortality?: YearRange };
  /** Along the fishery axis. */
  regulations: Regulations[];
  /** The year of the curves' parameters. */
  curveYear: number;
  rescaleCurve: boolean;
  regime: boolean;
}

/** Replaces the curves with some that may depend on the fishing. `rates` is [season, fishery]. */
export type CurveAdjustment = (
  scope: Scope,
  given: { curves: Curves; conditions: Conditions; rates: Tensor },
) => Curves;

/** The mean weights in a fleet's catch, [stock, cohort, age], if every stock has them by age. */
function meanCatchWeights(scope: Scope, fleet: Fleet, when: YearRange & { season: number }): Tensor | undefined {
  const { stocks, shape } = scope.layout;
  const schedules = stocks.flatMap((stock) => [catchWeights(scope, fleet, stock)]).filter((one) => one !== undefined);
  if (schedules.length < stocks.length) return undefined;
  const years = range(when.from, when.to);
  const byStock = schedules.map((schedule) => {
    const weights = years.map((year) => atAge(scope, schedule, { year, season: when.season }));
    return broadcastTo(div(addN(weights), years.length), [shape[1], shape[3]]);
  });
  return stack(byStock);
}

/** The gears of some years, each meeting fish of the sizes of each year of the biology. */
function meanGear(scope: Scope, fleets: Fleet[], { gear, biology }: Future['years']): Conditions {
  const [gearYears, sizeYears] = [range(gear.from, gear.to), range(biology.from, biology.to)];
  const sizes = Object.values(scope.spec.stocks).flatMap((stock) => [
    stock.growth,
    weightSchedule(stock) ? 0 : stock.weight,
  ]);
  const areAlike = new Set([...gearYears, ...sizeYears].map((year) => scope.variation(sizes, year))).size === 1;
  const poolsLengths = Object.values(scope.spec.stocks).some(
    ({ growth }) => growth && 'curve' in growth && growth.byCohort?.meanLengthInAdvice,
  );
  if (poolsLengths && sizeYears.length > 1) {
    const pooled = { sizeYear: scope.spec.years.last, lengthYears: sizeYears };
    return meanConditions(gearYears.map((year) => conditionsOf(scope, year, { fleets, ...pooled })));
  }
  return meanConditions(
    gearYears.flatMap((year) =>
      (areAlike ? [year] : sizeYears).map((sizeYear) => conditionsOf(scope, year, { fleets, sizeYear })),
    ),
  );
}

/** Each process at the mean of its own years. Sizes and weights in the catch belong to the biology, and not to the gear. */
export function futureConditions(scope: Scope, { years, regulations }: Future): Conditions {
  const fleets = scope.fisheries.map(({ fleet }, place) => ({ ...fleet, ...regulations[place] }));
  const gear = meanGear(scope, fleets, years);
  const ranges = [years.biology, years.naturalMortality ?? years.biology, years.movement, years.settlement];
  const [biology, mortality, movement, settlement] = ranges.map(({ from, to }) =>
    meanConditions(range(from, to).map((year) => conditionsOf(scope, year))),
  );
  return biology.map((seasonal, season) => ({
    ...seasonal,
    naturalMortality: mortality[season].naturalMortality,
    predation: mortality[season].predation,
    transfers: movement[season].transfers,
    recruitShares: settlement[season].recruitShares,
    take: (fishery, quantity, unit) =>
      scope.once([futureConditions, seasonal, fishery, quantity, unit], () => {
        const weights = unit === 'weight' && meanCatchWeights(scope, fleets[fishery], { ...years.biology, season });
        const { take } = gear[season];
        return weights ? mul(take(fishery, quantity, 'numbers'), weights) : take(fishery, quantity, unit);
      }),
  }));
}

export function futureCurves(scope: Scope, future: Future, conditions: Conditions): Curves {
  const { curveYear, rescaleCurve, regime } = future;
  const curves = rescaleCurve
    ? scaledCurves(scope, perRecruit(scope, { conditions, mortality: yearMortality(scope, conditions) }), curveYear)
    : curvesOf(scope, curveYear);
  if (!regime) return curves;
  return scaledBy(curves, pick(regimeMultipliers(scope, [curveYear]), 0));
}
