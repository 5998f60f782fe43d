/** The parameters that the sampler moves in other coordinates, because in their own the posterior is far from normal. */
import type { Model } from '../../model/model.js';
import type { NominalFishery } from '../../model/parameters/structure.js';
import { groupBy, range } from '../../numerics/lists.js';
import type { ModelNumber } from '../../spec/number.js';
import { isRecruitWalk } from '../../spec/states.js';
import type { Quantity } from '../../spec/observation.js';

/** Of the parts of a fleet's catch that are observed in most years, the first of these is the one that pins down its F. */
const preferred: Quantity[] = ['landings', 'kill', 'catch', 'deadDiscards', 'discards'];

/** The places among the parameters that an entry of the spec owns. */
export function placesOf({ registry }: Model, owner: object): number[] {
  const { start = [], offset } = registry.holdings.get(owner) ?? {};
  return offset === undefined ? [] : range(offset, offset + start.length - 1);
}

export interface ObservedFishery extends NominalFishery {
  /** The bound of its parameters. */
  max: number;
  /** Its observed catch by year, which its nominal catch is near. */
  observed: Map<number, number>;
}

/** The fisheries whose every F is sampled, acts in one season of the fitted years alone, and mostly has a catch. */
export function nominalFisheries(model: Model, sampled: ReadonlySet<number>): ObservedFishery[] {
  const { spec, fisheries } = model;
  const usable = spec.data.catches.filter(
    ({ unit, span, value, weight }) => !unit.startsWith('fraction') && span === undefined && value > 0 && weight !== 0,
  );
  const byFleet = groupBy(usable, ({ fleet }) => fleet);
  return fisheries.flatMap((own, fishery) => {
    const { name, fishing, seasonal, seasons, sources, open, activeDuration } = own;
    const places = placesOf(model, own);
    if (fishing.method !== 'parameters' || places.length === 0 || !places.every((place) => sampled.has(place)))
      return [];
    if (sources.some((source) => source !== 'method') || (!seasonal && seasons.length > 1)) return [];
    if (spec.initial.fishing === 'first-year' && open[0].some(Boolean)) return [];
    const [rows] = preferred
      .map((quantity) => (byFleet.get(name) ?? []).filter((row) => row.quantity === quantity))
      .sort((a, b) => Number(2 * b.length >= places.length) - Number(2 * a.length >= places.length));
    if (2 * rows.length < places.length) return [];
    return {
      fishery,
      quantity: rows[0].quantity,
      unit: rows[0].unit === 'weight' ? 'weight' : 'numbers',
      max: fishing.max,
      limit: fishing.max / (seasonal ? 1 : activeDuration),
      observed: new Map(rows.map(({ year, value }) => [year, value])),
    };
  });
}

/** A deviation and its sd, as places among the parameters. */
export interface ScaledDeviation {
  deviation: number;
  sd: number;
}

/** The sampled deviations whose sd is one sampled parameter. The two make a funnel. */
export function scaledDeviations(model: Model, sampled: ReadonlySet<number>): ScaledDeviation[] {
  const { spec, registry, parameters } = model;
  const series: { owner: object; sd: ModelNumber | ModelNumber[] | undefined }[] = [
    ...registry.numbers.flatMap(({ number: { deviations } }) =>
      deviations ? { owner: deviations, sd: deviations.sd } : [],
    ),
    ...Object.values(spec.recruitment).flatMap((own, pool) =>
      isRecruitWalk(spec, own) ? [] : registry.periods[pool].map((owner) => ({ owner, sd: own.deviations?.sd })),
    ),
    ...[...registry.grids.values()].flatMap(({ settings, of }) =>
      of === 'fishing' ? [] : { owner: settings, sd: settings.sd },
    ),
  ];
  return series.flatMap(({ owner, sd: number }) => {
    const [sd] = typeof number === 'object' ? placesOf(model, number) : [];
    if (!sampled.has(sd) || !(parameters[sd].lower >= 0)) return [];
    return placesOf(model, owner)
      .filter((place) => sampled.has(place) && parameters[place].lower < 0 && parameters[place].upper > 0)
      .map((deviation) => ({ deviation, sd }));
  });
}

/** More parameters than this seldom land well in one jump. */
const largestBlock = 8;

/** The parameters that share a section of the model file and a time block, such as those of one curve. */
export function curveBlocks({ parameters }: Model, places: readonly number[]): number[][] {
  const ownKey = /\.[^.]+(?:\.(?:plus|times|timesExp))?(\.blocks\.\d+)?$/;
  const curves = groupBy(places, (place) => parameters[place].name.replace(ownKey, '$1'));
  return [...curves.values()].flatMap((own) =>
    range(0, Math.ceil(own.length / largestBlock) - 1).map((part) =>
      own.slice(part * largestBlock, (part + 1) * largestBlock),
    ),
  );
}
