/**
 * A quota that cannot be kept (Porch, "Projection specifications"). Each year in turn takes as much of it as leaves
 * every pool above a floor until the end, were the later years closed.
 */
import { range } from '../../numerics/lists.js';
import { rootBetween } from '../../numerics/roots.js';
import type { Harvest } from './harvest.js';
import type { Run } from './run.js';

const spawnOf = ({ reading }: Harvest): Float64Array => reading.all('spawn').subarray(1);

/** Spawn that has risen this many years running, in every pool, is taken to have passed its lowest. */
const yearsOfRecovery = 3;

/** The lowest spawn of each pool from a year until the one after the last, with the scaled fleets closed after it. */
function lowestSpawn(run: Run, from: Harvest, last: number): number[] {
  const lowest = Array.from(spawnOf(from));
  let rising = 0;
  for (let before = from; before.plan.year <= last && rising < yearsOfRecovery;) {
    const [earlier, year] = [spawnOf(before), run.next(before, 0)];
    const spawn = spawnOf(year);
    spawn.forEach((value, pool) => (lowest[pool] = Math.min(lowest[pool], value)));
    rising = spawn.every((value, pool) => value >= earlier[pool]) ? rising + 1 : 0;
    before = year;
  }
  return lowest;
}

/** The logarithm of the least spawn over its floor. */
function clearance(spawn: ArrayLike<number>, floors: number[]): number {
  return Math.min(...floors.map((floor, pool) => Math.log((spawn[pool] + 1e-200) / (floor + 1e-200))));
}

function withinFloors(
  run: Run,
  before: Harvest | undefined,
  { floors, last }: { floors: number[]; last: number },
): Harvest {
  const margin = (year: Harvest): number => clearance(lowestSpawn(run, year, last), floors);
  const full = run.next(before);
  if (!full.quota) return full;
  const most = { at: full.quota.taken, value: margin(full) };
  if (most.value >= 0) return full;
  const none = { at: 0, value: margin(run.next(before, 0)) };
  const quota = none.value <= 0 ? 0 : rootBetween((trial) => margin(run.next(before, trial)), [none, most], 1e-7);
  const cut = run.next(before, quota);
  return { ...cut, quota: { asked: full.quota.asked, taken: cut.quota?.taken ?? 0 }, limitedBy: 'spawnFloor' };
}

/** Every year to the last, with quotas cut where they would wipe out a pool. */
export function projectYears(run: Run, last: number): Harvest[] {
  const years = run.through(last);
  const firstQuota = years.findIndex(({ quota }) => quota);
  if (firstQuota < 0) return years;
  const { advisor } = run.assessment;
  const { spawnFloor = 0.001 } = advisor.projections;
  const unfished = run.assessment.equilibria().at(0);
  const given = advisor.model.layout.pools.map((_, pool) => spawnFloor * unfished.get('unfishedSpawn', 1 + pool));
  const lows = [...years.map(spawnOf), lowestSpawn(run, years[years.length - 1], last)];
  if (lows.every((spawn) => clearance(spawn, given) >= 0)) return years;

  // A pool that would be near its floor even without the quota's fleets may fall to half of that.
  const closed = lowestSpawn(run, run.next(years[firstQuota - 1], 0), last);
  const floors = given.map((floor, pool) => Math.min(floor, closed[pool] / 2));
  for (const place of range(firstQuota, years.length - 1))
    years[place] = withinFloors(run, years[place - 1], { floors, last });
  return years;
}
