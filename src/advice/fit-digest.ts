/** All that advice needs from the fitted years, so that no search has to step through them. */
import type { History } from '../model/history/history.js';
import { apicalF } from '../model/history/totals.js';
import { survivalDeviations } from '../model/history/number-states.js';
import { deviationSettings, recruitmentProcess } from '../model/history/recruitment-deviations.js';
import { deviationsFromCurve } from '../model/history/recruitment-penalty.js';
import { departures, prehistoricRecruits, recruitsByYearClass, regimeMultipliers } from '../model/history/recruits.js';
import { traceDynamics, type Model } from '../model/model.js';
import { longRunSd } from '../model/parameters/autoregression.js';
import { numberAt } from '../model/parameters/numbers.js';
import type { Scope } from '../model/parameters/scope.js';
import { lastingStates } from '../model/parameters/states.js';
import type { Structure } from '../model/parameters/structure.js';
import { range } from '../numerics/lists.js';
import { pick } from '../numerics/tensor-algebra.js';
import type { ReferencePointSettings } from '../spec/advice.js';
import type { YearRange } from '../spec/fields.js';
import {
  add,
  compileFunction,
  concat,
  div,
  exp,
  log,
  max,
  mul,
  neg,
  ones,
  reshape,
  slice,
  stack,
  sum,
  whereGreater,
  zeros,
  type Operand,
  type Tensor,
} from '../tensor/index.js';
import type { Basis, Part } from './basis.js';
import { pack, PackedValues, packPopulation, type Places } from './packing.js';
import { apicalByFishery, fishingByLevel, spawnByLevel } from './tally.js';

/** What standard errors pass through. */
export type RecentName = keyof ReturnType<typeof recentOf>;
export type RecordName = keyof ReturnType<typeof recordOf>;

export interface FitDigest {
  recent: PackedValues<RecentName>;
  record: PackedValues<RecordName>;
  /** Of `recent` against the parameters, row-major. */
  jacobian(): Float64Array;
}

/** The mean over some years of a tensor whose first axis is the year. */
function meanOver({ spec }: Scope, values: Tensor, { from, to }: YearRange): Tensor {
  return div(sum(slice(values, 0, from - spec.years.first, to - from + 1), 0), to - from + 1);
}

/** The geometric mean of a fishery's yearly F over its arithmetic mean. It is 0 if any year has none. */
function geometricShare(scope: Scope, yearly: Tensor, { from, to }: YearRange): Tensor {
  const least = neg(max(neg(slice(yearly, 0, from - scope.spec.years.first, to - from + 1))));
  const positive = whereGreater(yearly, 0, yearly, 1);
  const share = div(exp(meanOver(scope, log(positive), { from, to })), meanOver(scope, positive, { from, to }));
  return whereGreater(least, 0, share, 0);
}

/** The fisheries' recent yearly rates of F, with their multipliers, [season, fishery]. */
function effortOf(scope: Scope, history: History, { parts, effortMean }: Basis): Tensor {
  function rateOf({ role, f, years }: Part, fishery: number, season: number): Operand {
    const { seasons, activeDuration } = scope.fisheries[fishery];
    if (role === 'removed' || !seasons.includes(season)) return 0;
    if (f !== undefined) return typeof f === 'number' ? f / activeDuration : f.bySeason[season];
    const mean = meanOver(scope, history.rates(season, fishery), years);
    if (effortMean === 'arithmetic') return mean;
    return mul(mean, geometricShare(scope, apicalF(scope, history, fishery), years));
  }
  return stack(
    scope.layout.durations.map((_, season) =>
      stack(parts.map((part, fishery) => mul(rateOf(part, fishery, season), part.multiplier))),
    ),
  );
}

/** As `Effort.recruits`. */
function sprRecruitsOf(scope: Scope, history: History, { sprRecruits }: Basis): Tensor {
  const shape = [scope.layout.spawningSeasons.length, scope.layout.pools.length];
  if (typeof sprRecruits !== 'object') return sprRecruits ? ones(shape) : zeros(shape);
  return meanOver(scope, recruitsByYearClass(scope, history.yearClasses), sprRecruits);
}

