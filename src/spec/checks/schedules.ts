import { range } from '../../numerics/lists.js';
import type { GridDeviations } from '../grid-deviations.js';
import { gridsOf, survivalGrid } from '../grids.js';
import { isModelNumber } from '../number.js';
import { suggest } from '../problems.js';
import { isJoined, joinedParts, type AgeSchedule, type Curve, type LengthSchedule, type Limb } from '../schedule.js';
import type { Spec } from '../spec.js';
import { lengthEdges, lengthMiddles, seasonDurations, stocksOf } from '../structure.js';
import { describeYears, type Checker, type Path } from './checker.js';

function checkCurve(check: Checker, curve: Curve, { path, points }: { path: Path; points?: number[] }): void {
  const checkLimb = (limb: Limb, at: Path): boolean => check.oneOf(limb, ['slope', 'spread', 'width95'], at);
  check.ordered(curve, path);
  if ('asymptoteLogit' in curve) check.oneOf(curve, ['asymptote', 'asymptoteLogit'], path, { optional: true });
  if (curve.curve === 'logistic') checkLimb(curve, path);
  if (curve.curve === 'double-logistic')
    for (const side of ['rising', 'falling'] as const) checkLimb(curve[side], [...path, side]);
  if (curve.curve === 'double-normal') check.oneOf(curve, ['endLogit', 'endLevel'], path, { optional: true });
  if (curve.curve === 'gaussian-tail' && check.oneOf(curve, ['rising', 'level', 'levelLogit'], path) && curve.rising)
    checkLimb(curve.rising, [...path, 'rising']);
  if (curve.curve === 'undersized' && points)
    check.count(curve.meanLength, [...path, 'meanLength'], { needed: points.length, of: 'age' });
  if (typeof curve.levelFrom === 'number' && points)
    check.require(curve.levelFrom >= points[0], [...path, 'levelFrom'], `must be at least ${points[0]}.`);
  if (curve.curve === 'half-normal') check.oneOf(curve, ['peak', 'peakLogit'], path);
  if (curve.curve === 'logits') check.oneOf(curve, ['highest', 'mean'], path, { optional: true });
  if (curve.curve === 'segments' && Array.isArray(curve.values))
    check.rising(
      curve.values.flatMap(({ at }) => (typeof at === 'number' ? at : [])),
      [...path, 'values'],
    );
  const own = 'logValues' in curve ? curve.logValues : 'logits' in curve ? curve.logits : undefined;
  const knots = own ?? (curve.curve === 'segments' ? curve.values : curve.contrast?.logRatios);
  const needed = curve.curve === 'spline' ? 3 : 1;
  if (knots)
    check.require(Object.keys(knots).length >= needed, path, `needs values at ${needed} or more ages or lengths.`);
  if (curve.curve === 'random-walk' && points) {
    for (const point of Object.keys(curve.steps)) {
      check.require(
        points.map(String).includes(point),
        [...path, 'steps', point],
        `${point} is not one of the model's ages or length bins' middles, which run from ${points[0]} to ${points.at(-1)}.`,
      );
    }
  }
}

function checkTable(spec: Spec, check: Checker, name: string, path: Path): void {
  const names = [...new Set(spec.data.valuesAtAge.map((row) => row.name))];
  if (
    !check.require(names.includes(name), path, `"${name}" is not in the table of values at age.${suggest(name, names)}`)
  )
    return;
  const rows = spec.data.valuesAtAge.filter((row) => row.name === name);
  const listed = new Set(rows.map((row) => `${row.year} ${row.season} ${row.age}`));
  const years = [...new Set(rows.map((row) => row.year))];
  const startsInTime = years.some((year) => (year ?? -Infinity) <= spec.years.first);
  check.require(startsInTime, path, `"${name}" has no values for the first year, ${spec.years.first}.`);
  for (const year of years) {
    const has = (age: number): boolean =>
      listed.has(`${year} undefined ${age}`) ||
      seasonDurations(spec).every((_, season) => listed.has(`${year} ${season + 1} ${age}`));
    const missing = range(spec.ages.first, spec.ages.last).filter((age) => !has(age));
    if (
      !check.require(
        missing.length === 0,
        path,
        `"${name}" lacks age ${describeYears(missing)}${year === undefined ? '' : ` in ${year}`}, in some season or all.`,
      )
    )
      return;
  }
}

