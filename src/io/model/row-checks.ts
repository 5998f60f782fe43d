import { Checker } from '../../spec/checks/checker.js';
import type { Problem } from '../../spec/problems.js';
import { valueAt } from '../../spec/schema-problems.js';
import type { SpecInput } from '../../spec/spec.js';

/**
 * The commonest slips in the tables of a model that has other problems: an unknown fleet, a year out of range and a
 * repeated row. A fault in the model's structure stops the full checks, and should not hide these.
 */
export function slipsInRows(input: SpecInput, found: readonly Problem[]): Problem[] {
  const check = new Checker();
  const faulty = new Set(found.map(({ path = [] }) => path.slice(0, 3).join()));
  const fleets = typeof input.fleets === 'object' ? Object.keys(input.fleets) : [];
  const [first, last] = ['first', 'last'].map((key) => Number(valueAt(input, ['years', key])));
  for (const [table, rows = []] of Object.entries(input.data ?? {})) {
    const seen = new Set<string>();
    rows.forEach((row, place) => {
      const path = ['data', table, place];
      const repeated = seen.size === seen.add(JSON.stringify(row)).size;
      if (faulty.has(path.join())) return;
      check.require(!repeated, path, 'repeats an earlier row. Remove one of the two.');
      if (!('fleet' in row)) return;
      if (fleets.length > 0) check.known(row.fleet, [...path, 'fleet'], { noun: 'fleet', valid: fleets });
      // The year before the first may hold the catch of the initial equilibrium.
      const outside = first <= last && (row.year < first - 1 || row.year > last);
      check.require(!outside, [...path, 'year'], `year ${row.year} is outside the model's years, ${first} to ${last}.`);
    });
  }
  return check.errors;
}
