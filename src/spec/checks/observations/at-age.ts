/** Catches and indices at age. */
import { groupBy } from '../../../numerics/lists.js';
import { isModelNumber, type ModelNumber } from '../../number.js';
import type { AtAgeSettings, ByAge } from '../../observation.js';
import type { Spec } from '../../spec.js';
import { sampleKeyOf, type AtAgeRow, type AtAgeTable } from '../../tables.js';
import { describeYears, type Checker, type Path } from '../checker.js';
import { checkAgeSchedule, checkGroup } from '../schedules.js';

const startOf = (number: ModelNumber): number | undefined => (typeof number === 'number' ? number : number.value);

function numbersIn(setting: ByAge = []): ModelNumber[] {
  if (isModelNumber(setting)) return [setting];
  return Array.isArray(setting) ? setting : Object.values(setting.byAge);
}

/** The `sd` and `correlation` of errors along ages or bins. */
export function checkSpread(check: Checker, { sd, correlation = 0 }: AtAgeSettings, path: Path): void {
  check.require(!numbersIn(sd).map(startOf).includes(0), [...path, 'sd'], 'must be above 0.');
  check.require(Math.abs(startOf(correlation) ?? 0) < 1, [...path, 'correlation'], 'must be above −1 and under 1.');
}

function checkSettings(spec: Spec, check: Checker, settings: AtAgeSettings, path: Path): void {
  for (const key of ['sd', 'extraSd', 'multiplier', 'catchability', 'exponent'] as const)
    checkAgeSchedule(spec, check, settings[key], [...path, key]);
  checkSpread(check, settings, path);
}

function settingsOf(spec: Spec, table: AtAgeTable, { fleet, quantity }: AtAgeRow): AtAgeSettings {
  const { catchAtAge, indexAtAge } = spec.fleets[fleet].observations;
  return table === 'indicesAtAge' ? { ...indexAtAge } : { ...catchAtAge, ...catchAtAge?.byQuantity?.[quantity] };
}

/** One fleet's rows of a table, by their places. */
function checkRows(spec: Spec, check: Checker, table: AtAgeTable, places: number[]): void {
  const rows = spec.data[table];
  const { first, last } = spec.ages;
  const { fleet } = rows[places[0]];
  const key = table === 'catchesAtAge' ? 'catchAtAge' : 'indexAtAge';
  const at = (place: number): Path => ['data', table, place];
  for (const place of places) {
    const { age, group } = rows[place];
    const remedy = age > last ? ' Add older fish to the last age, or raise `ages.last`.' : '';
    const message = `${age} is not one of the model's ages, ${first} to ${last}.${remedy}`;
    check.require(age >= first && age <= last, [...at(place), 'age'], message);
    check.oneOf(rows[place], ['sd', 'cv'], at(place), { optional: true });
    checkGroup(spec, check, group, [...at(place), 'group']);
  }
  for (const sample of groupBy(places, (place) => sampleKeyOf(rows[place])).values()) {
    const plusAge = Math.min(...sample.flatMap((place) => (rows[place].plusGroup ? rows[place].age : [])));
    for (const place of sample) {
      const message = `is in the plus group of age ${plusAge} too, so its fish would count twice. Remove one of the two.`;
      check.require(rows[place].age <= plusAge, at(place), message);
    }
  }

  const weighted = places.filter((place) => rows[place].weight !== 0);
  const bare = weighted.find((place) => {
    const { sd, extraSd } = settingsOf(spec, table, rows[place]);
    return rows[place].value > 0 && (rows[place].sd ?? rows[place].cv ?? sd ?? extraSd) === undefined;
  });
  const where = `under the fleet's \`observations.${key}\``;
  check.require(bare === undefined, at(bare ?? 0), `has no \`sd\` or \`cv\`. Give one here, or an \`sd\` ${where}.`);
  if (table === 'indicesAtAge')
    check.require(spec.fleets[fleet].observations.indexAtAge, at(places[0]), `needs a \`catchability\` ${where}.`);

  const zeros = weighted.filter((place) => rows[place].value === 0);
  if (zeros.length > 0) {
    const years = describeYears([...new Set(zeros.map((place) => rows[place].year))].sort((a, b) => a - b));
    const message = `is 0, which a lognormal error cannot give, so it counts as missing. Fleet "${fleet}" has ${zeros.length} of these, in ${years}.`;
    check.warn([...at(zeros[0]), 'value'], message);
  }
  const oldest = places.reduce((found, place) => (rows[place].age > rows[found].age ? place : found));
  if (table === 'catchesAtAge' && rows[oldest].age < last && rows[oldest].plusGroup === undefined) {
    const { age } = rows[oldest];
    const message = `${age} is the oldest age in this fleet's catch, and is taken to hold no older fish. If it does, write it as ${age}+. If not, set \`plusGroup\` to false.`;
    check.warn([...at(oldest), 'age'], message);
  }
}

export function checkNumbersAtAge(spec: Spec, check: Checker): void {
  for (const [name, { observations }] of Object.entries(spec.fleets)) {
    const path = ['fleets', name, 'observations'];
    const { catchAtAge = {}, indexAtAge = {} } = observations;
    checkSettings(spec, check, indexAtAge, [...path, 'indexAtAge']);
    checkSettings(spec, check, catchAtAge, [...path, 'catchAtAge']);
    for (const [quantity, own] of Object.entries(catchAtAge.byQuantity ?? {}))
      checkSettings(spec, check, own, [...path, 'catchAtAge', 'byQuantity', quantity]);
  }
  for (const table of ['catchesAtAge', 'indicesAtAge'] as const) {
    for (const [fleet, places] of groupBy(spec.data[table].keys(), (place) => spec.data[table][place].fleet))
      if (Object.hasOwn(spec.fleets, fleet)) checkRows(spec, check, table, places);
  }
}
