import { range } from '../../../../../numerics/lists.js';
import type { Data } from '../../parse/data.js';
import { hybridPhase, type FishingRate } from '../../parse/fishing.js';
import { scaled, unless } from '../arithmetic.js';
import type { Context, FleetInput } from '../context.js';

type Settings = NonNullable<FleetInput['observations']>;

/** SS3 adds this share of the observed catch to it and to its prediction. */
const softening = 0.1;

/** Before its phase an F is solved from the catch, unless a par file gives it. */
function treatment({ phases, model }: Context, { phase }: FishingRate): 'hybrid' | 'estimated' | 'fixed' {
  if (phase >= hybridPhase) return 'hybrid';
  if (phases.estimates(phase)) return 'estimated';
  return phase > 1 && !model.fromParFile ? 'hybrid' : 'fixed';
}

/** What turns one of SS3's F into a yearly rate. Under Pope's approximation it is a share of a season's fish. */
export function perYear({ model, calendar }: Context, season: number): number {
  return model.control.fishing.method === 'pope' ? 1 / calendar.durations[season] : 1;
}

/** The highest F as a yearly rate, in the shortest season. */
export function highestRate(context: Context): number {
  const factors = context.calendar.durations.map((_, season) => perYear(context, season));
  return context.model.control.fishing.maxF * Math.max(...factors);
}

export function translateFishing(context: Context, fleet: number): Pick<FleetInput, 'fishing' | 'initialF'> {
  const { model, calendar } = context;
  const { maxF, tuningSteps, method } = model.control.fishing;
  const rates = model.control.fishing.rates.filter((rate) => rate.catch.fleet === fleet);
  const initialF = initialRate(context, fleet);
  if (rates.length === 0) return { fishing: { method: 'effort', effort: 0 }, initialF };
  const years = { from: rates[0].catch.year, to: unless(rates.at(-1)!.catch.year, model.data.lastYear) };
  if (method === 'pope') return { fishing: { method: 'catch', max: highestRate(context), ...years }, initialF };

  const [hybrid, estimated, fixed] = ['hybrid', 'estimated', 'fixed'].map((kind) =>
    rates.filter((rate) => treatment(context, rate) === kind),
  );
  const solving = { solver: 'hybrid' as const, iterations: Math.max(1, tuningSteps) };
  if (hybrid.length === rates.length)
    return { fishing: { method: 'catch', ...solving, max: maxF, ...years }, initialF };

  const yearsOf = (some: FishingRate[]) => [...new Set(some.map((rate) => rate.catch.year))];
  const values = rates
    .filter((rate) => !hybrid.includes(rate))
    .map(({ catch: { year, season }, value }) => ({ ...calendar.season(year, season), value }));
  const isEven = values.every(({ value }) => value === values[0].value && value > 0);
  return {
    fishing: {
      method: 'parameters' as const,
      max: maxF,
      ...years,
      ...(isEven ? { start: values[0].value } : { values: context.addSeries(`F-${context.fleetName(fleet)}`, values) }),
      ...(estimated.length === 0
        ? { estimate: false }
        : {
            phase: estimated.reduce((first, { phase }) => Math.min(first, phase), hybridPhase),
            label: `F_fleet_${fleet + 1}_YR_{year}_s_{season}`,
            fixedYears: fixed.length > 0 ? yearsOf(fixed) : undefined,
          }),
      solved: hybrid.length > 0 ? { years: yearsOf(hybrid), ...solving } : undefined,
    },
    initialF,
  };
}

function initialRate(context: Context, fleet: number): FleetInput['initialF'] {
  const { model, numbers, calendar } = context;
  const own = model.control.fishing.initial.filter((entry) => entry.catch.fleet === fleet);
  if (own.length === 0) return undefined;
  const bySeason = calendar.durations.map((_, season) => {
    // 3.24 has one initial F for all seasons.
    const entry =
      model.starter.version === '3.24' ? own[0] : own.find((candidate) => candidate.catch.season === season);
    return entry ? scaled(perYear(context, season), numbers.of(entry.parameter)) : 0;
  });
  return bySeason.length > 1 ? { bySeason } : bySeason[0];
}

