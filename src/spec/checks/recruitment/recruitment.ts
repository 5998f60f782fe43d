import type { Pool, RecruitmentDeviations } from '../../recruitment.js';
import type { Spec } from '../../spec.js';
import { isRecruitWalk, obstaclesToR0, periodsOf, spawnsOnce } from '../../states.js';
import { poolOf } from '../../structure.js';
import type { Checker, Path } from '../checker.js';
import { checkCompensation } from './compensation.js';
import { checkDeviationYears, checkSeries } from '../numbers.js';
import { checkAgeSchedule } from '../schedules.js';

function checkDeviations(spec: Spec, check: Checker, deviations: RecruitmentDeviations, path: Path): void {
  const { periods, biasCorrection, correlation } = deviations;
  checkSeries(spec, check, { name: deviations.values, path: [...path, 'values'] });
  if (periods) {
    check.require(periods.length > 0, [...path, 'periods'], 'is empty. Give a period, or remove it.');
    check.unused(deviations, ['from', 'to', 'sumToZero'], path, 'beside `periods`');
    periods.forEach((period, place) => {
      checkDeviationYears(spec, check, period, [...path, 'periods', place]);
      check.require(
        place === 0 || period.from > periods[place - 1].to,
        [...path, 'periods', place],
        'must start after the period before it ends.',
      );
    });
  } else checkDeviationYears(spec, check, deviations, path);
  if (deviations.sdOf === 'deviations' || biasCorrection !== 'none') {
    check.require(
      typeof correlation !== 'number' || Math.abs(correlation) < 1,
      [...path, 'correlation'],
      'must be between −1 and 1 for the deviations to have a variance.',
    );
  }
  check.require(
    !deviations.medianCurve || biasCorrection === 'full',
    [...path, 'medianCurve'],
    'needs `biasCorrection: full`.',
  );
  deviations.shrinkage?.forEach((years, place) => check.ordered(years, [...path, 'shrinkage', place]));
  if (biasCorrection === 'none') {
    check.require(deviations.logSdTerm !== 'bias-corrected', [...path, 'logSdTerm'], 'needs a `biasCorrection`.');
  }
}

function checkFromR0(spec: Spec, check: Checker, pool: Pool, path: Path): void {
  const { deviations } = pool;
  if (!deviations) return;
  const periods = periodsOf(spec, deviations).filter((period) => (period.relativeTo ?? deviations.relativeTo) === 'R0');
  if (periods.length === 0)
    return check.unused(deviations, ['sumPenaltyWeight'], path, 'unless deviations are from R0');
  for (const obstacle of obstaclesToR0(spec, pool, periods))
    check.require(false, path, `deviations from R0 cannot go with ${obstacle}. Take them from the curve.`);
}

const shapeKeys = [
  'logR0',
  'steepness',
  'alpha',
  'logAlpha',
  'power',
  'mortalityRelief',
  'breakpoint',
  'logSlope',
  'logSaturation',
] as const;
type Needs = (typeof shapeKeys)[number][][];

/** What each curve needs: one key of each list. */
const needs: Record<Pool['curve'], Needs> = {
  'beverton-holt': [['logR0'], ['steepness', 'alpha', 'logAlpha']],
  ricker: [['logR0'], ['steepness', 'alpha', 'logAlpha']],
  'ricker-power': [['logR0'], ['steepness', 'alpha', 'logAlpha'], ['power']],
  shepherd: [['logR0'], ['steepness', 'alpha', 'logAlpha'], ['power']],
  survival: [['logR0'], ['mortalityRelief'], ['power']],
  'hockey-stick': [['logR0'], ['breakpoint']],
  constant: [['logR0']],
};

function checkCurve(spec: Spec, check: Checker, pool: Pool, path: Path): void {
  if (isRecruitWalk(spec, pool))
    return check.unused(
      pool,
      [...shapeKeys, 'floor'],
      path,
      'on a random walk from `initial.numbers`, which sets its own level',
    );
  const isBySlope = pool.curve === 'beverton-holt' && pool.logSlope !== undefined;
  const needed: Needs = isBySlope ? [['logSlope'], ['logSaturation']] : needs[pool.curve];
  for (const keys of needed) {
    if (keys.length > 1) check.oneOf(pool, keys, path);
    else
      check.require(
        pool[keys[0]] !== undefined,
        [...path, keys[0]],
        `${keys[0]} is missing. The ${pool.curve} curve needs it.`,
      );
  }
  const unused = shapeKeys.filter((key) => !needed.flat().includes(key));
  check.unused(pool, unused, path, isBySlope ? 'beside `logSlope`' : `on ${pool.curve} recruitment`);
  if (pool.curve !== 'hockey-stick') check.unused(pool, ['floor'], path, `on ${pool.curve} recruitment`);
  check.require(
    !isBySlope || (spawnsOnce(spec) && pool.spawningHabitat === undefined),
    [...path, 'logSlope'],
    'needs one spawning season, and a pool that renews itself without a `spawningHabitat`. Give `logR0` and a steepness.',
  );
}

