import { range } from '../../numerics/lists.js';
import type { YearRange } from '../fields.js';
import { isModelNumber } from '../number.js';
import type { Spec } from '../spec.js';
import { fishingOf, isSolvedIn, tieIn } from '../structure.js';
import type { Checker, Path } from './checker.js';

/** An F that follows the mean of other years needs a year among them whose F is known beforehand. */
export function checkTiedF(spec: Spec, check: Checker, name: string): void {
  const { initialF = 0 } = spec.fleets[name];
  const fishing = fishingOf(spec.fleets[name]);
  if (!fishing) return;
  const rows = spec.data.catches.filter((row) => row.fleet === name && row.year >= spec.years.first);
  const opens = fishing.method !== 'effort' && rows.length > 0 ? Math.min(...rows.map((row) => row.year)) : -Infinity;
  const { from: first = opens, to: last = Infinity } = fishing;

  function checkMean(over: YearRange, path: Path): number[] {
    if (!check.ordered(over, path)) return [];
    const years = range(Math.max(over.from, first, spec.years.first), Math.min(over.to, last, spec.years.last));
    check.require(years.length > 0, path, 'has no year in which the fleet fishes.');
    check.require(
      !years.some((year) => isSolvedIn(fishing, year)),
      path,
      'has a year whose F is solved from the catch. Give the fleet parameters for F.',
    );
    return years;
  }

  if (!isModelNumber(initialF) && 'meanOf' in initialF)
    checkMean(initialF.meanOf, ['fleets', name, 'initialF', 'meanOf']);
  if (fishing.method !== 'parameters') return;
  fishing.tied?.forEach((tie, place) => {
    const path = ['fleets', name, 'fishing', 'tied', place];
    const isTied = (year: number): boolean => tieIn(fishing, year) !== undefined;
    check.ordered(tie, path);
    check.require(tie.from >= first, path, `starts before the fleet does. Give its \`fishing\` \`from: ${tie.from}\`.`);
    check.require(
      !checkMean(tie.meanOf, [...path, 'meanOf']).some(isTied),
      [...path, 'meanOf'],
      'has a year that is tied itself.',
    );
  });
  const apart = [...(fishing.fixedYears ?? []), ...(fishing.solved?.years ?? [])].find((year) => tieIn(fishing, year));
  check.require(apart === undefined, ['fleets', name, 'fishing', 'tied'], `F in ${apart} is fixed or solved as well.`);
}