export function checkAgeSchedule(spec: Spec, check: Checker, schedule: AgeSchedule | undefined, path: Path): void {
  if (schedule === undefined || isModelNumber(schedule)) return;
  const { first, last, classes } = spec.ages;
  if (Array.isArray(schedule)) {
    check.count(schedule, path, { needed: last - first + 1, of: `age from ${first} to ${last}` });
  } else if ('curve' in schedule) {
    checkCurve(check, schedule, { path, points: range(first, last) });
    if ('of' in schedule) check.unused(schedule, ['of'], path, 'on a curve of age');
  } else if (isJoined(schedule)) {
    const parts = joinedParts(schedule);
    check.require(parts.length > 0, path, 'needs at least one schedule.');
    for (const [keys, part] of parts) checkAgeSchedule(spec, check, part, [...path, ...keys]);
  } else if ('byAge' in schedule) {
    check.require(Object.keys(schedule.byAge).length > 0, [...path, 'byAge'], 'needs at least one age.');
  } else if ('bySeason' in schedule) {
    check.count(schedule.bySeason, [...path, 'bySeason'], { needed: seasonDurations(spec).length, of: 'season' });
    schedule.bySeason.forEach((part, season) => checkAgeSchedule(spec, check, part, [...path, 'bySeason', season]));
  } else if ('bySettlement' in schedule) {
    const valid = Object.keys(spec.spawning.settlements ?? {});
    const missing = valid.find((name) => !Object.hasOwn(schedule.bySettlement, name));
    check.require(valid.length > 0, [...path, 'bySettlement'], 'needs `spawning.settlements`.');
    check.require(missing === undefined, [...path, 'bySettlement'], `needs an entry for "${missing}".`);
    for (const [name, part] of Object.entries(schedule.bySettlement)) {
      check.known(name, [...path, 'bySettlement', name], { noun: 'settlement', valid });
      checkAgeSchedule(spec, check, part, [...path, 'bySettlement', name]);
    }
  } else if ('table' in schedule) {
    checkTable(spec, check, schedule.table, [...path, 'table']);
  } else if (
    check.require(
      classes !== undefined,
      [...path, 'byClass'],
      'needs `ages.classes`, the number of seasonal age classes.',
    )
  ) {
    check.count(schedule.byClass, [...path, 'byClass'], { needed: classes ?? 0, of: 'class' });
  }
}

/** Requires what anything that depends on length needs: growth for the given stocks, or all, and unless `unbinned`, length bins. */
export function checkHasLengths(
  spec: Spec,
  check: Checker,
  path: Path,
  { stocks = Object.keys(spec.stocks), unbinned = false } = {},
): boolean {
  const without = stocks.find((stock) => !spec.stocks[stock].growth);
  return (
    check.require(without === undefined, path, `depends on length, so stock "${without}" needs a \`growth\`.`) &&
    check.require(
      unbinned || spec.lengths,
      path,
      'depends on length, so the model needs length bins, such as `lengths: {bins: {from: 0, to: 100, width: 2}}`.',
    )
  );
}

/** Requires the given stocks, or all, to have a weight for each length. */
export function checkHasWeightAtLength(
  spec: Spec,
  check: Checker,
  path: Path,
  stocks = Object.keys(spec.stocks),
): void {
  const without = stocks.find((stock) => {
    const { weight } = spec.stocks[stock];
    return typeof weight !== 'object' || !('coefficient' in weight) || 'curve' in weight;
  });
  check.require(
    without === undefined,
    path,
    `needs weight at length, so the weight of stock "${without}" needs a coefficient and an exponent.`,
  );
}

