import { observationSd } from '../../../../../../model/observations/errors.js';
import { rateTimes, type Fishery } from '../../../../../../model/parameters/fisheries.js';
import { isModelNumber } from '../../../../../../spec/number.js';
import { followsCatches, harvestLimit, solverOf } from '../../../../../../spec/structure.js';
import type { Row } from '../../../../../../spec/tables.js';
import type { Biology } from '../../../parse/biology.js';
import { hybridPhase, type Fishing, type FishingRate } from '../../../parse/fishing.js';
import type { Catch } from '../../../parse/series.js';
import { lineOf, lineOver } from '../lines.js';
import { place, Restating, tidy } from '../restating.js';

/** SS3 needs a catch wherever a fleet has an F. This is that of a bycatch fleet, which SS3 does not fit. */
const nominalCatch = { value: 1, error: 1 };

export const landingsOf = ({ spec }: Restating, name: string): Row<'catches'>[] =>
  spec.data.catches.filter(({ fleet, quantity }) => fleet === name && quantity === 'landings');

/** A fleet's catches by time, with the lambdas that weigh them. */
function catchesOf(source: Restating, fishery: Fishery, fleet: number) {
  const { first } = source.spec.years;
  const settings = fishery.fleet.observations.landings ?? {};
  source.only(settings, ['sd', 'cv', 'weight', 'multiplier', 'softening', 'logSdTerm', 'distribution']);
  if (settings.distribution === 'normal') source.refuse(settings, 'distribution', 'the error of a catch is lognormal');
  const rows = landingsOf(source, fishery.name).filter(({ value }) => value > 0);
  const isBycatch = fishery.fleet.type === 'bycatch';
  for (const row of rows) {
    if (row.span) source.refuse(row, 'span', 'a catch is of one season');
    if (row.season === undefined && source.model.layout.durations.length > 1)
      source.refuse(row, 'season', 'a catch is of one season');
    if (isBycatch && row.weight !== 0) source.refuse(row, undefined, 'the landings of a bycatch fleet are not fitted');
  }
  for (const component of isBycatch ? [] : (['catch', 'initialCatch'] as const)) {
    const own = rows.filter(({ year }) => year < first === (component === 'initialCatch'));
    const weight = source.shared(own, 'weight', (row) => row.weight ?? 1);
    const isUnfitted = component === 'initialCatch' && own.length === 0 && fishery.fleet.initialF !== undefined;
    source.weigh(component, isUnfitted ? 0 : (weight ?? 1) * (settings.weight ?? 1), { fleet });
  }
  const byTime = new Map(rows.map((row) => [`${row.year} ${(row.season ?? 1) - 1}`, row]));
  return (year: number, season: number): Catch => {
    const row = byTime.get(`${year} ${season}`);
    if (!row && !isBycatch && year >= first)
      source.refuse(
        fishery.fleet,
        'fishing',
        `a directed fleet needs landings wherever it fishes, and has none in ${year}`,
      );
    const amount = row ? { value: row.value, error: observationSd(settings, row) || 0.01 } : nominalCatch;
    return { place, year, season, fleet, ...amount };
  };
}

function ratesOf(source: Restating, fishery: Fishery, catchAt: (year: number, season: number) => Catch): FishingRate[] {
  const { fishing, fleet, open, sources } = fishery;
  const { spec, model } = source;
  if (!followsCatches(fishing)) {
    if (fishing.method !== 'effort' || fishing.effort !== 0)
      source.refuse(fishing, 'method', 'F is a parameter of each season, or is solved from the catch');
    return [];
  }
  source.written.add(fishery);
  const values = source.valuesOf(fishery);
  const byTime = new Map(rateTimes(fishery).map(({ year, season = 0 }, index) => [`${year} ${season}`, values[index]]));
  if (model.layout.durations.length > 1 && !fishery.seasonal)
    source.refuse(fleet, 'fishing', 'F is found season by season');
  return open.flatMap((seasons, index) =>
    [...seasons.keys()]
      .filter((season) => seasons[season])
      .map((season) => {
        const year = spec.years.first + index;
        const row = catchAt(year, season);
        if (fishing.method === 'catch' || sources[index] === 'solved')
          return { catch: row, value: 0.05, phase: hybridPhase };
        const given = (fishing.values && model.inputs.listed(fishing.values, year, season)) ?? fishing.start;
        const isFree = sources[index] === 'method' && source.isEstimated(fishery);
        return {
          catch: row,
          value: byTime.get(`${index} ${season}`) ?? Number(given),
          phase: isFree ? (fishing.phase ?? 1) : -1,
        };
      }),
  );
}

