import { range } from '../../numerics/lists.js';
import type { Fleet } from '../fleet.js';
import { isModelNumber } from '../number.js';
import type { FleetSchedule } from '../schedule.js';
import type { Spec } from '../spec.js';
import {
  firstCatchYear,
  fishingOf,
  followsCatches,
  isSolvedIn,
  seasonDurations,
  stocksOf,
  tieIn,
} from '../structure.js';
import { checkSeasons } from './axes.js';
import { describeYears, type Checker, type Path } from './checker.js';
import { checkSeries } from './numbers.js';
import { checkAgeSchedule, checkGroup, checkHasLengths, checkLengthSchedule } from './schedules.js';
import { checkGrowth } from './stocks.js';
import { checkTiedF } from './tied-f.js';

const processes = ['selectivity', 'retention', 'releaseMortality'] as const;
type Process = (typeof processes)[number];
type Parts = Omit<Exclude<FleetSchedule, number | { value?: number }>, 'byStock'>;

function partsIn(schedule: FleetSchedule | undefined): [Path, Parts, string?][] {
  if (schedule === undefined || isModelNumber(schedule)) return [];
  const byStock = Object.entries(schedule.byStock ?? {});
  return [
    [[], schedule],
    ...byStock.map(([group, parts]): [Path, Parts, string] => [['byStock', group], parts, group]),
  ];
}

function mirrorOf(part: unknown): string | undefined {
  return typeof part === 'object' && part !== null && 'mirror' in part ? String(part.mirror) : undefined;
}

function checkProcess(spec: Spec, check: Checker, name: string, process: Process): void {
  const leadsBack = (fleet: string, axis: 'age' | 'length', trail: string[]): boolean =>
    trail.includes(fleet) ||
    (Object.hasOwn(spec.fleets, fleet) &&
      [...new Set(partsIn(spec.fleets[fleet][process]).flatMap(([, parts]) => mirrorOf(parts[axis]) ?? []))].some(
        (next) => leadsBack(next, axis, [...trail, fleet]),
      ));

  for (const [keys, parts, group] of partsIn(spec.fleets[name][process])) {
    const path = ['fleets', name, process, ...keys];
    if (!checkGroup(spec, check, group, path)) continue;
    const stocks =
      group === undefined ? undefined : stocksOf(spec, group).filter((stock) => Object.hasOwn(spec.stocks, stock));
    for (const axis of ['age', 'length'] as const) {
      const mirror = mirrorOf(parts[axis]);
      const at = [...path, axis, 'mirror'];
      if (mirror !== undefined && check.known(mirror, at, { noun: 'fleet', valid: Object.keys(spec.fleets) })) {
        check.require(!leadsBack(mirror, axis, [name]), at, `fleet "${mirror}" leads to a circle of mirrors.`);
        if (axis === 'length') checkHasLengths(spec, check, at, { stocks });
      }
    }
    const { age, length } = parts;
    if (typeof age !== 'object' || !('mirror' in age)) checkAgeSchedule(spec, check, age, [...path, 'age']);
    if (!length || !('mirror' in length))
      checkLengthSchedule(spec, check, length, { path: [...path, 'length'], stocks });
  }
}

/** A time without a catch row is not a closure, so its F must come from somewhere. */
function checkCatchCoverage(spec: Spec, check: Checker, name: string): void {
  const fleet = spec.fleets[name];
  const fishing = fishingOf(fleet);
  if (!fishing || !followsCatches(fishing) || (fishing.method === 'parameters' && fishing.estimate === false)) return;
  const path = ['fleets', name, 'fishing'];
  const all = spec.data.catches.filter(
    (row) => row.fleet === name && row.year >= spec.years.first && row.span === undefined,
  );
  const rows = fishing.method === 'catch' ? all.filter((row) => !row.unit.startsWith('fraction')) : all;
  const from = fishing.from ?? firstCatchYear(spec, name) ?? spec.years.first;
  const seasons = fleet.seasons ?? range(1, seasonDurations(spec).length);
  const others =
    fishing.method === 'parameters'
      ? [...spec.data.effort, ...spec.data.catchesAtAge.filter(({ value }) => value > 0)]
      : [];
  const listed = new Set(
    [...rows, ...others.filter((row) => row.fleet === name)].map((row) => `${row.year} ${row.season}`),
  );
  const closed = new Set(rows.flatMap((row) => (row.season === undefined && row.value === 0 ? row.year : [])));
  const yearServes = (year: number): boolean =>
    listed.has(`${year} undefined`) && (fishing.method === 'parameters' || seasons.length === 1 || closed.has(year));
  const missing = range(Math.max(from, spec.years.first), Math.min(fishing.to ?? Infinity, spec.years.last)).filter(
    (year) => !tieIn(fishing, year) && !yearServes(year) && !seasons.every((season) => listed.has(`${year} ${season}`)),
  );
  if (missing.length === 0) return;
  const remedy = 'Add the rows, with 0 for a closure, or set `from` and `to`.';
  const each = seasons.length > 1 ? ' each season of' : '';
  if (fishing.method === 'catch')
    check.require(
      false,
      path,
      `F is solved from the catch, but there is none for${each} ${describeYears(missing)}. ${remedy}`,
    );
  else
    check.warn(
      path,
      `there is no catch for${each} ${describeYears(missing)}, so F there is estimated from the other data alone. ${remedy}`,
    );
}

