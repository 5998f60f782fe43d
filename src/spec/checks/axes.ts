import { total } from '../../numerics/lists.js';
import type { Spec } from '../spec.js';
import { lengthEdges, seasonDurations } from '../structure.js';
import type { Checker, Path } from './checker.js';

function checkRecruitAges(spec: Spec, check: Checker): void {
  const { ages, spawning } = spec;
  const seasons = seasonDurations(spec).length;
  const delays: [Path, number, number?][] = spawning.settlements
    ? Object.entries(spawning.settlements).map(([name, { delay, age }]) => [
        ['spawning', 'settlements', name],
        delay,
        age,
      ])
    : [[['spawning', 'recruitDelay'], spawning.recruitDelay ?? ages.first * seasons]];
  check.require(delays.length > 0, ['spawning', 'settlements'], 'is empty. Give a settlement, or remove it.');
  for (const [path, delay, givenAge] of delays) {
    check.require(
      givenAge === undefined || ages.birthday === 'new-year',
      [...path, 'age'],
      'needs `ages.birthday` to be `new-year`.',
    );
    const recruitAges = (spawning.seasonShares ?? [1]).flatMap((share, season) =>
      share > 0 ? (givenAge ?? Math.floor((delay + (ages.birthday === 'new-year' ? season : 0)) / seasons)) : [],
    );
    const outside = recruitAges.find((age) => age < ages.first || age >= ages.last);
    check.require(
      outside === undefined,
      path,
      `fish would recruit at age ${outside}, which must be from ages.first (${ages.first}) to under ages.last (${ages.last}). The delay counts seasons.`,
    );
  }
}

/** Whether years, seasons, ages, lengths and cohorts make sense. The other checks rely on them. */
export function checkAxes(spec: Spec, check: Checker): boolean {
  const before = check.errors.length;
  const { years, ages, spawning, habitats } = spec;
  const durations = seasonDurations(spec);
  check.ordered({ from: years.first, to: years.last }, ['years']);
  const agesRise = check.require(
    ages.first < ages.last,
    ['ages'],
    'needs at least two ages, with `first` under `last`.',
  );
  const months = 12 * total(durations);
  check.require(
    Math.abs(months - 12) < 1e-3 || (durations.length === 1 && months < 12),
    ['seasons'],
    `add to ${months.toPrecision(5)} months, and must add to 12. Only a single season may be shorter.`,
  );
  const twice = habitats.find((habitat, place) => habitats.indexOf(habitat) !== place);
  check.require(twice === undefined, ['habitats'], `"${twice}" is listed twice.`);
  check.require(Object.keys(spec.stocks).length > 0, ['stocks'], 'needs at least one stock.');
  check.require(Object.keys(spec.recruitment).length > 0, ['recruitment'], 'needs at least one spawning pool.');
  if (spec.lengths && check.require(lengthEdges(spec).length > 1, ['lengths', 'bins'], 'needs at least two bins.')) {
    check.rising(lengthEdges(spec), ['lengths', 'bins']);
  }
  check.oneOf(spawning, ['recruitDelay', 'settlements'], ['spawning'], { optional: true });
  if (spawning.seasonShares) {
    const path = ['spawning', 'seasonShares'];
    check.count(spawning.seasonShares, path, { needed: durations.length, of: 'season' });
    check.require(total(spawning.seasonShares) > 0, path, 'needs a season with a share above 0.');
  }
  if (agesRise) checkRecruitAges(spec, check);
  return check.errors.length === before;
}

export function checkSeasons(spec: Spec, check: Checker, seasons: readonly number[] | undefined, path: Path): boolean {
  const count = seasonDurations(spec).length;
  const beyond = seasons?.find((season) => season > count);
  return check.require(beyond === undefined, path, `there is no season ${beyond}: the model has ${count}.`);
}
