/** Tables whose header says what a row's cells would: a column for each fleet, or `landings (lb)` for `value`. */
import { groupBy } from '../../numerics/lists.js';
import { quantities } from '../../spec/observation.js';
import { InputError, suggest } from '../../spec/problems.js';
import { spelling } from '../yaml/forms.js';
import { headingsOf, type Column, type TableName } from './columns.js';
import type { Grid } from './grid.js';
import type { TableOptions, TableRow } from './rows.js';
import { catchUnitChoices, catchUnitOf } from './units.js';

/** What a heading says of the numbers below it. */
interface Meaning {
  fleet?: string;
  quantity?: string;
  unit?: string;
  role: 'value' | 'sd' | 'cv';
}

/** The columns of such a table, and the way from a line of it to its rows. */
export interface ByFleet {
  columns: (Column | undefined)[];
  rowsOf(record: TableRow): TableRow[];
}

export const canBeByFleet = (table: TableName): boolean => ['catches', 'effort', 'indices'].includes(table);

/** Whether a key is that of one fleet's column in such a table. */
export const isFleetColumn = (key: string): boolean => key.startsWith('column ');

const wordsOf = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()} `;

/** The longest of the model's names in a heading, in any letter case. */
export function nameIn(heading: string, names: ReadonlySet<string> = new Set()): string | undefined {
  if (names.has(heading)) return heading;
  const words = wordsOf(heading);
  const found = [...names].filter((name) => wordsOf(name).trim() !== '' && words.includes(wordsOf(name)));
  return found.sort((first, second) => second.length - first.length)[0] ?? spelling(heading, [...names]);
}

const ownWords: Partial<Record<TableName, RegExp>> = { effort: / effort /, indices: / (index|indices|cpue) / };

function meaningOf(heading: string, { table, names }: TableOptions): Meaning | undefined {
  const fleet = nameIn(heading, names);
  const isBare = fleet !== undefined && spelling(heading, [fleet]) !== undefined;
  let rest = isBare ? ' ' : wordsOf(heading).replace(fleet === undefined ? ' ' : wordsOf(fleet), ' ');
  const take = (pattern: RegExp): string | undefined => {
    const found = pattern.exec(rest)?.[0].trim();
    rest = rest.replace(pattern, ' ');
    return found;
  };
  const role = (take(/ (sd|cv) /) ?? 'value') as Meaning['role'];
  take(/ value /);
  take(ownWords[table] ?? /^$/);
  if (table !== 'catches') return rest.trim() === '' ? { fleet, role } : undefined;
  const quantity = spelling(take(/ (dead ?discards|discards|landings|catch|kill) /) ?? '', quantities);
  const unit = spelling(rest.trim(), ['numbers', 'weight']) ?? (rest.trim() || undefined);
  const isUnit = unit === undefined || unit === 'numbers' || unit === 'weight' || catchUnitOf(unit);
  return isUnit ? { fleet, quantity, unit, role } : undefined;
}

/** What the titles above a table say of its catches, where they all say the same. */
function titleMeaning({ titles }: Grid): Pick<Meaning, 'quantity' | 'unit'> {
  const one = (found: string[]): string | undefined => (new Set(found).size === 1 ? found[0] : undefined);
  const text = titles.join('\n');
  const phrases = [...text.matchAll(/\(([^()\n]+)\)|\bin ([^()\n.;:]+)/gi)].map(([, inner, after]) => inner ?? after);
  const named = [...text.matchAll(/\b(dead discards|discards|landings)\b/gi)];
  return {
    unit: one(phrases.filter(catchUnitOf)),
    quantity: one(named.flatMap(([word]) => spelling(word, quantities) ?? [])),
  };
}

/** Reads such a header. Nothing, if the table has the usual `fleet` and `value`, or names neither in another way. */
export function byFleetOf(grid: Grid, options: TableOptions): ByFleet | undefined {
  const { file, table, names = new Set<string>(), warnings, mayLackUnit } = options;
  if (!canBeByFleet(table)) return undefined;
  const { cells, line } = grid.header;
  const usual = headingsOf(cells, table);
  const has = (key: string): boolean => usual.some(({ column }) => column?.key === key);
  if (!has('year') || (has('fleet') && has('value'))) return undefined;
  const keyAt = (place: number): string => `column ${place + 1} (${cells[place]})`;
  const meanings = cells.map((cell, place) => (usual[place].fault ? meaningOf(cell, options) : undefined));
  const placed = meanings.flatMap((meaning, place) => (meaning ? { ...meaning, key: keyAt(place), place } : []));
  const values = placed.filter(({ role, fleet }) => role === 'value' && has('fleet') === (fleet === undefined));
  if (values.length === 0) return undefined;

  const title = table === 'catches' ? titleMeaning(grid) : {};
  const isTotal = (place: number): boolean =>
    /\b(totals?|sum|all fleets)\b/i.test(cells[place]) && !meanings[place]?.fleet;
  const ownerOf = ({ fleet, quantity, place }: (typeof placed)[number]): (typeof placed)[number] | undefined => {
    const own = values.filter(
      (value) => (fleet ?? value.fleet) === value.fleet && (quantity ?? value.quantity) === value.quantity,
    );
    return own.findLast((value) => value.place < place) ?? own[0];
  };
  const errors = placed.filter(({ role }) => role !== 'value');
  const faults = cells.flatMap((cell, place) => {
    const meaning = placed.find((entry) => entry.place === place);
    if (cell === '' && place > 0 && grid.lines.some((below) => below.cells[place]))
      return `column ${place + 1} has no name. Name it, or empty it.`;
    if (usual[place].column?.key === 'value') return `"${cell}" names no fleet. Name one, or start it with #.`;
    if (!usual[place].fault || isTotal(place)) return [];
    if (!meaning || (meaning.role === 'value' ? !values.includes(meaning) : !ownerOf(meaning))) {
      const fleet = nameIn(cell, names);
      const units = table === 'catches' ? `, a quantity or a unit (${catchUnitChoices})` : '';
      return fleet === undefined
        ? `"${cell}" is neither a column of ${table} nor a fleet.${suggest(cell, [...names])} To have it ignored, start its name with #.`
        : `"${cell}" is not understood. Beside the fleet, it may name only sd, cv${units}.`;
    }
    const lacksUnit = table === 'catches' && meaning.role === 'value' && !(meaning.unit ?? title.unit) && !has('unit');
    return lacksUnit && !mayLackUnit
      ? `"${cell}" has no unit. Write "${cell} (lb)", with ${catchUnitChoices}, or with weight or numbers for the model's own units.`
      : [];
  });
  // An `sd` or `cv` after each fleet's column is that fleet's. A single one at the end or the start is of all.
  for (const [place, { column }] of usual.entries()) {
    const isFirstOfSeveral = errors.some(({ role, fleet }) => role === column?.key && fleet === undefined);
    const isAmongValues = values[0].place < place && values.some((value) => value.place > place);
    if ((column?.key !== 'sd' && column?.key !== 'cv') || !(isFirstOfSeveral || isAmongValues)) continue;
    errors.push({ role: column.key, key: keyAt(place), place });
  }
  for (const [, [, second]] of groupBy(errors, (error) => `${ownerOf(error)?.place} ${error.role}`))
    if (second) faults.push(`"${cells[second.place]}" is a second ${second.role} for one column. Keep one.`);
  if (faults.length > 0) throw new InputError(faults.map((message) => ({ file, line, message })));

  for (const key of ['unit', 'quantity'] as const) {
    if (!title[key] || title[key] === 'landings' || has(key) || values.every((value) => value[key])) continue;
    warnings.push({ file, line, message: `takes its ${key}, ${title[key]}, from the title above it.` });
  }
  if (values.some(({ quantity }) => quantity === 'catch'))
    warnings.push({
      file,
      line,
      message: '"catch" is read as landings and discards together. For landings, write that.',
    });
  const own = [...values, ...errors];
  const given = (entries: object): object =>
    Object.fromEntries(Object.entries(entries).filter(([, entry]) => entry !== undefined));
  return {
    columns: usual.map(({ column }, place) => {
      const key = own.find((entry) => entry.place === place)?.key;
      return key ? { key, numeric: true } : column;
    }),
    rowsOf({ line, row }) {
      const shared = Object.fromEntries(Object.entries(row).filter(([key]) => !isFleetColumn(key)));
      return values.flatMap((value) => {
        const { fleet, quantity, unit, key } = value;
        if (row[key] === undefined) return [];
        const spread = errors.filter((error) => ownerOf(error) === value).map((error) => [error.role, row[error.key]]);
        const said = given({ fleet, quantity, unit, value: row[key], ...Object.fromEntries(spread) });
        return { line, row: { ...given(title), ...shared, ...said } };
      });
    },
  };
}
