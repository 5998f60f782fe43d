import { lastProjectedYear, type Scenario } from '../../../../../spec/advice.js';
import type { YearRange } from '../../../../../spec/fields.js';
import type { Pool } from '../../../../../spec/recruitment.js';
import type { Spec } from '../../../../../spec/spec.js';
import type { Fleet } from '../../parse/dimensions.js';
import type { Benchmarks, CatchBasis, ControlRule, Forecast, Projection, Years } from '../../parse/forecast.js';
import { place, Restating, tidy } from './restating.js';

/** The scenario that the forecast file holds: the model's own, with what it takes from `projections`. */
export function ownScenario({ projections = {} }: Spec): Scenario {
  return { ...projections, ...Object.values(projections.scenarios ?? {})[0] };
}

/** An SS3 model without a forecast, or with that of option 0, has a scenario `forecast` and no last year. */
export function lastForecastYearOf({ projections, years }: Spec): number {
  const own = projections?.to === undefined ? projections?.scenarios?.forecast : undefined;
  return own?.f === 'current'
    ? years.last + Number(own.reportsOwnLimit ?? false)
    : lastProjectedYear(years.last, projections);
}

const yearsOf = ({ from, to }: YearRange): Years => [from, to];

function benchmarksOf({ spec }: Restating, discards: boolean): Benchmarks {
  const {
    years = {},
    msyProxy,
    spr = 0.3,
    spawnTarget = 0.4,
    yield: counted,
    fleets = {},
    status,
  } = spec.referencePoints ?? {};
  const { first, last } = spec.years;
  const lastYear = { from: last, to: last };
  const { effort = { from: Math.max(first, last - 2), to: last }, gear = lastYear, biology = lastYear } = years;
  const isLanded = discards && counted?.quantity !== 'kill';
  const proxy =
    typeof msyProxy === 'object'
      ? 'lastYear'
      : msyProxy === 'spr'
        ? 'spr'
        : msyProxy && msyProxy !== 'fMax'
          ? 'target'
          : undefined;
  const listsF = Object.entries(fleets).some(
    ([name, { f }]) => f !== undefined && spec.fleets[name].type === 'directed',
  );
  return {
    place,
    kind: [msyProxy, status?.reference, ownScenario(spec).f].includes('f01') ? 'f01' : 'biomass',
    msy: proxy ?? (isLanded ? 'economic' : 'maximum'),
    msyUnits: isLanded ? 'landings' : 'dead',
    sprTarget: [spr].flat()[0],
    biomassTarget: spawnTarget,
    years: {
      ...{ biology: yearsOf(biology), selectivity: yearsOf(gear), relativeF: yearsOf(effort), curve: [first, first] },
      distribution: yearsOf(years.settlement ?? years.movement ?? biology),
    },
    relativeF: listsF && spec.projections?.relativeF ? 'asForecast' : 'ownYears',
  };
}

function basisOf({ quantity = 'landings', unit = 'weight' }: Scenario['catchBasis'] = {}): CatchBasis {
  return `${quantity === 'kill' ? 'dead' : 'landed'}${unit === 'weight' ? 'Weight' : 'Numbers'}`;
}

function ruleOf({ spec }: Restating, { controlRule: rule, times, catchTimes, schedule = [] }: Scenario): ControlRule {
  const steps = [{ from: spec.years.last + 1, times, catchTimes }, ...schedule];
  const isOnCatch = steps.some((step) => step.catchTimes !== undefined);
  const ramp = rule?.linearIn === 'catch' ? 'catchRamp' : 'fRamp';
  const isIdle = !rule && steps.every((step) => (step.times ?? step.catchTimes) === undefined);
  return {
    place,
    kind: isIdle ? 'none' : isOnCatch ? `${ramp}CatchBuffer` : ramp,
    // SS3 wants a ramp even where there is none. No stock is this low.
    top: rule?.full ?? 0.0001,
    bottom: rule?.zero ?? 0.00001,
    cutoff: rule?.cutoff ?? 0,
    buffers: steps.map((step) => ({ year: step.from, value: (isOnCatch ? step.catchTimes : step.times) ?? 1 })),
    anchor: rule?.of === 'virgin' || rule?.of === 'msy' ? rule.of : 'unfished',
  };
}

