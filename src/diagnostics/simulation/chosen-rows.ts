/** The rows of the data that a setting of a bootstrap is about. */
import { z } from 'zod';
import { name, section, yearRange } from '../../spec/fields.js';
import { quantity } from '../../spec/observation.js';
import { InputError, suggest, type Problem } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import { tables, type ObservationRow, type ObservationTable } from '../../spec/tables.js';

export const chosenRows = section({
  table: tables.keyof().exclude(['series', 'valuesAtAge', 'tagReleases', 'tagRecaptures']),
  fleets: z.array(name).min(1).optional(),
  quantities: z.array(quantity).min(1).optional(),
  years: yearRange.optional(),
});
export type ChosenRows = z.infer<typeof chosenRows>;

export function isChosen(chosen: ChosenRows, table: ObservationTable, row: ObservationRow): boolean {
  const { fleets, quantities, years: { from = -Infinity, to = Infinity } = {} } = chosen;
  return (
    table === chosen.table &&
    (fleets?.includes(row.fleet) ?? true) &&
    (quantities?.some((one) => 'quantity' in row && row.quantity === one) ?? true) &&
    row.year >= from &&
    row.year <= to
  );
}

/** The rows. Throws an `InputError` if there are none, or none of a fleet that is named. */
export function requireRows({ data }: Spec, chosen: ChosenRows, path: NonNullable<Problem['path']>): ObservationRow[] {
  const all: ObservationRow[] = data[chosen.table];
  const rows = all.filter((row) => isChosen(chosen, chosen.table, row));
  const missing = chosen.fleets?.find((fleet) => !rows.some((row) => row.fleet === fleet));
  if (missing !== undefined) {
    const others = [...new Set(all.map(({ fleet }) => fleet))];
    const hint = others.includes(missing) ? ' Check its years and quantities.' : suggest(missing, others);
    throw new InputError({
      path: [...path, 'fleets'],
      message: `"${missing}" has no such row in ${chosen.table}.${hint}`,
    });
  }
  if (rows.length === 0)
    throw new InputError({ path, message: `matches no row of ${chosen.table}. Change or remove it.` });
  return rows;
}
