/** The new rows in the light of the old: what they leave unsaid, and what has to go on beside them. */
import { groupBy, range } from '../../numerics/lists.js';
import type { Problem } from '../../spec/problems.js';
import type { SpecInput } from '../../spec/spec.js';
import { isAtAge } from '../../spec/tables.js';
import type { TableName } from '../csv/columns.js';
import { columnName } from '../csv/write.js';
import { inModelUnits } from '../model/row-units.js';
import type { PlacedRow } from '../model/tables.js';
import type { ModelChange } from './difference.js';
import type { NewTable } from './new-tables.js';

type Row = PlacedRow['row'];

export interface RowContext {
  model: SpecInput;
  changes: ModelChange[];
  warnings: Problem[];
}

export const oldRows = ({ data }: SpecInput, table: TableName): Row[] => data?.[table] ?? [];

const quantityOf = (table: TableName, row: Row): unknown =>
  row.quantity ?? (table === 'catches' ? 'landings' : undefined);

/** A fleet's old rows of the same kind: those of the row's own year, or else of the latest. */
function modelsFor(table: TableName, row: Row, ofFleet: Row[]): Row[] {
  const isAlike = (old: Row): boolean =>
    old.span === row.span &&
    (!isAtAge(table) || (old.age === row.age && old.group === row.group)) &&
    (old.lengthFrom === undefined) === (row.lengthFrom === undefined) &&
    ['season', 'month', 'method', 'measure'].every((key) => row[key] === undefined || row[key] === old[key]) &&
    (row.quantity === undefined && table !== 'catches' ? true : quantityOf(table, old) === quantityOf(table, row));
  const alike = ofFleet.filter(isAlike);
  const latest = alike.reduce((year, old) => Math.max(year, Number(old.year)), -Infinity);
  const year = alike.some((old) => old.year === row.year) ? row.year : latest;
  return alike.filter((old) => old.year === year);
}

/** The columns that a table may leave to the old rows. Those of one entry stand for one another. */
const inheritable = (table: TableName): string[][] =>
  table === 'catches' || table === 'effort'
    ? [['unit'], ['sd', 'cv']]
    : [['season', 'month'], ['quantity'], ['ageingError'], ['sd', 'cv'], ['plusGroup']];

/** Beyond this factor, a value is more likely in another unit than true. */
const suspectFactor = 10;

function slipOfUnits(row: Row, earlier: Row[]): string | undefined {
  const values = earlier.flatMap(({ value, unit }) => (unit === row.unit && Number(value) > 0 ? Number(value) : []));
  const value = Number(row.value);
  if (values.length === 0 || !(value > 0)) return undefined;
  const isFar = value > suspectFactor * Math.max(...values) || value < Math.min(...values) / suspectFactor;
  return isFar
    ? `is over ${suspectFactor} times from the latest of fleet "${row.fleet}", ${values.at(-1)}. Check its unit.`
    : undefined;
}

