import { range } from '../../../numerics/lists.js';
import type { Spec } from '../../../spec/spec.js';
import { fishingOf, seasonDurations } from '../../../spec/structure.js';

/** The tags of one release that came back in one season, listed in the data or not. */
export interface Recaptures {
  /** Its place in the table of releases. */
  release: number;
  /** Seasons since the release. The last of a release may pool all later ones. */
  atLiberty: number;
  year: number;
  /** From 1, in a model that has several. */
  season?: number;
  /** For each fishery. */
  counts: number[];
  /** That of its release, or 0 while the fish mix. */
  weight: number;
}

/** Seasons since the start of the model. */
export function seasonsSinceStart(spec: Spec, { year, season = 1 }: { year: number; season?: number }): number {
  return (year - spec.years.first) * seasonDurations(spec).length + season - 1;
}

/** The fleets in the order of `Recaptures.counts`. */
export function recapturingFleets(spec: Spec): string[] {
  return Object.keys(spec.fleets).filter((name) => fishingOf(spec.fleets[name]));
}

/** Every season of every release, in the order of the tags' observations and predictions. */
export function recapturesOf(spec: Spec): Recaptures[] {
  const { mixingSeasons = 0, pooledAfter = Infinity, to = spec.years.last } = spec.tags ?? {};
  const seasons = seasonDurations(spec).length;
  const fleets = recapturingFleets(spec);
  const end = seasonsSinceStart(spec, { year: to, season: seasons });
  return spec.data.tagReleases.flatMap((row, release) => {
    const start = seasonsSinceStart(spec, row);
    const own = range(0, Math.min(pooledAfter, end - start)).map((atLiberty) => ({
      release,
      atLiberty,
      year: spec.years.first + Math.floor((start + atLiberty) / seasons),
      season: seasons > 1 ? ((start + atLiberty) % seasons) + 1 : undefined,
      counts: fleets.map(() => 0),
      weight: atLiberty < mixingSeasons ? 0 : (row.weight ?? 1),
    }));
    for (const found of spec.data.tagRecaptures) {
      if (found.release !== row.name) continue;
      own[Math.min(pooledAfter, seasonsSinceStart(spec, found) - start)].counts[fleets.indexOf(found.fleet)] +=
        found.value;
    }
    return own;
  });
}

/** `recapturesOf`, each with the tags that a fit expects of each fishery and the overdispersion of their total. */
export function expectedRecaptures(
  spec: Spec,
  { predicted, overdispersion }: { predicted?: ArrayLike<number>; overdispersion?: ArrayLike<number> },
): (Recaptures & { expected: number[]; overdispersion: number })[] {
  return recapturesOf(spec).map((one, place) => ({
    ...one,
    expected: one.counts.map((_, fleet) => predicted?.[place * one.counts.length + fleet] ?? NaN),
    overdispersion: overdispersion?.[one.release] ?? 1,
  }));
}
