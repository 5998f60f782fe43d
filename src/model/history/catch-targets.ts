import { groupBy } from '../../numerics/lists.js';
import type { Quantity } from '../../spec/observation.js';
import { div, type Operand } from '../../tensor/index.js';
import { numberAt } from '../parameters/numbers.js';
import type { When } from '../schedules/at-age.js';
import type { Scope } from '../parameters/scope.js';
import type { CatchTarget } from './f-from-catch.js';

/** Of a fleet's rows for one time, the first of these is the one that its F must take. */
const preferred: Quantity[] = ['landings', 'kill', 'catch', 'deadDiscards', 'discards'];

/** The catches from which F is solved in each season. `observed` gives the value of a row of the catch table. */
export function catchTargets(scope: Scope, observed: (row: number) => Operand): (when: When) => CatchTarget[] {
  const { spec, fisheries } = scope;
  const usable = spec.data.catches
    .flatMap(({ unit, ...row }, place) => (unit === 'numbers' || unit === 'weight' ? [{ ...row, unit, place }] : []))
    .filter((row) => row.span === undefined && row.value > 0)
    .sort((a, b) => preferred.indexOf(a.quantity) - preferred.indexOf(b.quantity));
  const byFleetYear = groupBy(usable, (row) => `${row.year} ${row.fleet}`);

  return ({ year, season }) =>
    fisheries.flatMap(({ name, fleet, fishing, open, seasons, sources }, fishery) => {
      const place = year - spec.years.first;
      if (fishing.method === 'effort' || sources[place] !== 'solved' || !open[place][season]) return [];
      const isNow = (row: { season?: number }): boolean =>
        row.season === undefined ? seasons.length === 1 : row.season === season + 1;
      const row = byFleetYear.get(`${year} ${name}`)?.find(isNow);
      if (!row) throw new Error(`Fleet "${name}" has no catch to solve its F from in ${year}, season ${season + 1}.`);
      const reported = observed(row.place);
      const multiplier = numberAt(scope, fleet.observations[row.quantity]?.multiplier ?? 1, year);
      const amount = multiplier === 1 ? reported : div(reported, multiplier);
      return { fishery, quantity: row.quantity, unit: row.unit, amount, multiplier, max: fishing.max };
    });
}