function checkRecent(spec: Spec, check: Checker, { recent, compensation }: Pool, path: Path): void {
  if (!recent) return;
  check.require(!compensation, path, 'cannot go with `compensation`, which needs recruits from the curve.');
  const { meanOf, from } = recent;
  if (!meanOf || !check.ordered(meanOf, [...path, 'meanOf'])) return;
  check.require(
    meanOf.from >= spec.years.first && meanOf.to < from,
    [...path, 'meanOf'],
    `must be years of the model before ${from}.`,
  );
}

function checkSplit(
  spec: Spec,
  check: Checker,
  { name, split, stocks }: { name: string; split: Pool['split']; stocks: string[] },
): void {
  const path = ['recruitment', name, 'split'];
  check.require(split?.length !== 0, path, 'is empty. Give a destination, or remove it.');
  split?.forEach((entry, place) => {
    check.known(entry.stock, [...path, place, 'stock'], { noun: `of this pool, stock`, valid: stocks });
    check.known(entry.habitat, [...path, place, 'habitat'], { noun: 'habitat', valid: spec.habitats });
    check.known(entry.settlement, [...path, place, 'settlement'], {
      noun: 'settlement',
      valid: Object.keys(spec.spawning.settlements ?? {}),
    });
  });
  for (const stock of stocks) {
    const { habitat, movement } = spec.stocks[stock];
    const unplaced = (split ?? [{}]).some((entry) => (entry.stock ?? stock) === stock && entry.habitat === undefined);
    const hasNursery = spec.habitats.length === 1 || habitat !== undefined || movement?.model === 'diffusion';
    check.require(
      !unplaced || hasNursery,
      ['stocks', stock],
      'its recruits need a habitat. Give it a `habitat`, or give its pool a `split`.',
    );
  }
}

/** Two things at the start that need rates of mortality which do not depend on the numbers of fish. */
function checkStart(spec: Spec, check: Checker): void {
  if (spec.initial.numbers) check.unused(spec.initial, ['lastsIntoFirstYear'], ['initial'], 'without an equilibrium');
  const isCrowded = Object.values(spec.recruitment).some(({ compensation }) => compensation);
  check.require(
    !spec.initial.lastsIntoFirstYear || (!isCrowded && spec.catchEquation !== 'pope'),
    ['initial', 'lastsIntoFirstYear'],
    "cannot go with `compensation` or with Pope's `catchEquation`.",
  );
  for (const [name, { initialDeviations }] of Object.entries(spec.stocks)) {
    const path = ['stocks', name, 'initialDeviations'];
    checkAgeSchedule(spec, check, initialDeviations, path);
    if (spec.initial.numbers)
      check.require(!initialDeviations, path, 'has no effect beside `initial.numbers`. Remove it.');
    check.require(
      !initialDeviations || !isCrowded,
      path,
      'cannot go with `compensation`. Start the recruitment deviations early.',
    );
  }
}

export function checkRecruitment(spec: Spec, check: Checker): void {
  checkStart(spec, check);
  for (const [name, pool] of Object.entries(spec.recruitment)) {
    const path = ['recruitment', name];
    const stocks = Object.keys(spec.stocks).filter((stock) => poolOf(spec, stock) === name);
    check.require(stocks.length > 0, path, `no stock belongs to this pool. Give a stock \`pool: ${name}\`.`);
    checkCurve(spec, check, pool, path);
    checkFromR0(spec, check, pool, [...path, 'deviations']);
    check.known(pool.spawningHabitat, [...path, 'spawningHabitat'], { noun: 'habitat', valid: spec.habitats });
    if (pool.spawningHabitat === undefined && stocks.length > 0) {
      const spawns = stocks.some((stock) => spec.stocks[stock].sex !== 'male' || spec.stocks[stock].fecundity);
      check.require(spawns, path, 'has only males, so it has no spawning output.');
    }
    if (pool.deviations) checkDeviations(spec, check, pool.deviations, [...path, 'deviations']);
    checkCompensation(spec, check, pool, path);
    checkRecent(spec, check, pool, [...path, 'recent']);
    checkSplit(spec, check, { name, split: pool.split, stocks });
  }
}
