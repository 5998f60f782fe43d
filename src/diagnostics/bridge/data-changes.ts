/** The changes of years, fleets and data between two models. */
import { groupBy } from '../../numerics/lists.js';
import { valueAt } from '../../spec/schema-problems.js';
import type { Spec } from '../../spec/spec.js';
import { fishingOf } from '../../spec/structure.js';
import type { ObservationRow, ObservationTable, Tables } from '../../spec/tables.js';
import { isPart, keysOfBoth, signatureOf, withPart, type Change, type Ends } from './change.js';

type AnyRow = Partial<ObservationRow> & { name?: string; quantity?: string };
type RowTest = (row: AnyRow) => boolean;

const isDiscards: RowTest = ({ quantity }) => quantity === 'discards' || quantity === 'deadDiscards';

/** Each kind of a fleet's data, in the order of the steps, with the keys of its settings. */
const sources: { title: string; table: ObservationTable; settings?: string[]; has?: RowTest }[] = [
  { title: 'Catches', table: 'catches', settings: ['landings', 'catch', 'kill'], has: (row) => !isDiscards(row) },
  { title: 'Discards', table: 'catches', settings: ['discards', 'deadDiscards'], has: isDiscards },
  { title: 'Effort', table: 'effort' },
  { title: 'Index', table: 'indices', settings: ['index'] },
  { title: 'Catch at age', table: 'catchesAtAge', settings: ['catchAtAge'] },
  { title: 'Index at age', table: 'indicesAtAge', settings: ['indexAtAge'] },
  { title: 'Lengths', table: 'lengthCompositions' },
  { title: 'Ages', table: 'ageCompositions' },
  { title: 'Sizes', table: 'sizeCompositions' },
  { title: 'Mean sizes', table: 'meanSizes' },
  { title: 'Sizes at age', table: 'sizesAtAge' },
  { title: 'Stock compositions', table: 'stockCompositions' },
];

const rowsOf = (spec: Spec, table: keyof Tables, test: RowTest = () => true): AnyRow[] =>
  (spec.data[table] as AnyRow[]).filter(test);

const sameRows = (first: AnyRow[], second: AnyRow[]): boolean =>
  first.length === second.length && first.map(signatureOf).sort().join() === second.map(signatureOf).sort().join();

/** A model with another's rows in place of those of its own that pass a test. */
function withRows(spec: Spec, from: Spec, table: keyof Tables, test: RowTest): Spec {
  return withPart(spec, ['data', table], [...rowsOf(spec, table, (row) => !test(row)), ...rowsOf(from, table, test)]);
}

const fishes = ({ fleets }: Spec, name: string): boolean => name in fleets && fishingOf(fleets[name]) !== undefined;
const regrouped = 'A fishing fleet is removed, and its catches must not be lost or counted twice.';
const losesFishery = ({ old, now }: Ends): boolean =>
  Object.keys(old.fleets).some((name) => fishes(old, name) && !(name in now.fleets));

/** The new years, with what sets their F. `carried` is the old model, with its blocks and deviations run on. */
export function yearsChange(ends: Ends, carried: Omit<Spec, 'data'>): Change[] {
  const { old, now } = ends;
  const [was, { first, last }] = [old.years, now.years];
  if (was.first === first && was.last === last) return [];
  const start = was.first === first ? -Infinity : Math.max(first, was.first);
  const isNew: RowTest = ({ year = was.last }) => year > was.last || year < start;
  const landing = new Set(rowsOf(now, 'catches', (row) => !isDiscards(row)).map(({ fleet }) => fleet));
  const setsF: RowTest = (row) =>
    isNew(row) &&
    row.span === undefined &&
    [old, now].every((spec) => fishes(spec, row.fleet ?? '')) &&
    !(isDiscards(row) && landing.has(row.fleet));

  function apply(spec: Spec): Spec {
    let longer: Spec = { ...carried, years: now.years, data: spec.data };
    for (const table of ['catches', 'effort'] as const) longer = withRows(longer, now, table, setsF);
    for (const table of ['series', 'valuesAtAge'] as const) {
      const extended = new Set(rowsOf(now, table, isNew).map(({ name }) => name));
      const inherited = new Set(rowsOf(old, table).map(({ name }) => name));
      longer = withRows(longer, now, table, (row) => isNew(row) && extended.has(row.name) && inherited.has(row.name));
    }
    return longer;
  }
  const added = last - was.last > 1 ? `${was.last + 1} to ${last}` : String(last);
  const parts = [last > was.last && `Add ${added}`, first !== was.first && `Start in ${first}`];
  const name = `${parts.filter(Boolean).join(' and ').replace(' Start', ' start')}, with catches`;
  const keys = ['years', 'data.catches', 'data.effort'];
  return [{ kind: 'data', name, keys, bond: losesFishery(ends) ? regrouped : undefined, apply }];
}

