import { groupBy, total } from '../../../../../numerics/lists.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import type { ReleaseSettings } from '../../../../../spec/tags.js';
import { options } from '../../options/index.js';
import type { ParameterLine } from '../../parse/parameters.js';
import { sharedPhase, type TagData } from '../../parse/tags.js';
import { unless } from '../arithmetic.js';
import { sexNames, type Context } from '../context.js';

type Tags = NonNullable<SpecInput['tags']>;

const releaseName = (release: number) => `release${release + 1}`;

/** The line whose value each line takes: its own, that of the last before it that `counts`, or one among `named`. */
function sharing(
  { findings }: Context,
  lines: ParameterLine[],
  { named, counts = [] }: { named: ParameterLine[]; counts?: boolean[] },
): ParameterLine[] {
  let [previous] = lines;
  return lines.map((line, place) => {
    const source =
      line.phase > sharedPhase ? line : line.phase === sharedPhase ? previous : named[sharedPhase - line.phase - 1];
    if (!source) findings.error(line.place, `phase ${line.phase} names a tag parameter that there is not.`);
    if (counts[place] ?? true) previous = source ?? line;
    return source ?? line;
  });
}

/** Adds the releases and recaptures to their tables, and returns whether each release is fitted. */
function addRows(context: Context, { releases, recaptures, mixingSeasons, leastRecaptures }: TagData): boolean[] {
  const { tables, calendar, findings } = context;
  const { lastYear, seasonMonths, areas, sexes } = context.model.data;
  const timeOf = ({ year, season }: { year: number; season: number }) => year * seasonMonths.length + season;
  const late = recaptures.find(({ year }) => year > lastYear);
  if (late) findings.warn(late.place, 'recaptures after the last year are left out.');
  const found = recaptures.filter(({ year }) => year <= lastYear);
  for (const rows of groupBy(found, (row) => `${row.release} ${row.fleet} ${timeOf(row)}`).values()) {
    const [{ place, release, fleet, year, season }] = rows;
    const fields = { release: releaseName(release), fleet: context.fleetName(fleet), ...calendar.season(year, season) };
    tables.tagRecaptures.push(context.at(place, { ...fields, value: total(rows.map(({ count }) => count)) }));
  }
  return releases.map((row, release) => {
    const { sexChange } = context.model.control.biology;
    if (sexChange && row.sex === (sexChange.direction === 'toMale' ? 0 : 1))
      findings.use(options.control.tagsOfChangingSex, row.place);
    const mixed = found.filter((one) => one.release === release && timeOf(one) - timeOf(row) >= mixingSeasons);
    const isFitted = total(mixed.map(({ count }) => Math.trunc(count))) >= leastRecaptures;
    tables.tagReleases.push(
      context.at(row.place, {
        name: releaseName(release),
        ...calendar.season(row.year, row.season),
        habitat: areas > 1 ? context.habitat(row.area) : undefined,
        group: sexes > 1 && row.sex !== undefined ? sexNames[row.sex] : undefined,
        age: row.age,
        value: row.count,
        weight: isFitted ? undefined : 0,
      }),
    );
    return isFitted;
  });
}

/** SS3 gives the n-th line of reporting to the n-th fleet, whatever its type, and counts shared lines from the first of all. */
function reportingOf(context: Context): Tags['reporting'] {
  const { model, numbers, findings } = context;
  const named = Object.values(model.control.tags).flat();
  const { reporting, decay } = model.control.tags;
  const [rates, changes] = [reporting, decay].map((lines) => sharing(context, lines, { named }));
  const stray = [...rates, ...changes].find((line) => named.indexOf(line) < named.indexOf(reporting[0]));
  if (stray)
    findings.warn(
      stray.place,
      'as in SS3, this line also sets the reporting of a fleet, whose phase counts from the first tag parameter.',
    );
  const entries = model.data.fleets.flatMap(
    ({ name, type, place }, fleet): [string, NonNullable<Tags['reporting']>[string]][] => {
      if (type !== 'fishery' && type !== 'bycatch') return [];
      if (fleet < rates.length)
        return [[name, { logit: numbers.of(rates[fleet]), logChange: unless(numbers.of(changes[fleet]), 0) }]];
      findings.warn(
        place,
        `as in SS3, "${name}" reports no tags, since it is listed after a fleet that does not fish.`,
      );
      return [[name, { probability: 0 }]];
    },
  );
  return Object.fromEntries(entries);
}

export function translateTags(context: Context): Tags | undefined {
  const { model, numbers, phases } = context;
  const { tags } = model.data;
  if (!tags?.releases.length) return undefined;
  const counts = addRows(context, tags);
  const lines = model.control.tags;
  const [initial, chronic] = [lines.initialLoss, lines.lossRate].map((own) => sharing(context, own, { named: own }));
  const spread = sharing(context, lines.overdispersion, { named: lines.overdispersion, counts });
  const all = tags.releases.map((_, release): ReleaseSettings => ({
    initialLossLogit: numbers.of(initial[release]),
    lossRateLogit: numbers.of(chronic[release]),
    overdispersion: numbers.of(spread[release]),
    totalsWeight: phases.lambda('tagTotals', { fleet: release }),
    fleetsWeight: phases.lambda('tagCompositions', { fleet: release }),
  }));
  const byRelease = all.flatMap((own, release) => {
    const differing = Object.entries(own).filter(([key, value]) => value !== all[0][key as keyof ReleaseSettings]);
    return differing.length > 0 ? [[releaseName(release), Object.fromEntries(differing)]] : [];
  });
  return context.at(tags.place, {
    ...all[0],
    byRelease: byRelease.length > 0 ? Object.fromEntries(byRelease) : undefined,
    reporting: reportingOf(context),
    mixingSeasons: unless(tags.mixingSeasons, 0),
    pooledAfter: tags.lastSeason,
    movesAsInEquilibrium: true,
  });
}