/**
 * The years in which a bycatch fleet keeps its catch, with a weight of 0. Such a row gives it an F for each season,
 * keeps discards of 0 from reading as a closure, and says that it is open in a year without other data.
 */
function markerRule({ seasonMonths, discards, indices }: Data, fleet: number): (year: number) => boolean {
  const discarded = discards.rows.filter((row) => row.fleet === fleet);
  if (seasonMonths.length > 1 || discarded.some(({ value }) => value === 0)) return () => true;
  const efforts =
    indices.setups.get(fleet)?.units === 'effort' ? indices.rows.filter((row) => row.fleet === fleet) : [];
  const observed = new Set([...discarded, ...efforts].flatMap(({ used, year }) => (used ? year : [])));
  return (year) => !observed.has(year);
}

/**
 * Under Pope's approximation SS3 3.30 has no likelihood of any catch. Ours for the fitted years is 0 while the catch can be
 * taken, and stands for SS3's crash penalty when it cannot.
 */
function catchWeights(
  { model, phases, numbers, findings }: Context,
  fleet: number,
): Record<'later' | 'initial', number> {
  const { method, initial } = model.control.fishing;
  if (method !== 'pope')
    return { later: phases.lambda('catch', { fleet }), initial: phases.lambda('initialCatch', { fleet }) };
  if (model.starter.version === '3.24') return { later: 1, initial: phases.lambda('initialCatch', { fleet }) };
  const estimated = initial.find((entry) => entry.catch.fleet === fleet && numbers.isEstimated(entry.parameter));
  if (estimated) {
    findings.warn(
      estimated.parameter.place,
      "as in SS3 3.30.25, the initial catch is not fitted under Pope's approximation, so it does not inform this initial F. F methods 2 to 4 fit it.",
    );
  }
  return { later: 1, initial: 0 };
}

/**
 * Adds a fleet's landings to the table, with 0 for each season in which it is closed, and returns their settings.
 * The catch of a bycatch fleet only says when it is open.
 */
export function translateLandings(context: Context, fleet: number): Settings['landings'] {
  const { model, calendar, numbers, tables } = context;
  const { name, type, catchUnits: unit } = model.data.fleets[fleet];
  const taken = model.data.catches.filter((row) => row.fleet === fleet && row.value > 0);
  if (taken.length === 0) return undefined;
  const weights = catchWeights(context, fleet);
  const byTime = new Map(taken.map((row) => [`${row.year} ${row.season}`, row]));
  const fished = taken.filter(({ year }) => year >= model.data.firstYear);
  const years = [model.data.firstYear - 1, ...(fished.length > 0 ? range(fished[0].year, fished.at(-1)!.year) : [])];
  const needsMarker = markerRule(model.data, fleet);
  for (const year of years) {
    for (const season of calendar.durations.keys()) {
      const row = byTime.get(`${year} ${season}`);
      const isInitial = year < model.data.firstYear;
      // The initial catch of 3.24 is of the whole year.
      const when = isInitial && model.starter.version === '3.24' ? { year } : calendar.season(year, season);
      const common = { fleet: name, ...when, unit };
      if (!row && !isInitial) tables.catches.push({ ...common, value: 0 });
      if (!row || (type === 'bycatch' && (isInitial || !needsMarker(year)))) continue;
      const weight = type === 'bycatch' ? 0 : unless(isInitial ? weights.initial : weights.later, 1);
      tables.catches.push(context.at(row.place, { ...common, value: row.value, sd: row.error, weight }));
    }
  }
  if (type === 'bycatch') return undefined;
  const parameter = model.control.biology.catchMultipliers.get(fleet);
  const value = parameter && numbers.of(parameter);
  // SS3 leaves the initial catch as it is.
  const multiplier =
    value && fished.length < taken.length ? { value: 1, blocks: [{ from: model.data.firstYear, value }] } : value;
  return { softening, logSdTerm: false, multiplier };
}
