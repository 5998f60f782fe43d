import type { HarvestStep, ProjectionSettings, Scenario } from '../../../../../spec/advice.js';
import type { ControlRule, Projection, Years } from '../../parse/forecast.js';
import { varies } from '../../parse/parameters.js';
import { unless } from '../arithmetic.js';
import { growthChanges } from '../biology/cohort-growth.js';
import type { Context } from '../context.js';
import { highestRate } from '../fleets/fishing.js';
import { futureYears } from './future-years.js';
import { inForce, limits } from './limits.js';
import { hasFutureDeviations, isDeviatedPass, thirdPass } from './passes.js';
import { hasBenchmarks, listedF, targetName, yearRange } from './reference-points.js';

export function translateProjections(context: Context): ProjectionSettings {
  const { data, control, forecast } = context.model;
  const { projection } = forecast;
  const maxF = highestRate(context);
  // Under Pope's approximation SS3 limits a sum of harvest rates, which this is where the seasons are equal.
  const maxSummedF = control.fishing.maxF * (control.fishing.method === 'pope' ? data.seasonMonths.length : 1);
  const common = { rescaleCurve: false, regime: 'projected' as const, maxF };
  const ofForecast = forecast.lastYear > data.lastYear ? { maxSummedF, reportsOwnLimit: true } : {};
  warnOfDepartures(context);
  if (!projection) {
    const last: Years = [data.lastYear, data.lastYear];
    // In the one year of forecast option 0, selectivity follows its parameters.
    const years = {
      relativeF: last,
      recruitment: last,
      selectivity: forecast.lastYear > data.lastYear ? undefined : last,
    };
    return {
      ...common,
      years: futureYears(context, { years, biologyYears: [] }),
      scenarios: { forecast: { f: 'current', ...ofForecast } },
    };
  }
  const settings = {
    to: projection.lastYear,
    years: futureYears(context, projection),
    relativeF: listedF(context, projection),
    ...common,
    recruitment: recruitment(context, projection),
    // SS3's first pass applies the target F alone.
    ...(projection.passes > 1 ? limits(context, projection) : {}),
    scenarios: { forecast: { ...scenario(context, projection), ...thirdPass(context, projection), ...ofForecast } },
  };
  const unsupported = [...context.findings.deferred.projections];
  return context.at(projection.place, { ...settings, unsupported: unsupported.length > 0 ? unsupported : undefined });
}

/** Where SS3's forecast is at odds with its own history or benchmarks, it is not followed. */
function warnOfDepartures(context: Context): void {
  const { data, control, forecast } = context.model;
  if (forecast.lastYear === data.lastYear) return;
  const settlesBeforeSpawning = control.structure.settlementTimes.some(
    ({ month, age }) => age === 0 && month < data.spawningMonth,
  );
  const isSpawningLate = context.calendar.timeOf(data.spawningMonth).fraction > 0;
  const { curve, regime, deviations } = control.recruitment;
  const departures: [boolean, string][] = [
    [
      control.fishing.method === 'pope' && isSpawningLate,
      "with Pope's F, SS3's forecast gives spawners within a season the mortality of another age, and its plus group none. Here they die as in the fitted years",
    ],
    [
      !!control.biology.sexChange && settlesBeforeSpawning && !isSpawningLate,
      "with sex change, SS3's forecast loses the males of age 0 at spawning. Here they live as in the fitted years",
    ],
    [
      targetName(context) === 'f01' &&
        (forecast.projection?.f === 'target' ||
          (forecast.projection?.f === 'msy' && forecast.benchmarks.msy === 'target')),
      "SS3's search for F0.1 stops about half a percent from it. Here it is exact",
    ],
    [
      varies(control.biology.cohortGrowth),
      `SS3's forecast gives the cohort of ${data.lastYear} the growth multiplier of its own last year. Here that cohort keeps its own`,
    ],
    [
      (data.seasonMonths.length > 1 ||
        forecast.projection?.passes === 1 ||
        control.biology.growth.form === 'richards') &&
        !!forecast.projection?.biologyYears.some(({ kind }) => kind === 'growth'),
      "with seasons, a single pass or Richards's curve, SS3's average of growth is followed only in part",
    ],
    [
      forecast.projection?.passes === 1 && growthChanges(context).years.length > 0,
      "in a single pass, SS3's first forecast year does not quite start from the lengths of its last fitted year. Here each cohort grows on from them",
    ],
    [
      !hasBenchmarks(context) && data.fleets.some(({ bycatch }) => bycatch && bycatch.f !== 'scaled'),
      "without benchmarks, SS3's forecast gives no F to a bycatch fleet whose F is held. Here it has the F that the data file asks for",
    ],
    [
      deviations.maxBias === -1 && ['mean', 'oldMean'].includes(forecast.projection?.recruitment.basis ?? ''),
      'SS3 leaves the bias correction out of mean recruitment. Here it lowers the recruits of every forecast year',
    ],
    [
      curve === 'survival' && (regime.value !== 0 || varies(regime)),
      "SS3's survival curve has the regime while the forecast's catches are set, but not while they are taken. Here it never has",
    ],
  ];
  for (const [applies, words] of departures) {
    if (applies)
      context.findings.warn(
        (forecast.projection ?? forecast.benchmarks).place,
        `${words}, so the forecast may differ.`,
      );
  }
}

