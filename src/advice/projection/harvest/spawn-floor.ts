/**
 * A quota that cannot be kept (Porch, "Projection specifications"). It is taken in full for as long as a closure
 * afterwards would keep every pool above a floor. From then on F is the highest that could be held to the end without
 * passing the floor, and it is raised again once spawn has passed its lowest.
 */
import { rootBetween } from '../../../numerics/roots.js';
import type { Harvest } from './harvest.js';
import { defaultMaxF, type ScenarioPath } from '../path.js';

interface Floors {
  /** [pool] */
  spawn: number[];
  /** The last projected year. The floors also hold in the next. */
  last: number;
}

const spawnOf = ({ reading }: Harvest): Float64Array => reading.all('spawn').subarray(1);

/** Spawn that has risen this many years running, in every pool, is taken to have passed its lowest. */
const yearsOfRecovery = 3;

/** The years of a closure, until spawn has recovered or the projection has ended. */
function closureAfter(run: ScenarioPath, from: Harvest | undefined, last: number): Harvest[] {
  const years: Harvest[] = [];
  let [before, rising] = [from, 0];
  while (run.yearAfter(before) <= last + 1 && rising < yearsOfRecovery) {
    const [earlier, year] = [before && spawnOf(before), run.next(before, { quota: 0 })];
    rising = earlier?.every((spawn, pool) => spawnOf(year)[pool] >= spawn) ? rising + 1 : 0;
    years.push((before = year));
  }
  return years;
}

/** The logarithm of the least spawn over its floor, in each year. */
function clearances(years: Harvest[], floors: Floors): number[] {
  const over = (spawn: number, pool: number): number => Math.log((spawn + 1e-200) / (floors.spawn[pool] + 1e-200));
  return years.map((year) => Math.min(...spawnOf(year).map(over)));
}

/** The least clearance in some years, and in a closure after them. */
function margin(run: ScenarioPath, years: Harvest[], floors: Floors): number {
  return Math.min(...clearances([...years, ...closureAfter(run, years.at(-1), floors.last)], floors));
}

/** Whether a quota is short while fleets were free to take more of it. */
function isHeldBack({ quota, limitedBy }: Harvest): boolean {
  return (
    quota !== undefined && quota.taken < quota.asked * (1 - 1e-8) && limitedBy !== 'known' && limitedBy !== 'closed'
  );
}

/** The years of a quota from here on, under the highest limit on F that keeps the floors, until spawn is at its lowest. */
function limitedYears(run: ScenarioPath, before: Harvest | undefined, floors: Floors): Harvest[] {
  function under(maxF: number): Harvest[] {
    const years = [run.next(before, { maxF })];
    for (let year = run.yearAfter(years[0]); year <= floors.last && run.quotaIn(year) !== undefined; year++) {
      years.push(run.next(years.at(-1), { maxF }));
    }
    return years;
  }
  const marginAt = (maxF: number): number => margin(run, under(maxF), floors);
  const { maxF = defaultMaxF } = run.assessment.advisor.projections;
  const [none, most] = [0, maxF].map((at) => ({ at, value: marginAt(at) }));
  if (most.value >= 0) return under(maxF);
  const years = under(none.value <= 1e-5 ? 0 : rootBetween(marginAt, [none, most], 1e-7));
  const lowest = clearances(years, floors).findIndex((clearance, place) => place > 0 && clearance < 1e-4);
  return years.slice(0, lowest < 0 ? undefined : lowest).map((year) => ({
    ...year,
    limitedBy: isHeldBack(year) ? 'spawnFloor' : year.limitedBy,
  }));
}

/** Every year to the last, with quotas cut where they would wipe out a pool. */
export function projectYears(run: ScenarioPath, last: number): Harvest[] {
  const asGiven = run.through(last);
  const firstQuota = asGiven.findIndex(({ quota }) => quota);
  if (firstQuota < 0) return asGiven;
  const { advisor } = run.assessment;
  const { spawnFloor = 0.001 } = advisor.projections;
  const unfished = Array.from(run.assessment.equilibria().at(0).all('unfishedSpawn').subarray(1));
  if (margin(run, asGiven, { spawn: unfished.map((spawn) => spawnFloor * spawn), last }) >= 0) return asGiven;

  // A pool that would come near its floor even in a closure may fall to half of its lowest there.
  const years = asGiven.slice(0, firstQuota);
  const closed = closureAfter(run, years.at(-1), last).map(spawnOf);
  const spawn = unfished.map((all, pool) => Math.min(spawnFloor * all, ...closed.map((year) => year[pool] / 2)));
  const floors = { spawn, last };
  let isCut = false;
  while (years.length < asGiven.length) {
    const full = run.next(years.at(-1));
    isCut = full.quota !== undefined && (isCut || margin(run, [full], floors) < 0);
    years.push(...(isCut ? limitedYears(run, years.at(-1), floors) : [full]));
  }
  return years;
}
