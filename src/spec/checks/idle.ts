import { groupBy, range } from '../../numerics/lists.js';
import { isNumberDetails, type NumberDetails } from '../number.js';
import { quantities } from '../observation.js';
import type { Spec } from '../spec.js';
import type { ObservationRow } from '../tables.js';
import { placedNumbers } from '../walk.js';
import { describeYears, type Checker, type Path } from './checker.js';

/** The rows that each key of a fleet's `observations` governs. */
function governedRows({ data }: Spec): Record<string, readonly ObservationRow[]> {
  const { effort, indices, ageCompositions, lengthCompositions, sizeCompositions, meanSizes, sizesAtAge } = data;
  return {
    ...Object.fromEntries(
      quantities.map((quantity) => [quantity, data.catches.filter((row) => row.quantity === quantity)]),
    ),
    ...{ effort, index: indices, ageCompositions, lengthCompositions, sizeCompositions, meanSizes, sizesAtAge },
    stockCompositions: data.stockCompositions,
    catchAtAge: data.catchesAtAge,
    indexAtAge: data.indicesAtAge,
  };
}

function warnOfIdleSettings(spec: Spec, check: Checker): void {
  const governed = Object.entries(governedRows(spec));
  for (const [name, { observations }] of Object.entries(spec.fleets)) {
    const own = new Map(governed.map(([kind, rows]) => [kind, rows.filter((row) => row.fleet === name)]));
    const kinds = [...own].flatMap(([kind, rows]) => (rows.length > 0 ? kind : []));
    for (const [kind, settings] of Object.entries(observations)) {
      if (!settings || typeof settings === 'number' || kind === 'constants' || kind === 'sampledRetention') continue;
      const [path, rows = []] = [['fleets', name, 'observations', kind], own.get(kind)];
      if (rows.length === 0) {
        check.warn(path, `touches no data: the fleet has ${kinds.length > 0 ? `only ${kinds.join(', ')}` : 'none'}.`);
      } else if (('sd' in settings || 'cv' in settings) && rows.every((row) => 'sd' in row || 'cv' in row)) {
        check.warn(path, 'its sd or cv has no effect, as every row has its own. To widen them all, give an `extraSd`.');
      }
      for (const part of Object.keys(('byQuantity' in settings && settings.byQuantity) || {})) {
        if (rows.some((row) => 'quantity' in row && row.quantity === part)) continue;
        check.warn([...path, 'byQuantity', part], `touches no data: no sample has the quantity ${part}.`);
      }
    }
  }
  const { ageCompositions, sizesAtAge, catchesAtAge, indicesAtAge } = spec.data;
  const used = new Set(
    [...ageCompositions, ...sizesAtAge, ...catchesAtAge, ...indicesAtAge].map((row) => row.ageingError),
  );
  if (spec.ageingErrors && [...used].every((name) => name === undefined)) {
    check.warn(['ageingErrors'], 'has no effect: no row names one in its ageing_error column.');
  }
}

/** The last year that a projection is likely to reach. */
function horizonOf({ years: { last }, projections }: Spec): number {
  return Math.max(last + 30, Math.min(projections?.to ?? last, last + 1000));
}

/** Observations outside the model's years are refused. Inputs may run on beyond them, so only years that stand apart are named. */
function warnOfIdleInputs(spec: Spec, check: Checker): void {
  const { first, last } = spec.years;
  for (const table of ['series', 'valuesAtAge'] as const) {
    const rows = spec.data[table].map(({ name, year = first }, place) => ({ name, year, place }));
    for (const [name, own] of groupBy(rows, (row) => row.name)) {
      const years = new Set(own.map(({ year }) => year));
      // Values at age hold until the next year that is listed.
      const held = table === 'series' ? first : Math.max(...[...years].filter((year) => year <= first));
      let [from, to] = [Math.min(held, first - 1), horizonOf(spec)];
      while (years.has(from - 1)) from--;
      while (years.has(to + 1)) to++;
      const apart = own.filter(({ year }) => year < from || year > to);
      if (apart.length === 0) continue;
      const named = describeYears([...new Set(apart.map(({ year }) => year))].sort((a, b) => a - b));
      const message = `"${name}" has values for ${named}, apart from its others and outside the model's years, ${first} to ${last}. Check the year.`;
      check.warn(['data', table, apart[0].place, 'year'], message);
    }
  }
}

function warnOfIdleBlocks(spec: Spec, check: Checker, { blocks = [] }: NumberDetails, path: Path): void {
  const { first, last } = spec.years;
  // The year before the first sets the initial equilibrium, and later years may be projected.
  const horizon = horizonOf(spec);
  blocks.forEach(({ from, to = horizon }, place) => {
    const years = range(Math.max(from, first - 1), Math.min(to, horizon));
    const isOverridden = (year: number): boolean =>
      blocks.slice(place + 1).some((later) => year >= later.from && year <= (later.to ?? Infinity));
    const at = [...path, 'blocks', place];
    if (years.length === 0)
      check.warn(at, `never applies: it starts in ${from}, and the model's years are ${first} to ${last}.`);
    else if (years.every(isOverridden)) {
      check.warn(
        at,
        'never applies: blocks after it in the list cover all its years. List blocks in order of time, or give each a `to`.',
      );
    }
  });
}

/** Warns of what is valid but changes nothing, which a sensitivity run would otherwise take for insensitivity. */
export function warnOfIdleParts(spec: Spec, check: Checker): void {
  warnOfIdleSettings(spec, check);
  warnOfIdleInputs(spec, check);
  for (const { number, path } of placedNumbers(spec))
    if (isNumberDetails(number)) warnOfIdleBlocks(spec, check, number, path);
}