function recruitment(context: Context, projection: Projection): ProjectionSettings['recruitment'] {
  const { model } = context;
  const { basis, multiplier } = projection.recruitment;
  const isMean = basis === 'mean' || basis === 'oldMean';
  return {
    from: isMean ? 'mean' : basis === 'scaledR0' ? 'unfished' : 'curve',
    years: isMean ? yearRange(projection.years.recruitment) : undefined,
    multiplier: unless(multiplier, 1),
    persist: model.control.recruitment.autocorrelation.value !== 0 || undefined,
    deviations:
      hasFutureDeviations(context) && !isDeviatedPass(context, projection, projection.passes) ? false : undefined,
  };
}

function fishingRate(context: Context, { f, fMultiplier }: Projection): Scenario['f'] {
  if (f === 'spr' || f === 'msy') return f;
  if (f === 'target') return targetName(context);
  if (f !== 'given') return 'current';
  const isSummed = context.calendar.durations[0] < 1 && context.model.control.fishing.method !== 'pope';
  return isSummed ? { summed: fMultiplier } : { apical: fMultiplier };
}

/** Each buffer from the year in which it starts. SS3's is 0 until the first. */
function buffersOf({ model, findings }: Context, { controlRule, lastYear }: Projection): ControlRule['buffers'] {
  const { buffers, place } = controlRule;
  const steps = buffers.map(({ year, value }) => ({ year: Math.min(year, lastYear), value }));
  if (buffers.some(({ year }) => year > lastYear)) {
    const message = `buffers are listed for years after the forecast. As in SS3, ${lastYear} takes the last of them in place of its own. Remove them to keep its own.`;
    findings.warn(place, message);
  }
  return inForce([{ year: model.data.lastYear + 1, value: 0 }, ...steps]);
}

function rampOf(context: Context, { kind, top, bottom, cutoff, anchor }: ControlRule): Scenario['controlRule'] {
  const isRamped = kind !== 'none' && top > 0;
  if (!isRamped && !(cutoff > 0)) return undefined;
  const spawning = context.calendar.timeOf(context.model.data.spawningMonth);
  const unfished = hasBenchmarks(context) ? 'unfished' : 'virgin';
  return {
    full: isRamped ? top : cutoff,
    zero: isRamped ? bottom : 0,
    cutoff: cutoff > 0 ? cutoff : undefined,
    of: anchor === 'unset' || anchor === 'unfished' ? unfished : anchor,
    linearIn: kind === 'catchRamp' || kind === 'catchRampCatchBuffer' ? 'catch' : 'f',
    beforeBuffer: spawning.season + spawning.fraction > 0 || undefined,
  };
}

function scenario(context: Context, projection: Projection): Scenario {
  const { kind } = projection.controlRule;
  const f = fishingRate(context, projection);
  if (projection.passes < 2) return { f };
  const controlRule = rampOf(context, projection.controlRule);
  if (kind === 'none') return { f, controlRule };
  const key = kind === 'catchRamp' || kind === 'fRamp' ? 'times' : 'catchTimes';
  const [first, ...later] = buffersOf(context, projection);
  const schedule = later.map(({ year, value }): HarvestStep => ({ from: year, f, [key]: value }));
  return { f, [key]: unless(first.value, 1), schedule: schedule.length > 0 ? schedule : undefined, controlRule };
}