function recentOf(scope: Scope, history: History, { bases, statusYears, referencePoints }: DigestOptions) {
  const fishing = fishingByLevel(scope, history);
  return {
    /** For each basis, its rates and then the recruits of its SPR points. */
    efforts: concat(
      bases.flatMap((basis) => [effortOf, sprRecruitsOf].map((of) => reshape(of(scope, history, basis), [-1]))),
      0,
    ),
    /** [level] */
    fishingMortality:
      referencePoints.status?.mean === 'geometric'
        ? exp(meanOver(scope, log(add(fishing, 1e-300)), statusYears))
        : meanOver(scope, fishing, statusYears),
    /** [level] */
    spawn: pick(spawnByLevel(scope, history), history.years.length - 1),
    /** [fishery] */
    apicalF: meanOver(scope, apicalByFishery(scope, history), statusYears),
  };
}

/** The years for which the record has the model's own deviations: the fitted ones, and any later that has one. */
export function deviationYears({ spec, registry }: Structure): number[] {
  return range(spec.years.first, Math.max(spec.years.last, ...registry.periods.flat().map(({ to }) => to)));
}

function recordOf(scope: Scope, history: History) {
  const { last } = scope.spec.years;
  const settings = scope.layout.pools.map((_, pool) => deviationSettings(scope, pool));
  const survival = lastingStates(scope).map((states) =>
    pick(survivalDeviations(scope, states, history.carried!), states.years.length - 1),
  );
  return {
    /** [year, level] */
    fishingMortality: fishingByLevel(scope, history),
    /** [year, level] */
    spawn: spawnByLevel(scope, history),
    /** [year, fishery] */
    apicalF: apicalByFishery(scope, history),
    population: packPopulation(history.final),
    /** [year, spawning, pool] */
    yearClasses: recruitsByYearClass(scope, history.yearClasses),
    /** [spawning, pool] */
    prehistoricRecruits: mul(prehistoricRecruits(scope), regimeMultipliers(scope, [last])),
    /** [year, pool], along `deviationYears`. */
    departures: departures(scope, deviationYears(scope)),
    /** The last year's survival deviations, by age for each of `lastingStates` in turn. */
    lastSurvival: survival.length > 0 ? concat(survival, 0) : 0,
    /** The rest are [pool]. */
    lastDeviation: stack(settings.map((_, pool) => pick(deviationsFromCurve(history, pool, [last]), 0))),
    deviationSd: stack(settings.map((given) => (given ? longRunSd(recruitmentProcess(scope, given)) : 0))),
    correlation: stack(settings.map((given) => numberAt(scope, given?.correlation ?? 0))),
  };
}

export interface DigestOptions {
  bases: Basis[];
  statusYears: YearRange;
  referencePoints: ReferencePointSettings;
}

export function compileDigest(
  model: Model,
  options: DigestOptions,
): (values: Float64Array, observed: Float64Array) => FitDigest {
  let places: { recent: Places<RecentName>; record: Places<RecordName> };
  const sizes = { values: model.parameters.length, observed: model.observed.length };
  const compiled = compileFunction(sizes, ({ values, observed }) => {
    const { scope, history } = traceDynamics(model, values, observed);
    const [recent, record] = [pack(recentOf(scope, history, options)), pack(recordOf(scope, history))];
    places = { recent: recent.places, record: record.places };
    return { recent: recent.vector, record: record.vector };
  });
  return (values, observed) => {
    const { recent, record } = compiled.run({ values, observed });
    let jacobian: Float64Array | undefined;
    return {
      recent: new PackedValues(places.recent, recent),
      record: new PackedValues(places.record, record),
      jacobian: () => (jacobian ??= compiled.jacobian({ values, observed }, 'recent', 'values')),
    };
  };
}