/** A fleet that only one of the models has comes or goes with all its rows. */
function fleetChanges(ends: Ends): (Change & { isFishery: boolean; isNew: boolean })[] {
  const { old, now } = ends;
  return keysOfBoth(old.fleets, now.fleets).flatMap((fleet) => {
    if (fleet in old.fleets && fleet in now.fleets) return [];
    const isFishery = fishes(old, fleet) || fishes(now, fleet);
    const { type } = now.fleets[fleet] ?? old.fleets[fleet];
    const tables = [...new Set(sources.map(({ table }) => table))];
    return {
      kind: 'data',
      isFishery,
      isNew: fleet in now.fleets,
      name: `${fleet in now.fleets ? 'New' : 'Without'} ${isFishery ? 'fleet' : type}: ${fleet}`,
      keys: [`fleets.${fleet}`],
      bond: isFishery && losesFishery(ends) ? regrouped : undefined,
      apply: (spec) =>
        tables.reduce(
          (partial, table) => withRows(partial, now, table, (row) => row.fleet === fleet),
          withPart(spec, ['fleets', fleet], now.fleets[fleet]),
        ),
    };
  });
}

function sourceChanges({ old, now, byKind }: Ends): Change[] {
  const fleets = Object.keys(now.fleets).filter((fleet) => fleet in old.fleets);
  const changes = sources.flatMap(({ title, table, settings = [table], has = () => true }) =>
    fleets.flatMap((fleet): Change | [] => {
      const test: RowTest = (row) => row.fleet === fleet && has(row);
      const [before, after] = [old, now].map((spec) => rowsOf(spec, table, test));
      const isMoved = (span: string): boolean =>
        span in (old.spans ?? {}) && signatureOf(old.spans?.[span]) !== signatureOf(now.spans?.[span]);
      const spans = [...new Set(after.flatMap(({ span }) => span ?? []))].filter(isMoved);
      if (spans.length === 0 && sameRows(before, after)) return [];
      // Data that come or go take their catchability and weights with them.
      const own = before.length === 0 || after.length === 0 ? settings : [];
      const paths = [
        ...own.map((key) => ['fleets', fleet, 'observations', key]),
        ...spans.map((span) => ['spans', span]),
      ];
      const note = before.length === 0 ? ' (new)' : after.length === 0 ? ' (removed)' : '';
      return {
        kind: 'data',
        name: byKind ? title.replace('Index', 'Indices') : `${title}: ${fleet}${note}`,
        keys: [`data.${table}`],
        bond: spans.length > 0 ? `Their rows share the span "${spans[0]}", which changes.` : undefined,
        apply: (spec) =>
          paths.reduce(
            (partial, path) => withPart(partial, path, valueAt(now, path)),
            withRows(spec, now, table, test),
          ),
      };
    }),
  );
  const tagTables = ['tagReleases', 'tagRecaptures'] as const;
  if (tagTables.every((table) => sameRows(rowsOf(old, table), rowsOf(now, table)))) return changes;
  const { tags, data } = now;
  const apply = (spec: Spec): Spec => ({
    ...spec,
    tags,
    data: { ...spec.data, tagReleases: data.tagReleases, tagRecaptures: data.tagRecaptures },
  });
  return [
    ...changes,
    { kind: 'data', name: 'Tags', keys: ['tags', ...tagTables.map((table) => `data.${table}`)], apply },
  ];
}

/** The series that do no more than start the search for some F or deviations. */
function startingSeries(node: unknown, last: number): string[] {
  if (Array.isArray(node)) return node.flatMap((item) => startingSeries(item, last));
  if (!isPart(node)) return [];
  const { values, estimate, fixedYears, periods = [] } = node;
  const fixes = ({ from, estimate }: { from: number; estimate?: boolean }): boolean =>
    estimate === false && from <= last;
  const isStart =
    typeof values === 'string' && estimate !== false && !fixedYears && ![periods as []].flat().some(fixes);
  return [...(isStart ? [values] : []), ...startingSeries(Object.values(node), last)];
}

/** Inputs that both models have, with other values. */
function inputChanges({ old, now, byKind }: Ends): Change[] {
  const starts = [old, now].map((spec) => startingSeries({ ...spec, data: undefined }, spec.years.last));
  return (['series', 'valuesAtAge'] as const).flatMap((table) => {
    const [before, after] = [old, now].map((spec) => groupBy(rowsOf(spec, table), ({ name = '' }) => name));
    return [...after].flatMap(([name, rows]): Change | [] => {
      const isStart = table === 'series' && starts.every((names) => names.includes(name));
      if (isStart || sameRows(before.get(name) ?? rows, rows)) return [];
      return {
        kind: 'data',
        name: table === 'valuesAtAge' ? 'Values at age' : byKind ? 'Input series' : `Input series: ${name}`,
        keys: [`data.${table}`],
        apply: (spec) => withRows(spec, now, table, (row) => row.name === name),
      };
    });
  });
}

/** Fisheries that come or go, each fleet's data of each kind, surveys that come and those that go, and then the inputs. */
export function dataChanges(ends: Ends): Change[] {
  const fleets = fleetChanges(ends);
  return [
    ...fleets.filter(({ isFishery }) => isFishery),
    ...sourceChanges(ends),
    ...fleets.filter(({ isFishery }) => !isFishery).sort((first, second) => Number(second.isNew) - Number(first.isNew)),
    ...inputChanges(ends),
  ];
}