export function checkLengthSchedule(
  spec: Spec,
  check: Checker,
  schedule: LengthSchedule | undefined,
  { path, stocks }: { path: Path; stocks?: string[] },
): void {
  if (schedule === undefined || !checkHasLengths(spec, check, path, { stocks })) return;
  const edges = lengthEdges(spec);
  if (Array.isArray(schedule)) return void check.count(schedule, path, { needed: edges.length, of: 'length bin' });
  if (!check.require(schedule.curve !== 'undersized', path, 'is a curve of age, and not of length.')) return;
  checkCurve(check, schedule, { path, points: lengthMiddles(spec) });
  if ('of' in schedule && schedule.of === 'weight') checkHasWeightAtLength(spec, check, path, stocks);
}

/** Whether a name is that of a stock, a sex that some stock has, or a group. */
export function checkGroup(spec: Spec, check: Checker, group: string | undefined, path: Path): boolean {
  const sexes = ['female', 'male'].filter((sex) => stocksOf(spec, sex).length > 0);
  return check.known(group, path, {
    noun: 'stock, sex or group',
    valid: [...Object.keys(spec.stocks), ...Object.keys(spec.groups ?? {}), ...sexes],
  });
}

function checkCorrelations(
  check: Checker,
  settings: GridDeviations,
  { path, bins }: { path: Path; bins: number },
): void {
  const { yearCorrelation, binCorrelation, binPattern } = settings;
  const [ofYears, ofBins] = [yearCorrelation, binCorrelation].map((number) =>
    typeof number === 'object' ? (number.value ?? 0) : (number ?? 0),
  );
  check.require(
    yearCorrelation === 1 || Math.abs(ofYears) !== 1,
    [...path, 'yearCorrelation'],
    'must be between −1 and 1. For a random walk, give a bare 1.',
  );
  if (binCorrelation === undefined) check.unused(settings, ['binPattern'], path, 'without a `binCorrelation`');
  check.require(
    binPattern !== 'compound' || ofBins * (bins - 1) > -1,
    [...path, 'binCorrelation'],
    `must be above −1/${bins - 1} for all ${bins} bins to share it.`,
  );
}

export function checkGrids(spec: Spec, check: Checker): void {
  const ofSurvival = Object.keys(spec.stocks).flatMap((stock) => survivalGrid(spec, stock) ?? []);
  for (const { settings, path, years, bins } of [...gridsOf(spec), ...ofSurvival]) {
    const { from = spec.years.first, sd, values = {} } = settings;
    if (path.at(-1) === 'lengthDeviations' && !checkHasLengths(spec, check, path)) continue;
    const isInYears = from >= spec.years.first && from <= spec.years.last && years.length > 0;
    check.require(isInYears, path, `must start from ${spec.years.first} to ${spec.years.last}, and end no earlier.`);
    check.require(bins.length > 0, [...path, 'bins'], "holds none of the model's ages or length bins.");
    check.require([sd].flat().length <= bins.length, [...path, 'sd'], `has more values than the ${bins.length} bins.`);
    check.require(![sd].flat().includes(0), [...path, 'sd'], 'must be above 0. For no deviations, remove them.');
    checkCorrelations(check, settings, { path, bins: bins.length });
    for (const [year, row] of Object.entries(values)) {
      check.require(
        years.includes(Number(year)),
        [...path, 'values', year],
        `${year} is not a year of the deviations.`,
      );
      check.count(row, [...path, 'values', year], { needed: bins.length, of: 'bin' });
    }
  }
  for (const [name, fleet] of Object.entries(spec.fleets)) {
    for (const process of ['retention', 'releaseMortality'] as const) {
      const schedule = fleet[process] ?? 1;
      if (isModelNumber(schedule)) continue;
      check.unused(schedule, ['ageDeviations', 'lengthDeviations'], ['fleets', name, process], 'but on selectivity');
    }
  }
}