/** The years of a fleet with parameters for F in which it is fixed or solved instead. */
function checkYearsApart(spec: Spec, check: Checker, name: string): void {
  const { fishing, seasons = range(1, seasonDurations(spec).length) } = spec.fleets[name];
  if (fishing?.method !== 'parameters') return;
  const path = ['fleets', name, 'fishing'];
  const { fixedYears = [], solved: { years: solvedYears } = { years: [] }, from = -Infinity, to = Infinity } = fishing;
  const both = fixedYears.filter((year) => isSolvedIn(fishing, year));
  if (both.length > 0) check.require(false, path, `F cannot be both fixed and solved in ${describeYears(both)}.`);
  const [first, last] = [Math.max(from, spec.years.first), Math.min(to, spec.years.last)];
  const outside = [...fixedYears, ...solvedYears].filter((year) => year < first || year > last);
  if (outside.length > 0)
    check.warn(path, `the fleet does not fish in ${describeYears(outside)}, so no F is set there.`);
  const amounts = spec.data.catches.filter(
    (row) => row.fleet === name && !row.span && !row.unit.startsWith('fraction'),
  );
  const hasCatch = (year: number, season: number): boolean =>
    amounts.some(
      (row) => row.year === year && (row.season ? row.season === season : seasons.length === 1 || row.value === 0),
    );
  const missing = solvedYears.filter((year) => !outside.includes(year) && !seasons.every((one) => hasCatch(year, one)));
  if (missing.length === 0) return;
  const problem = `F is solved from the catch, but a season of ${describeYears(missing)} has none.`;
  check.require(false, [...path, 'solved'], `${problem} Add the rows, with 0 for a closure.`);
}

function checkCatchEquation(spec: Spec, check: Checker): void {
  if (spec.catchEquation !== 'pope')
    return check.unused(spec, ['maxHarvestRate', 'evenHarvest'], [], 'unless `catchEquation` is `pope`');
  check.require(
    !Object.values(spec.recruitment).some(({ compensation }) => compensation),
    ['catchEquation'],
    "`pope` cannot go with `compensation`, which acts all through a season. Use Baranov's equation.",
  );
}

function checkPredator(spec: Spec, check: Checker, fleet: Fleet, path: Path): void {
  const { predation, predationBySeason } = fleet;
  const ofFishing = ['fishing', 'initialF', 'releaseMortality', 'sizeLimit', 'maximumSize'] as const;
  check.unused(fleet, [...ofFishing], path, 'on a predator, which eats all that it selects');
  check.require(predation !== undefined, path, 'a predator needs a rate of `predation`.');
  check.require(spec.catchEquation !== 'pope', path, "a predator needs Baranov's `catchEquation`.");
  const needed = seasonDurations(spec).length;
  if (predationBySeason) check.count(predationBySeason, [...path, 'predationBySeason'], { needed, of: 'season' });
}

function checkFishing(spec: Spec, check: Checker, fleet: Fleet, path: Path): void {
  const { fishing, initialF } = fleet;
  if (fleet.type === 'predator') return checkPredator(spec, check, fleet, path);
  check.unused(fleet, ['predation', 'predationBySeason'], path, 'unless the `type` is `predator`');
  if (fleet.type === 'survey')
    return check.unused(fleet, ['fishing', 'initialF'], path, 'on a survey, which kills no fish');
  if (fishing) check.ordered(fishing, [...path, 'fishing']);
  if (fishing?.method === 'parameters') {
    checkSeries(spec, check, { name: fishing.values, path: [...path, 'fishing', 'values'] });
    check.require(
      fishing.start <= fishing.max,
      [...path, 'fishing', 'start'],
      `must not be above max (${fishing.max}).`,
    );
  }
  if (initialF !== undefined && !isModelNumber(initialF) && 'bySeason' in initialF) {
    check.count(initialF.bySeason, [...path, 'initialF', 'bySeason'], {
      needed: seasonDurations(spec).length,
      of: 'season',
    });
    initialF.bySeason.forEach((rate, season) => {
      if (rate === 0 || (fleet.seasons?.includes(season + 1) ?? true)) return;
      const remedy = "Make it 0, or add the season to the fleet's `seasons`.";
      check.warn(
        [...path, 'initialF', 'bySeason', season],
        `the fleet does not fish in season ${season + 1}, so this F is not used. ${remedy}`,
      );
    });
  }
  if (spec.initial.fishing !== 'first-year') return;
  if (!isSolvedIn(fishing, spec.years.first))
    check.unused(fleet, ['initialF'], path, 'when `initial.fishing` is `first-year`');
  else
    check.require(
      initialF !== undefined,
      path,
      "its first year's F is solved from the initial state, so it cannot set that state. Give it an `initialF`.",
    );
}

export function checkFleets(spec: Spec, check: Checker): void {
  checkCatchEquation(spec, check);
  for (const [name, fleet] of Object.entries(spec.fleets)) {
    const path = ['fleets', name];
    fleet.habitats?.forEach((habitat, place) =>
      check.known(habitat, [...path, 'habitats', place], { noun: 'habitat', valid: spec.habitats }),
    );
    checkSeasons(spec, check, fleet.seasons, [...path, 'seasons']);
    checkFishing(spec, check, fleet, path);
    checkCatchCoverage(spec, check, name);
    checkYearsApart(spec, check, name);
    checkTiedF(spec, check, name);
    checkGrowth(spec, check, fleet.growth, [...path, 'growth']);
    if (fleet.growth && 'curve' in fleet.growth)
      check.unused(fleet.growth, ['byCohort'], [...path, 'growth'], 'on a fleet');
    for (const process of processes) checkProcess(spec, check, name, process);
    for (const key of ['sizeLimit', 'maximumSize'] as const) {
      if (fleet[key]) checkHasLengths(spec, check, [...path, key], { unbinned: true });
    }
    for (const [group, schedule] of Object.entries(fleet.weights ?? {})) {
      checkGroup(spec, check, group, [...path, 'weights', group]);
      checkAgeSchedule(spec, check, schedule, [...path, 'weights', group]);
    }
  }
}
