import type { ModelNumber } from '../../../../../../spec/number.js';
import type { Fleet } from '../../../parse/dimensions.js';
import type { Parameter } from '../../../parse/parameters.js';
import { sharedPhase, type TagData, type TagParameters } from '../../../parse/tags.js';
import { untied } from '../arithmetic.js';
import { knownValue } from '../biology/structure.js';
import { fixedLine, lineOf } from '../lines.js';
import { place, Restating } from '../restating.js';
import { sexOf } from './rows.js';

const logit = (share: number): number => Math.min(30, Math.max(-30, Math.log(share / (1 - share))));

/** A value as a share or a rate, or as its logit. */
type Given = [plain: ModelNumber, logit?: ModelNumber];

/** The lines of one kind. One that is the same parameter as an earlier one points to it by its phase. */
function sharedLines(source: Restating, given: Given[], { before = 0, isLogit = true } = {}): Parameter[] {
  const numbers = given.map(([plain, own]) => untied(source, own ?? plain));
  return numbers.map((number, index) => {
    const first = numbers.indexOf(number);
    if (typeof number === 'object' && first < index)
      return { ...fixedLine(knownValue(source, number)), phase: sharedPhase - 1 - before - first };
    return lineOf(source, number, isLogit && given[index][1] === undefined ? logit : undefined);
  });
}

export function restateTags(source: Restating, fleets: Fleet[]): { tags?: TagData; lines: TagParameters } {
  const { spec, fleetNames } = source;
  const { tagReleases: releases, tagRecaptures } = spec.data;
  const { tags: settings = {} } = spec;
  if (releases.length === 0)
    return { lines: { initialLoss: [], lossRate: [], overdispersion: [], reporting: [], decay: [] } };
  if (settings.to !== undefined) source.refuse(settings, 'to');
  const all = releases.map(({ name }) => ({ ...settings, ...settings.byRelease?.[name] }));
  for (const [fleet, { totalsWeight = 1, fleetsWeight = 1 }] of all.entries()) {
    const { weight = 1 } = releases[fleet];
    source.weigh('tagTotals', weight * totalsWeight, { fleet });
    source.weigh('tagCompositions', weight * fleetsWeight, { fleet });
  }
  const reporting = fleetNames
    .slice(0, fleets.filter(({ type }) => type === 'fishery' || type === 'bycatch').length)
    .map((name) => settings.reporting?.[name] ?? {});
  const before = 3 * releases.length;
  const spread = sharedLines(
    source,
    all.map((one) => [one.overdispersion ?? 1.001]),
    { isLogit: false },
  );
  const lines = {
    initialLoss: sharedLines(
      source,
      all.map((one) => [one.initialLoss ?? 0, one.initialLossLogit]),
    ),
    lossRate: sharedLines(
      source,
      all.map((one) => [one.lossRate ?? 0, one.lossRateLogit]),
    ),
    overdispersion: spread.map((line) => ({ ...line, min: Math.max(1, line.min) })),
    reporting: sharedLines(
      source,
      reporting.map((one) => [one.probability ?? 1, one.logit]),
      { before },
    ),
    decay: sharedLines(
      source,
      reporting.map((one) => [one.logChange ?? 0]),
      { before: before + reporting.length, isLogit: false },
    ),
  };
  const tags: TagData = {
    place,
    mixingSeasons: settings.mixingSeasons ?? 0,
    lastSeason: settings.pooledAfter ?? source.model.layout.years.length * source.model.layout.durations.length,
    leastRecaptures: 0,
    releases: releases.map((row) => {
      if (!row.habitat && spec.habitats.length > 1) source.refuse(row, 'habitat', 'tags are released in one area');
      const sex = row.group === undefined ? undefined : Number(sexOf(source, row, row.group) === 'male');
      const area = Math.max(0, spec.habitats.indexOf(row.habitat ?? ''));
      return { place, area, sex, year: row.year, season: (row.season ?? 1) - 1, age: row.age, count: row.value };
    }),
    recaptures: tagRecaptures.map(({ release, fleet, year, season = 1, value }) => ({
      ...{ place, year, season: season - 1, count: value, fleet: fleetNames.indexOf(fleet) },
      release: releases.findIndex(({ name }) => name === release),
    })),
  };
  return { tags, lines };
}
