/** Reading the model's schedules, which are [cohort, age] in each season, as curves over age. */
import type { Layout } from '../../../model/parameters/layout.js';
import { groupBy } from '../../../numerics/lists.js';
import type { Point } from '../../figure/series.js';

/** The seasons from that of peak spawning on, round the year. */
export function seasonsFromSpawning({ durations, spawningSeasons, peak }: Layout): number[] {
  return durations.map((_, step) => (spawningSeasons[peak] + step) % durations.length);
}

/** One value for each whole age: that of the first of these seasons in which there are such fish, from the peak spawning if it can be. */
export function byWholeAge(
  layout: Layout,
  seasons: readonly number[],
  valuesIn: (season: number) => ArrayLike<number>,
): Point[] {
  const { cells, cohorts, peak, wholeAges } = layout;
  const ranked = [...cohorts.keys()].sort(
    (a, b) => Number(cohorts[b].spawning === peak) - Number(cohorts[a].spawning === peak),
  );
  const found = new Map<number, number>();
  for (const season of seasons) {
    let values: ArrayLike<number> | undefined;
    for (const cohort of ranked) {
      cells[season][cohort].forEach(({ age, alive }, place, row) => {
        if (alive && !found.has(age)) found.set(age, (values ??= valuesIn(season))[cohort * row.length + place]);
      });
    }
  }
  return wholeAges.filter((age) => found.has(age)).map((age) => ({ x: age, y: found.get(age) }));
}

/** A key that is the same for curves that would be drawn alike. */
export function shapeOf(points: readonly Point[]): string {
  return points.map(({ x, y }) => `${x}:${y?.toPrecision(5)}`).join();
}

/** Joins the named things that have the same key. The name is left out if all have. */
export function mergeAlike<Thing>(
  things: readonly [string, Thing][],
  keyOf: (thing: Thing) => string,
): [string | undefined, Thing][] {
  const groups = [...groupBy(things, ([, thing]) => keyOf(thing)).values()];
  return groups.map((group) => [groups.length > 1 ? group.map(([name]) => name).join(', ') : undefined, group[0][1]]);
}
