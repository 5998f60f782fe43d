import type { Spec } from '../../spec.js';
import { seasonDurations } from '../../structure.js';
import type { ReleaseSettings } from '../../tags.js';
import { checkSeasons } from '../axes.js';
import type { Checker, Path } from '../checker.js';
import { checkGroup } from '../schedules.js';

function checkLosses(check: Checker, settings: ReleaseSettings, path: Path): void {
  check.oneOf(settings, ['initialLoss', 'initialLossLogit'], path, { optional: true });
  check.oneOf(settings, ['lossRate', 'lossRateLogit'], path, { optional: true });
}

function checkFishery(spec: Spec, check: Checker, fleet: string, path: Path): void {
  if (check.known(fleet, path, { noun: 'fleet', valid: Object.keys(spec.fleets) }))
    check.require(
      spec.fleets[fleet].type !== 'survey',
      path,
      `fleet "${fleet}" is a survey, which lands no fish and so no tags.`,
    );
}

function checkSettings(spec: Spec, check: Checker, names: string[]): void {
  const { tags } = spec;
  if (!tags) return;
  const { mixingSeasons = 0, pooledAfter = Infinity, to = spec.years.last } = tags;
  if (names.length === 0) check.warn(['tags'], 'touches no data: the table tagReleases is empty.');
  check.require(to <= spec.years.last, ['tags', 'to'], `must not be after the model's last year, ${spec.years.last}.`);
  check.require(
    mixingSeasons <= pooledAfter,
    ['tags', 'mixingSeasons'],
    'is above `pooledAfter`, so nothing is fitted.',
  );
  checkLosses(check, tags, ['tags']);
  for (const [name, own] of Object.entries(tags.byRelease ?? {})) {
    check.known(name, ['tags', 'byRelease', name], { noun: 'release', valid: names });
    checkLosses(check, own, ['tags', 'byRelease', name]);
  }
  for (const [fleet, own] of Object.entries(tags.reporting ?? {})) {
    checkFishery(spec, check, fleet, ['tags', 'reporting', fleet]);
    check.oneOf(own, ['probability', 'logit'], ['tags', 'reporting', fleet], { optional: true });
  }
}

export function checkTags(spec: Spec, check: Checker): void {
  const { tagReleases: releases, tagRecaptures: recaptures } = spec.data;
  const names = releases.map(({ name }) => name);
  const [first, last] = [spec.years.first, spec.tags?.to ?? spec.years.last];
  const seasons = seasonDurations(spec).length;
  const timeOf = ({ year, season = 1 }: { year: number; season?: number }): number => year * seasons + season;
  function checkTime({ year, season }: { year: number; season?: number }, path: Path): void {
    check.require(
      year >= first && year <= last,
      [...path, 'year'],
      `year ${year} is outside the years of tags, ${first} to ${last}.`,
    );
    check.require(seasons === 1 || season !== undefined, path, 'needs a season, as the model has several.');
    checkSeasons(spec, check, [season ?? 1], [...path, 'season']);
  }

  checkSettings(spec, check, names);
  releases.forEach((row, place) => {
    const path = ['data', 'tagReleases', place];
    checkTime(row, path);
    check.require(
      names.indexOf(row.name) === place,
      [...path, 'name'],
      `another release is called "${row.name}". Give each age and place its own name.`,
    );
    check.known(row.habitat, [...path, 'habitat'], { noun: 'habitat', valid: spec.habitats });
    checkGroup(spec, check, row.group, [...path, 'group']);
    const { first: youngest, last: oldest } = spec.ages;
    check.require(row.age >= youngest && row.age <= oldest, [...path, 'age'], `must be from ${youngest} to ${oldest}.`);
  });
  recaptures.forEach((row, place) => {
    const path = ['data', 'tagRecaptures', place];
    checkTime(row, path);
    checkFishery(spec, check, row.fleet, [...path, 'fleet']);

    if (!check.known(row.release, [...path, 'release'], { noun: 'release', valid: names })) return;
    const release = releases[names.indexOf(row.release)];
    check.require(
      timeOf(row) >= timeOf(release),
      path,
      `is before its release, in ${release.year}. Check the year and season.`,
    );
  });
}
