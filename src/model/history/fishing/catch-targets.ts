import { groupBy, runsOf } from '../../../numerics/lists.js';
import { tabulate } from '../../../numerics/tensor-algebra.js';
import type { Quantity } from '../../../spec/observation.js';
import { concat, div, reshape, stack, type Tensor } from '../../../tensor/index.js';
import { numberOver } from '../../parameters/numbers.js';
import type { Scope } from '../../parameters/scope.js';
import type { CatchTargets } from './f-from-catch.js';
import { placedTakes, type CatchPart } from './placed-takes.js';
import type { Stretch } from '../stretch.js';

/** Of a fleet's rows for one time, the first of these is the one that its F must take. */
const preferred: Quantity[] = ['landings', 'kill', 'catch', 'deadDiscards', 'discards'];

/** The values of these rows of the catch table. */
export type ObservedCatches = (rows: number[]) => Tensor;

interface CatchRow extends CatchPart {
  place: number;
}

/** A fishery's row in each year of a stretch. In a year that it is not solved in, another row stands in. */
interface Target {
  fishery: number;
  rows: CatchRow[];
  isSolved: boolean[];
}

/** Whether a fishery's F is solved from its catch in a season of the year at a place. */
export function isSolved({ fisheries }: Scope, fishery: number, place: number, season: number): boolean {
  const { fishing, open, sources } = fisheries[fishery];
  return fishing.method !== 'effort' && sources[place] === 'solved' && open[place][season];
}

/** The reported catch over the true one, [year]. */
function multipliersOf(scope: Scope, { fishery, rows }: Target, years: number[]): Tensor {
  const { observations } = scope.fisheries[fishery].fleet;
  const parts = runsOf(rows.map(({ quantity }) => quantity)).map(({ start, length }) =>
    numberOver(scope, observations[rows[start].quantity]?.multiplier ?? 1, years.slice(start, start + length)),
  );
  return concat(parts, 0);
}

/** The catches from which F is solved in a season of this year, if any are in any year of the stretch. */
export function catchTargets(
  scope: Scope,
  observed: ObservedCatches,
): (stretch: Stretch, season: number) => CatchTargets | undefined {
  const usable = scope.spec.data.catches
    .flatMap(({ fleet, year, season, quantity, unit, span, value }, place) =>
      (unit === 'numbers' || unit === 'weight') && span === undefined && value > 0
        ? { fleet, year, season, quantity, unit, place }
        : [],
    )
    .sort((a, b) => preferred.indexOf(a.quantity) - preferred.indexOf(b.quantity));
  const byFleetYear = groupBy(usable, (row) => `${row.year} ${row.fleet}`);

  function rowOf(fishery: number, year: number, season: number): CatchRow {
    const { name, seasons } = scope.fisheries[fishery];
    const row = byFleetYear
      .get(`${year} ${name}`)
      ?.find((each) => (each.season === undefined ? seasons.length === 1 : each.season === season + 1));
    if (!row) throw new Error(`Fleet "${name}" has no catch to solve its F from in ${year}, season ${season + 1}.`);
    return row;
  }

  return (stretch, season) => {
    const { start, years, each } = stretch;
    const targets = scope.fisheries.flatMap((_, fishery): Target | [] => {
      const own = years.map(
        (year, place) => isSolved(scope, fishery, start + place, season) && rowOf(fishery, year, season),
      );
      const standIn = own.find(Boolean);
      return standIn ? { fishery, rows: own.map((row) => row || standIn), isSolved: own.map(Boolean) } : [];
    });
    if (targets.length === 0) return undefined;
    const fisheries = targets.map(({ fishery }) => fishery);
    const reported = observed(years.flatMap((_, year) => targets.map(({ rows }) => rows[year].place)));
    const multipliers = stack(
      targets.map((target) => multipliersOf(scope, target, years)),
      1,
    );
    return {
      fisheries,
      open: each(tabulate(multipliers.shape, (year, target) => targets[target].isSolved[year])),
      amounts: each(div(reshape(reported, multipliers.shape), multipliers)),
      multipliers: each(multipliers),
      takes: placedTakes(scope, stretch, { season, fisheries, partOf: (target, year) => targets[target].rows[year] }),
      kills: placedTakes(scope, stretch, { season, fisheries }),
    };
  };
}
