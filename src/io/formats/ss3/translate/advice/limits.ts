/** The forecast's given catches, caps and shares. */
import type { KnownCatch, ProjectionSettings } from '../../../../../spec/advice.js';
import { options } from '../../options/index.js';
import type { CatchBasis, Projection } from '../../parse/forecast.js';
import type { Context } from '../context.js';
import { perYear } from '../fleets/fishing.js';

const { forecast: table } = options;

const catchBases: Record<CatchBasis, ProjectionSettings['catchBasis']> = {
  deadWeight: { quantity: 'kill', unit: 'weight' },
  landedWeight: { quantity: 'landings', unit: 'weight' },
  deadNumbers: { quantity: 'kill', unit: 'numbers' },
  landedNumbers: { quantity: 'landings', unit: 'numbers' },
  f: undefined,
};

/** Of rows that each hold from a year on, those that no later row overwrites. */
export function inForce<Row extends { year: number }>(rows: Row[]): Row[] {
  return rows.filter(({ year }, index) => rows.slice(index + 1).every((later) => later.year > year));
}

/** The last row for each key. */
function latest<Row>(rows: Row[], keyOf: (row: Row) => unknown[]): Row[] {
  return [...new Map(rows.map((row) => [keyOf(row).join(), row])).values()];
}

export function limits(
  context: Context,
  projection: Projection,
): Pick<ProjectionSettings, 'known' | 'caps' | 'shares' | 'catchBasis' | 'rescaleCatches'> {
  const { fleets, lastYear } = context.model.data;
  const from = Math.max(projection.firstSharedYear, lastYear + 1);
  const applies = from <= projection.lastYear;
  const fishing = fleets.filter(({ type }) => type === 'fishery' || type === 'bycatch');
  const caps = latest(applies ? projection.caps : [], ({ of, index }) => [of, index]).flatMap(
    ({ of, index, value }) => {
      const capped = of === 'fleet' ? [fleets[index]] : fishing.filter(({ area }) => area === index);
      return capped.length > 0 ? { from, fleets: capped.map(({ name }) => name), catch: value } : [];
    },
  );
  const rows = inForce(projection.shares.map((row) => ({ ...row, year: Math.max(from, row.year) })));
  const shares = rows
    .filter(({ year }) => year <= projection.lastYear)
    .map(({ year, values }) => {
      const groups = projection.groups.map(
        (members, group) =>
          [`group${group + 1}`, { fleets: members.map((fleet) => fleets[fleet].name), share: values[group] }] as const,
      );
      return {
        from: year,
        groups: Object.fromEntries(groups.filter(([, group]) => group.fleets.length > 0)),
      };
    });
  const known = latest(projection.catches, ({ year, season, fleet }) => [year, season, fleet])
    .filter(({ fleet, value }) => value >= 0 && fishing.includes(fleets[fleet]))
    .map((row) => knownCatch(context, row));
  const orNone = <Entry>(entries: Entry[]) => (entries.length > 0 ? entries : undefined);
  return {
    known: orNone(known),
    caps: orNone(caps),
    shares: orNone(shares),
    catchBasis: catchBases[projection.shareBasis],
    rescaleCatches: true,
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
    basis === 'f'
      ? { f: value * perYear(context, season) }
      : { catch: value, quantity: catchBases[basis]?.quantity, unit: catchUnits };
  return context.at(place, { ...context.calendar.season(year, season), fleet: name, ...amount });
}
