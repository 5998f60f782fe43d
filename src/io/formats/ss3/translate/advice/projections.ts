import type { HarvestStep, KnownCatch, ProjectionSettings, Scenario } from '../../../../../spec/advice.js';
import { options } from '../../options/index.js';
import type { CatchBasis, Projection } from '../../parse/forecast.js';
import { varies } from '../../parse/parameters.js';
import { unless } from '../arithmetic.js';
import { cohortGrowth } from '../biology/cohort-growth.js';
import type { Context } from '../context.js';
import { listedF, targetName, yearRange } from './reference-points.js';

const { forecast: table } = options;

const catchBases: Record<CatchBasis, ProjectionSettings['catchBasis']> = {
  deadWeight: { quantity: 'kill', unit: 'weight' },
  landedWeight: { quantity: 'landings', unit: 'weight' },
  deadNumbers: { quantity: 'kill', unit: 'numbers' },
  landedNumbers: { quantity: 'landings', unit: 'numbers' },
  f: undefined,
};

const heldMix =
  "in projections the plus group's length mixes old and entering fish as in the last fitted year. SS3's mix follows its forecast, so spawn may differ by a percent or two.";

export function translateProjections(context: Context): ProjectionSettings {
  const { data, control, forecast } = context.model;
  const { projection } = forecast;
  const common = { rescaleCurve: false, regime: 'projected' as const, maxF: control.fishing.maxF };
  if (!projection) {
    const last = { from: data.lastYear, to: data.lastYear };
    const years = {
      effort: last,
      gear: last,
      biology: 'projected',
      movement: 'projected',
      settlement: 'projected',
    } as const;
    return { ...common, years, scenarios: { forecast: { f: 'current' } } };
  }
  warnOfLateDeviations(context, projection);
  const growth = cohortGrowth(context);
  if (growth && growth.plusGroup !== 'held') context.findings.warn(projection.place, heldMix);
  const settings = {
    to: projection.lastYear,
    years: futureYears(context, projection),
    relativeF: listedF(context, projection),
    ...common,
    recruitment: recruitment(context, projection),
    // SS3's first pass applies the target F alone.
    ...(projection.passes > 1 ? limits(context, projection) : {}),
    scenarios: { forecast: { ...scenario(context, projection), maxSummedF: control.fishing.maxF } },
  };
  const unsupported = [...context.findings.deferred.projections];
  return context.at(projection.place, { ...settings, unsupported: unsupported.length > 0 ? unsupported : undefined });
}

/** SS3 may set the forecast's catches in a pass that leaves its recruitment deviations out. */
function warnOfLateDeviations({ model, findings }: Context, { place, firstDeviatedPass }: Projection): void {
  const { autocorrelation, deviations } = model.control.recruitment;
  const future = deviations.late.values.slice(Math.max(0, model.data.lastYear + 1 - deviations.late.firstYear));
  const isDeviated =
    autocorrelation.value !== 0 || deviations.maxBias === -1 || future.some((value) => Math.abs(value) > 1e-3);
  if (!isDeviated || firstDeviatedPass <= 1) return;
  findings.warn(
    place,
    "SS3 sets this forecast's catches as if its years had no recruitment deviations or bias correction. Here F acts on the fish that these give, so projections may differ by a few percent.",
  );
}

function futureYears({ model, findings }: Context, { years, biologyYears }: Projection): ProjectionSettings['years'] {
  const averaged = (kind: string) => biologyYears.findLast((entry) => entry.kind === kind);
  const orProjected = (given?: Projection['years']['selectivity']) =>
    given ? yearRange(given) : ('projected' as const);
  const morphs = model.control.biology.morphs.flat();
  const mortality = morphs.some((morph) => morph.mortality.some(varies)) ? averaged('mortality') : undefined;
  const sizes = morphs.flatMap(({ growth, weight, maturity, fecundity }) => [
    ...growth,
    ...weight,
    ...maturity,
    ...fecundity,
  ]);
  const sizesVary = model.weights || [...sizes, model.control.biology.cohortGrowth].some(varies);
  if (mortality && sizesVary) findings.use(table.averagedMortalityAlone, mortality.place);
  return {
    effort: yearRange(years.relativeF),
    gear: orProjected(years.selectivity),
    biology: orProjected(mortality?.years),
    movement: orProjected(averaged('movement')?.years),
    settlement: orProjected(averaged('distribution')?.years),
  };
}

