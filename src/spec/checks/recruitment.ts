import type { Pool, RecruitmentDeviations } from '../recruitment.js';
import type { Spec } from '../spec.js';
import { poolOf } from '../structure.js';
import type { Checker, Path } from './checker.js';
import { checkCompensation } from './compensation.js';
import { checkDeviationYears, checkSeries } from './numbers.js';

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
  if (biasCorrection === 'none') {
    check.require(deviations.logSdTerm !== 'bias-corrected', [...path, 'logSdTerm'], 'needs a `biasCorrection`.');
  }
}

const shapeKeys = ['steepness', 'alpha', 'logAlpha', 'power', 'mortalityRelief'] as const;

/** What each curve needs: one key of each list. */
const needs: Record<Pool['curve'], (typeof shapeKeys)[number][][]> = {
  'beverton-holt': [['steepness', 'alpha', 'logAlpha']],
  ricker: [['steepness', 'alpha', 'logAlpha']],
  shepherd: [['steepness', 'alpha', 'logAlpha'], ['power']],
  survival: [['mortalityRelief'], ['power']],
  constant: [],
};

function checkCurve(check: Checker, pool: Pool, path: Path): void {
  for (const keys of needs[pool.curve]) {
    if (keys.length > 1) check.oneOf(pool, keys, path);
    else check.require(pool[keys[0]] !== undefined, path, `the ${pool.curve} curve needs a \`${keys[0]}\`.`);
  }
  const unused = shapeKeys.filter((key) => !needs[pool.curve].flat().includes(key));
  check.unused(pool, unused, path, `on ${pool.curve} recruitment`);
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

export function checkRecruitment(spec: Spec, check: Checker): void {
  for (const [name, pool] of Object.entries(spec.recruitment)) {
    const path = ['recruitment', name];
    const stocks = Object.keys(spec.stocks).filter((stock) => poolOf(spec, stock) === name);
    check.require(stocks.length > 0, path, `no stock belongs to this pool. Give a stock \`pool: ${name}\`.`);
    checkCurve(check, pool, path);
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