/** The known catches, caps and shares. */
function limitsOf(source: Restating, fleets: Fleet[], perYear: (season: number) => number) {
  const { spec, fleetNames } = source;
  const { known = [], caps = [], shares = [], catchBasis } = ownScenario(spec);
  const next = spec.years.last + 1;
  const allShares = [shares].flat();
  const groups = Object.keys(allShares[0]?.groups ?? {});
  const starts = [...caps, ...allShares].map(({ from = next }) => from);
  const isSeasonal = source.model.layout.durations.length > 1;
  return {
    shareBasis: basisOf(catchBasis),
    firstSharedYear: starts.length > 0 ? Math.min(...starts) : source.lastForecastYear + 1,
    caps: caps.map(({ fleets: [name, second], catch: value }) => {
      const index = fleetNames.indexOf(name);
      return {
        place,
        value,
        ...(second ? { of: 'area' as const, index: fleets[index].area } : { of: 'fleet' as const, index }),
      };
    }),
    groups: groups.map((group) => allShares[0].groups[group].fleets.map((name) => fleetNames.indexOf(name))),
    shares: allShares.map((row) => ({
      place,
      year: row.from ?? next,
      values: groups.map((group) => row.groups[group]?.share ?? 0),
    })),
    catches: known.flatMap(({ year, season, fleet: name, catch: amount, f = 0, quantity, unit = 'weight' }) => {
      const fleet = fleetNames.indexOf(name);
      if ((isSeasonal && !season) || (amount !== undefined && unit !== fleets[fleet].catchUnits)) return [];
      const when = { place, year, season: (season ?? 1) - 1, fleet };
      return {
        ...when,
        value: amount ?? tidy(f / perYear(when.season)),
        basis: amount === undefined ? ('f' as const) : basisOf({ quantity }),
      };
    }),
  };
}

/** SS3 applies the forecast's recruitment to fitted years after the main deviations, so there the model's rule comes first. */
export function futureRecruitment(
  { spec }: Restating,
  { recent, logMultiplier, deviations }: Pool,
): Projection['recruitment'] & { years: Years } {
  const { last } = spec.years;
  const { from = 'curve', multiplier = 1, years = { from: last - 9, to: last } } = ownScenario(spec).recruitment ?? {};
  if (recent)
    return {
      place,
      basis: recent.meanOf ? 'mean' : 'scaledR0',
      multiplier: recent.multiplier ?? 1,
      years: yearsOf(recent.meanOf ?? years),
    };
  const ends = (deviations?.periods?.at(-1) ?? deviations)?.to ?? last;
  const isFitted = ends < last || (spec.spawning.cohortYear !== 'spawning' && spec.ages.first > 0);
  const isCurve = from === 'curve' ? multiplier === 1 || (isFitted && logMultiplier === undefined) : isFitted;
  const basis = isCurve ? 'curve' : from === 'mean' ? from : from === 'curve' ? 'scaledCurve' : 'scaledR0';
  return { place, basis, multiplier: isCurve ? 1 : multiplier, years: yearsOf(years) };
}

/** As much of the advice as the forecast file holds. What it does not is found when it is read back. */
export function restateForecast(source: Restating, pool: Pool, fleets: Fleet[], discards: boolean): Required<Forecast> {
  const { spec, fleetNames, lastForecastYear: lastYear } = source;
  const { durations } = source.model.layout;
  const benchmarks = benchmarksOf(source, discards);
  const scenario = ownScenario(spec);
  const { f = 'current', setAhead, recruitment: future } = scenario;
  const { years = {}, relativeF, to } = spec.projections ?? {};
  const perYear = (season: number) => (spec.catchEquation === 'pope' ? 1 / durations[season] : 1);
  const averaged = (given: YearRange | 'projected' | undefined, usual?: Years) =>
    given === 'projected' ? undefined : given ? yearsOf(given) : usual;
  const given =
    typeof f === 'object'
      ? 'apical' in f
        ? f.apical
        : 'summed' in f
          ? f.summed
          : undefined
      : f === 'none' || f === 'closed'
        ? 0
        : undefined;
  const named = f === 'spr' || f === 'msy' ? f : f === 'spawnTarget' || f === 'f01' ? 'target' : 'recent';
  const isBare = to === undefined && lastYear <= spec.years.last + 1;
  const { years: recruitYears, ...recruitment } = futureRecruitment(source, pool);
  const kinds = { mortality: years.naturalMortality, distribution: years.settlement, movement: years.movement };
  const projection: Projection = {
    ...{ place, lastYear, recruitment, fMultiplier: given ?? 1, passes: 3 },
    f: isBare ? (lastYear > spec.years.last ? 'oneYear' : 'none') : given === undefined ? named : 'given',
    firstDeviatedPass: future?.deviations === false ? 4 : setAhead === 'without-deviations' || !future?.persist ? 3 : 1,
    years: {
      selectivity: averaged(years.gear, benchmarks.years.selectivity),
      relativeF: averaged(years.effort, benchmarks.years.relativeF)!,
      recruitment: recruitYears,
    },
    biologyYears: (Object.keys(kinds) as (keyof typeof kinds)[]).flatMap((kind) => {
      const own = averaged(kinds[kind]);
      return own ? { place, kind, years: own } : [];
    }),
    controlRule: ruleOf(source, scenario),
    relativeF:
      relativeF &&
      Object.entries(relativeF).flatMap(([name, rate]) =>
        durations.map((_, season) => ({
          ...{ place, season, fleet: fleetNames.indexOf(name) },
          value: tidy((typeof rate === 'number' ? rate : rate.bySeason[season]) / perYear(season)),
        })),
      ),
    ...limitsOf(source, fleets, perYear),
  };
  return { benchmarks, projection, lastYear };
}