function recruitment({ model }: Context, projection: Projection): ProjectionSettings['recruitment'] {
  const { basis, multiplier } = projection.recruitment;
  const isMean = basis === 'mean' || basis === 'oldMean';
  return {
    from: isMean ? 'mean' : basis === 'scaledR0' ? 'unfished' : 'curve',
    years: isMean ? yearRange(projection.years.recruitment) : undefined,
    multiplier: unless(multiplier, 1),
    persist: model.control.recruitment.autocorrelation.value !== 0 || undefined,
  };
}

function fishingRate(context: Context, { f, fMultiplier, place }: Projection): Scenario['f'] {
  if (f === 'spr' || f === 'msy') return f;
  if (f === 'target') return targetName(context);
  if (f !== 'given') return 'current';
  // SS3's F here is the sum of the seasons' yearly rates.
  const { durations } = context.calendar;
  if (durations.some((duration) => Math.abs(duration - durations[0]) > 1e-9))
    context.findings.use(table.givenSeasonalF, place);
  return { apical: fMultiplier / durations.length };
}

function scenario(context: Context, projection: Projection): Scenario {
  const { kind, top, bottom, cutoff, buffers, anchor } = projection.controlRule;
  const f = fishingRate(context, projection);
  if (kind === 'none' || projection.passes < 2) return { f };
  const key = kind === 'catchRamp' || kind === 'fRamp' ? 'times' : 'catchTimes';
  // SS3's buffer is 0 until the first year that has one.
  const steps = buffers[0]?.year === context.model.data.lastYear + 1 ? buffers : [{ year: 0, value: 0 }, ...buffers];
  const [first, ...later] = steps.filter(
    ({ year }, index) => year !== steps[index + 1]?.year && year <= projection.lastYear,
  );
  const schedule = later.map(({ year, value }): HarvestStep => ({ from: year, f, [key]: value }));
  return {
    f,
    [key]: unless(first.value, 1),
    schedule: schedule.length > 0 ? schedule : undefined,
    controlRule:
      top > 0
        ? {
            full: top,
            zero: bottom,
            cutoff: cutoff > 0 ? cutoff : undefined,
            of: anchor === 'unset' ? 'unfished' : anchor,
            linearIn: kind === 'catchRamp' || kind === 'catchRampCatchBuffer' ? 'catch' : 'f',
          }
        : undefined,
  };
}

/** Given catches, caps and shares. */
function limits(
  context: Context,
  projection: Projection,
): Pick<ProjectionSettings, 'known' | 'caps' | 'shares' | 'catchBasis'> {
  const { fleets, lastYear } = context.model.data;
  const from = Math.max(projection.firstSharedYear, lastYear + 1);
  const applies = from <= projection.lastYear;
  const fishing = fleets.filter(({ type }) => type === 'fishery' || type === 'bycatch');
  const caps = (applies ? projection.caps : []).map(({ of, index, value }) => {
    const capped = of === 'fleet' ? [fleets[index]] : fishing.filter(({ area }) => area === index);
    return { from, fleets: capped.map(({ name }) => name), catch: value };
  });
  const shares = (applies ? projection.shares : []).map(({ year, values }) => {
    const groups = projection.groups.map(
      (members, group) =>
        [`group${group + 1}`, { fleets: members.map((fleet) => fleets[fleet].name), share: values[group] }] as const,
    );
    return {
      from: Math.max(from, year),
      groups: Object.fromEntries(groups.filter(([, group]) => group.fleets.length > 0)),
    };
  });
  const known = projection.catches
    .filter(({ fleet, value }) => value >= 0 && fishing.includes(fleets[fleet]))
    .map((row) => knownCatch(context, row));
  const orNone = <Entry>(entries: Entry[]) => (entries.length > 0 ? entries : undefined);
  return {
    known: orNone(known),
    caps: orNone(caps),
    shares: orNone(shares.filter((entry, index) => entry.from !== shares[index + 1]?.from)),
    catchBasis: catchBases[projection.shareBasis],
  };
}

/** A given catch is in its fleet's own units. */
function knownCatch(
  context: Context,
  { place, year, season, fleet, value, basis }: Projection['catches'][number],
): KnownCatch {
  const { name, catchUnits } = context.model.data.fleets[fleet];
  if (basis === 'deadNumbers' || basis === 'landedNumbers') context.findings.use(table.inputNumbers, place);
  const amount =
    basis === 'f' ? { f: value } : { catch: value, quantity: catchBases[basis]?.quantity, unit: catchUnits };
  return context.at(place, { ...context.calendar.season(year, season), fleet: name, ...amount });
}