/** A table's rows in the model's units. A column that it lacks is filled as in the fleet's latest rows. */
export function completedRows(
  { table, file, name, rows }: NewTable,
  { model, changes, warnings }: RowContext,
): PlacedRow[] {
  const byFleet = groupBy(oldRows(model, table), (row) => row.fleet);
  const lacks = (keys: string[], among = rows): boolean =>
    among.every(({ row }) => keys.every((key) => row[key] === undefined));
  const filled = new Map<string, Set<unknown>>();
  const note = (what: string, fleet: unknown): void =>
    void filled.set(what, (filled.get(what) ?? new Set()).add(fleet));
  const ofDiscards =
    table === 'catches' && lacks(['quantity']) && /discard|bycatch/i.test(name) && !/landing/i.test(name);
  const lacksWeight = lacks(['weight']);
  const lacking = inheritable(table).filter((keys) => lacks(keys));
  const placed = rows.map(({ line, row: given }) => {
    const row = { ...given };
    if (ofDiscards) {
      row.quantity = /dead/i.test(name) ? 'deadDiscards' : 'discards';
      note(`quantity ${row.quantity}, as its name says`, row.fleet);
    }
    const models = row.fleet === undefined ? [] : modelsFor(table, row, byFleet.get(row.fleet) ?? []);
    const converted = inModelUnits(row, model);
    for (const key of [...lacking.flat(), ...(table === 'catches' && !row.unit ? ['unit'] : [])]) {
      const [value, ...others] = new Set(models.map((old) => old[key]));
      if (value === undefined || others.length > 0 || converted[key] !== undefined) continue;
      converted[key] = value;
      note(`${columnName(key)} ${value}${key === 'unit' ? " in the model's units" : ''}, as before`, row.fleet);
    }
    // A row that was kept out of the fit stays out when it is revised, and so do new years of a series that was.
    const peers =
      models[0]?.year === row.year
        ? models
        : (byFleet.get(row.fleet) ?? []).filter((old) => quantityOf(table, old) === quantityOf(table, converted));
    const [weight, ...otherWeights] = new Set(peers.map((old) => old.weight));
    if (lacksWeight && weight !== undefined && otherWeights.length === 0) {
      converted.weight = weight;
      note(`weight ${weight} in the objective, as before`, row.fleet);
    }
    // One year class may well be ten times the next.
    const slip = isAtAge(table) ? undefined : slipOfUnits(converted, models);
    if (slip) warnings.push({ file, line, message: slip });
    if (row.season === undefined && converted.season === undefined && models.some(({ season }) => season !== undefined))
      warnings.push({
        file,
        line,
        message: `has no season, and the old rows of fleet "${row.fleet}" have. It replaces none.`,
      });
    return { row: converted, placeOf: () => ({ file, line }) };
  });
  for (const [what, fleets] of filled) changes.push({ what: file, change: `${[...fleets].join(', ')}: ${what}` });
  return placed;
}

/** The names of the series that need a value in every year. */
function seriesIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) =>
    (key === 'series' || key === 'covariate') && typeof child === 'string' ? child : seriesIn(child),
  );
}

/** Each series that the model needs keeps its latest value in the new years for which it has none. */
export function heldSeries(series: Row[], last: number, { model, warnings }: RowContext): Row[] {
  const needed = new Set(seriesIn({ ...model, data: undefined }));
  return [...groupBy(series, (row) => row.name as string)].flatMap(([name, rows]) => {
    const years = new Set(rows.map(({ year }) => year as number));
    const lacking = needed.has(name) ? range(model.years.last + 1, last).filter((year) => !years.has(year)) : [];
    if (lacking.length === 0) return [];
    const message = `series "${name}" has no new value for ${lacking.join(', ')}, so it keeps its latest. If it changed, add its rows.`;
    warnings.push({ message });
    return lacking.flatMap((year) => {
      const latest = Math.max(...[...years].filter((listed) => listed < year));
      return rows.filter((row) => row.year === latest).map((row) => ({ ...row, year }));
    });
  });
}

/** A fleet, or a season of it, that was closed in the old last year stays closed unless it has new rows. */
export function continuedClosures(added: Row[], last: number, { model }: RowContext): Row[] {
  const was = model.years.last;
  const ofLastYear = oldRows(model, 'catches').filter(({ year, span }) => year === was && span === undefined);
  return [...groupBy(ofLastYear, ({ fleet, season }) => `${season} ${fleet}`).values()].flatMap((rows) => {
    const [{ fleet, season }] = rows;
    const isOpened = (row: Row): boolean =>
      row.fleet === fleet && Number(row.year) >= was && (row.season ?? season) === (season ?? row.season);
    if (rows.some(({ value }) => value !== 0) || added.some(isOpened)) return [];
    return range(was + 1, last).map((year) => ({ ...rows[0], year }));
  });
}
