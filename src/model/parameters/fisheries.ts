import { groupBy, range, total } from '../../numerics/lists.js';
import type { Fishing, Fleet } from '../../spec/fleet.js';
import type { Spec } from '../../spec/spec.js';
import { firstCatchYear, fishingOf, followsCatches, isSolvedIn, tieIn } from '../../spec/structure.js';
import type { Layout } from './layout.js';

/** A fleet that kills fish, and when it does. Seasons count from 0. */
export interface Fishery {
  name: string;
  fleet: Fleet;
  fishing: Fishing;
  habitats: number[];
  seasons: number[];
  /** The part of the model's year that its seasons make up, over which a yearly F or effort is spread. */
  activeDuration: number;
  /** Whether its F is found season by season. */
  seasonal: boolean;
  /** [year][season] */
  open: boolean[][];
  /** By year: whether its F is solved from the catch, is set apart as fixed or tied, or is as its method says. */
  sources: ('solved' | 'fixed' | 'tied' | 'method')[];
}

export function habitatsOf({ habitats }: Layout, fleet: Fleet): number[] {
  return range(0, habitats.length - 1).filter((habitat) => fleet.habitats?.includes(habitats[habitat]) ?? true);
}

export function seasonsOf({ durations }: Layout, fleet: Fleet): number[] {
  return range(0, durations.length - 1).filter((season) => fleet.seasons?.includes(season + 1) ?? true);
}

/** A time at which every catch row is 0 is a closure. A time without a row is not. */
export function fisheriesOf(spec: Spec, layout: Layout): Fishery[] {
  const catches = groupBy(spec.data.catches, (row) => row.fleet);
  return Object.entries(spec.fleets).flatMap(([name, fleet]) => {
    const fishing = fishingOf(fleet);
    if (!fishing) return [];
    const rows = (catches.get(name) ?? []).filter((row) => row.year >= spec.years.first && row.span === undefined);
    const byTime = groupBy(rows, (row) => `${row.year} ${row.season}`);
    const isClosure = (year: number, season?: number): boolean =>
      byTime.get(`${year} ${season}`)?.every((row) => row.value === 0) ?? false;
    const from = fishing.from ?? (followsCatches(fishing) ? firstCatchYear(spec, name) : undefined) ?? -Infinity;
    const to = fishing.to ?? Infinity;
    const seasons = seasonsOf(layout, fleet);
    const atAge = spec.data.catchesAtAge.filter((row) => row.fleet === name && row.span === undefined);
    const bySeason = followsCatches(fishing) && [...rows, ...atAge].some((row) => row.season !== undefined);
    return {
      name,
      fleet,
      fishing,
      habitats: habitatsOf(layout, fleet),
      seasons,
      activeDuration: total(seasons.map((season) => layout.durations[season])) / layout.yearLength,
      seasonal: bySeason && layout.durations.length > 1,
      sources: layout.years.map((year) => {
        if (isSolvedIn(fishing, year)) return 'solved';
        if (tieIn(fishing, year)) return 'tied';
        return fishing.method === 'parameters' && fishing.fixedYears?.includes(year) ? 'fixed' : 'method';
      }),
      open: layout.years.map((year) =>
        layout.durations.map(
          (_, season) =>
            year >= from && year <= to && seasons.includes(season) && !isClosure(year) && !isClosure(year, season + 1),
        ),
      ),
    };
  });
}

/** The times that have a parameter for F, as places on the year axis. */
export function rateTimes({ open, seasonal, sources }: Fishery): { year: number; season?: number }[] {
  return open.flatMap((seasons, year): { year: number; season?: number }[] => {
    if (sources[year] !== 'method') return [];
    if (seasonal) return seasons.flatMap((isOpen, season) => (isOpen ? [{ year, season }] : []));
    return seasons.some(Boolean) ? [{ year }] : [];
  });
}
