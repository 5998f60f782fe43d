import type { ModelNumber } from '../../number.js';
import type { Pool } from '../../recruitment.js';
import type { Spec } from '../../spec.js';
import { seasonDurations } from '../../structure.js';
import type { Checker, Path } from '../checker.js';
import { checkAgeSchedule } from '../schedules.js';

function isOne(number: ModelNumber | undefined): boolean {
  return (typeof number === 'object' ? number.value : number) === 1;
}

/** The youngest whole age that any recruit has. */
function ageAtRecruitment(spec: Spec): number {
  const { settlements, recruitDelay = 0 } = spec.spawning;
  const delays = settlements ? Object.values(settlements).map(({ delay }) => delay) : [recruitDelay];
  return Math.max(spec.ages.first, Math.floor(Math.min(...delays) / seasonDurations(spec).length));
}

export function checkCompensation(spec: Spec, check: Checker, pool: Pool, poolPath: Path): void {
  if (!pool.compensation) return;
  const { ages, share = 1, relativeStrength } = pool.compensation;
  const path = [...poolPath, 'compensation'];
  const [youngest, oldest] = [ageAtRecruitment(spec), spec.ages.last - 1];
  if (check.ordered(ages, [...path, 'ages'])) {
    check.require(
      ages.from >= spec.ages.first && ages.to >= youngest && ages.to <= oldest,
      [...path, 'ages'],
      `must lie between recruitment and the last age: from ${youngest} to ${oldest} at most.`,
    );
  }
  checkAgeSchedule(spec, check, relativeStrength, [...path, 'relativeStrength']);
  check.require(
    pool.power === undefined && pool.curve !== 'hockey-stick',
    path,
    `needs a Beverton-Holt or Ricker curve, and not ${pool.curve}.`,
  );
  check.require(
    !pool.capSpawn,
    [...poolPath, 'capSpawn'],
    'cannot be used with `compensation`. Remove one of the two.',
  );
  check.require(
    !isOne(share) || !(pool.curve === 'constant' || (pool.curve === 'beverton-holt' && isOne(pool.steepness))),
    path,
    'would need infinitely many young fish, as recruits do not depend on spawning output. Give a `share` or a steepness under 1.',
  );
}