/** The catches of the data file, and the fishing of the control file. */
export function restateFishing(source: Restating): { catches: Catch[]; fishing: Fishing } {
  const { spec, model, fleetNames } = source;
  const { durations } = model.layout;
  const limit = harvestLimit(spec);
  if (spec.initial.fishing !== 'initialF') source.refuse(spec.initial, 'fishing', 'give each fleet an `initialF`');
  const parts = model.fisheries.map((fishery) => {
    const catchAt = catchesOf(source, fishery, fleetNames.indexOf(fishery.name));
    const { initialF = 0 } = fishery.fleet;
    if (isModelNumber(initialF) && initialF !== 0 && durations.length > 1)
      source.refuse(fishery.fleet, 'initialF', 'give it `bySeason`');
    const initial = (isModelNumber(initialF) ? [initialF] : 'bySeason' in initialF ? initialF.bySeason : []).flatMap(
      (number, season) => {
        const hasCatch = landingsOf(source, fishery.name).some(
          (row) => row.year < spec.years.first && (row.season ?? 1) === season + 1 && row.value > 0,
        );
        if (number === 0 && !hasCatch) return [];
        const line = lineOver(source, number, limit ? 1 / durations[season] : 1);
        return { catch: catchAt(spec.years.first - 1, season), parameter: { ...line, min: Math.max(0, line.min) } };
      },
    );
    return { initial, rates: ratesOf(source, fishery, catchAt) };
  });
  const rates = parts.flatMap((part) => part.rates);
  const initial = parts.flatMap((part) => part.initial).sort((one, other) => one.catch.season - other.catch.season);
  const methods = model.fisheries.flatMap(({ fishing }) => (followsCatches(fishing) ? fishing : []));
  const hasBycatch = model.fisheries.some(({ fleet }) => fleet.type === 'bycatch');
  const isHybrid = !hasBycatch && rates.every(({ phase }) => phase === hybridPhase);
  const { priorOnF: prior } = spec;
  if (prior) source.weigh('ballpark', tidy(prior.logSd ** -2));
  const fishing: Fishing = {
    place,
    ballpark: prior && { place, value: prior.median, year: prior.year },
    method: limit ? 'pope' : isHybrid ? 'hybrid' : 'byFleet',
    maxF: limit ?? (methods.length > 0 ? Math.max(...methods.map(({ max }) => max)) : 5),
    tuningSteps: Math.max(0, ...methods.map((method) => solverOf(method)?.iterations ?? 0)) || 4,
    rates,
    initial,
  };
  return { catches: [...initial, ...rates].map((entry) => entry.catch).sort((a, b) => a.fleet - b.fleet), fishing };
}

/** The lines of the biology section that belong to fleets. */
export function fleetBiology(source: Restating): Pick<Biology, 'catchMultipliers' | 'predation'> {
  const fleets = [...Object.values(source.spec.fleets).entries()];
  const { durations } = source.model.layout;
  const multipliers = fleets.flatMap(([fleet, { observations }]) => {
    const given = observations.landings?.multiplier;
    // SS3 leaves the initial catch as it is.
    const [block] = typeof given === 'object' && given.value === 1 && given.blocks?.length === 1 ? given.blocks : [];
    const own = block?.from === source.spec.years.first && block.to === undefined ? (block.value ?? given) : given;
    return own === undefined ? [] : [[fleet, lineOf(source, own)] as const];
  });
  const predators = fleets
    .filter(([, { type }]) => type === 'predator')
    .map(([fleet, { predation = 0, predationBySeason }]) => {
      const bySeason = durations.length > 1 ? (predationBySeason ?? durations.map(() => 1)) : [];
      return [fleet, [predation, ...bySeason].map((number) => lineOf(source, number))] as const;
    });
  return { catchMultipliers: new Map(multipliers), predation: new Map(predators) };
}
