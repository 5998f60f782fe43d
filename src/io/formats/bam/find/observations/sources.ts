/** The fish that an index or a sample may be of. */
import { distinct } from '../../../../../numerics/lists.js';
import type { Entry, Matrix } from '../../parse/output.js';
import { neighbouringShapes } from '../fleets/curves.js';
import { meanNumbers } from '../fleets/fisheries.js';
import { byLikeness, isNamesake, rounded } from '../matching.js';
import { allSelectivities } from '../fleets/selectivity.js';
import type { FoundFleet, Translation } from '../translation.js';

export interface Source {
  selectivity: Matrix;
  /** By year and age. */
  numbers: number[][];
  /** Of those numbers. Without one they are the year's mean, as in a catch. */
  month?: number;
}

/** The fleet's part of the name of a series: `HB.D` of `lcomp.HB.D`. */
export const fleetPart = (name: string): string => name.slice(name.indexOf('.') + 1);

/** Gives the sources for a series, the likeliest first: each selectivity, each of its blocks for all years, and plain ranges of ages. */
export function sourcesOf(translation: Translation, spawningTime: number): (name: string) => Generator<Source> {
  const { output, ages, numbers, fleets } = translation;
  const gears = allSelectivities(translation);
  const middle =
    output.state('N.age.mdyr')?.rows ??
    numbers.rows.map((row, year) =>
      row.map((fish, age) => fish * Math.exp(-translation.mortality.rows[year][age] / 2)),
    );
  const spawners = output.state('N.age.spawn');
  const times = [
    { numbers: middle, month: 7 },
    { numbers: meanNumbers(translation) },
    { numbers: numbers.rows, month: 1 },
    ...(spawners ? [{ numbers: spawners.rows, month: 1 + 12 * spawningTime }] : []),
  ];
  const steady = ({ name, offset }: Entry, values: number[]): Matrix => output.byYearAndAge({ name, offset, values })!;
  const blocks = gears.flatMap((gear) => distinct(gear.rows, String).firsts.map((row) => steady(gear, row)));
  const ranges = ages
    .flatMap((first) => [ages.map((age) => Number(age === first)), ages.map((age) => Number(age >= first))])
    .map((row) => steady(numbers, row));
  // A template may leave a survey's selectivity out of sel.age.
  const curves = neighbouringShapes(
    translation.parameters.filter(({ name }) => /sel|A50|slope/i.test(name)),
    ages,
  ).filter(({ parameters }) => /A50/.test(parameters[0].name) && parameters.length % 2 === 0);
  const unlisted = curves.map(({ name, values }) =>
    steady(
      { ...numbers, name },
      values.map((value) => rounded(value)),
    ),
  );
  return function* (name) {
    const own = fleets.filter((fleet) => isNamesake(fleet.name, fleetPart(name))).map(({ selectivity }) => selectivity);
    for (const selectivity of [
      ...own,
      ...byLikeness(name, gears),
      ...byLikeness(name, blocks),
      ...ranges,
      ...byLikeness(name, unlisted).slice(0, 60),
    ])
      for (const time of times) yield { selectivity, ...time };
  };
}

/** The fleet that a series belongs to: its namesake, if that selects and weighs as the series does, or else a new survey. */
export function fleetFor(
  translation: Translation,
  series: Entry,
  {
    selectivity,
    weights,
    places,
    kind,
  }: { selectivity: Matrix; weights?: Matrix; places: number[]; kind: keyof FoundFleet['spec']['observations'] },
): FoundFleet {
  const name = fleetPart(series.name.replace(/\.ob$/, ''));
  const isSame = (one: Matrix | undefined, other: Matrix): boolean =>
    places.every((place) => one?.rows[place].join() === other.rows[place].join());
  const fleet =
    translation.fleets.find(
      (each) =>
        isNamesake(each.name, name) &&
        !each.spec.observations[kind] &&
        isSame(each.selectivity, selectivity) &&
        (!weights || isSame(each.weights, weights)),
    ) ??
    translation.addFleet(name, { entry: series, spec: { type: 'survey', observations: {} }, selectivity, weights });
  for (const place of places) fleet.used.add(place);
  return fleet;
}
