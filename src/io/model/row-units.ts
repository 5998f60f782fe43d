import { valueAt } from '../../spec/schema-problems.js';
import type { SpecInput } from '../../spec/spec.js';
import { fishPerUnit, tonnesPerBiomassUnit } from '../../spec/structure.js';
import { rows } from '../../spec/tables.js';
import { catchUnitOf } from '../csv/units.js';
import type { PlacedRow } from './tables.js';

const ownUnits: string[] = rows.catches.shape.unit.options;

/** A catch row in the model's own units, where it names another, such as lb. */
export function inModelUnits(row: PlacedRow['row'], model: SpecInput): PlacedRow['row'] {
  const given = typeof row.unit === 'string' && !ownUnits.includes(row.unit) ? catchUnitOf(row.unit) : undefined;
  if (!given) return row;
  const units = { ...model.units, length: 'cm' as const };
  const own = given.unit === 'weight' ? tonnesPerBiomassUnit({ units }) : fishPerUnit[units.numbers];
  // A model without valid units is refused for that.
  const converted = (amount: unknown): unknown =>
    typeof amount === 'number' && own > 0 ? Number(((amount * given.size) / own).toPrecision(15)) : amount;
  const settings = ['fleets', String(row.fleet), 'observations', String(row.quantity ?? 'landings')];
  const hasSdInUnits = row.sd !== undefined && valueAt(model, [...settings, 'distribution']) === 'normal';
  return { ...row, unit: given.unit, value: converted(row.value), ...(hasSdInUnits && { sd: converted(row.sd) }) };
}
