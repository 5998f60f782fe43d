/** The checks of a state-space model: survival deviations, free first numbers, and random walks of recruits and F. */
import { survivalGrid } from '../grids.js';
import type { Pool } from '../recruitment.js';
import type { Spec } from '../spec.js';
import { hasNumberStates, isRecruitWalk, periodsOf } from '../states.js';
import type { Checker, Path } from './checker.js';

const besideFreeNumbers = 'beside `initial.numbers`';

function checkRecruitWalk(spec: Spec, check: Checker, pool: Pool, path: Path): void {
  const reason = 'on a random walk from `initial.numbers`';
  const deviations = pool.deviations!;
  const at = [...path, 'deviations'];
  check.unused(pool, ['logMultiplier', 'prehistoric', 'recent', 'capSpawn'], path, reason);
  check.unused(deviations, ['periods', 'sumToZero', 'relativeTo', 'values', 'min', 'max'], at, reason);
  check.require(deviations.estimate !== false, [...at, 'estimate'], `cannot be false ${reason}.`);
  check.require(
    (deviations.to ?? spec.years.last) === spec.years.last,
    [...at, 'to'],
    `must be the last year, ${spec.years.last}, ${reason}. Remove it.`,
  );
}

function checkFreeNumbers(spec: Spec, check: Checker): void {
  const { first } = spec.years;
  check.require(
    spec.initial.fishing === 'initialF',
    ['initial', 'fishing'],
    `has no effect ${besideFreeNumbers}. Remove it.`,
  );
  check.require(
    spec.spawning.cohortYear !== 'spawning',
    ['spawning', 'cohortYear'],
    `cannot be \`spawning\` ${besideFreeNumbers}, as the first recruits would come from an equilibrium.`,
  );
  for (const [name, fleet] of Object.entries(spec.fleets))
    check.unused(fleet, ['initialF'], ['fleets', name], besideFreeNumbers);
  spec.data.catches.forEach(({ year }, row) =>
    check.require(
      year >= first,
      ['data', 'catches', row, 'year'],
      `is the catch of an initial equilibrium, and there is none ${besideFreeNumbers}. Remove the row.`,
    ),
  );
  for (const [name, pool] of Object.entries(spec.recruitment)) {
    const path = ['recruitment', name];
    check.require(
      periodsOf(spec, pool.deviations)[0]?.from === first,
      [...path, 'deviations'],
      `must start in the first year, ${first}, as \`initial.numbers\` leaves that year's recruits free.`,
    );
    check.unused(pool, ['initialPenaltyWeight'], path, besideFreeNumbers);
    if (isRecruitWalk(spec, pool)) checkRecruitWalk(spec, check, pool, path);
  }
  for (const stock of Object.keys(spec.stocks)) {
    check.require(
      survivalGrid(spec, stock)?.years[0] !== first,
      ['stocks', stock, 'survivalDeviations', 'from'],
      `must be after ${first} ${besideFreeNumbers}, which leaves that year's numbers free.`,
    );
  }
}

function checkFishingWalks(spec: Spec, check: Checker): void {
  const { first, last } = spec.ages;
  for (const [name, { fishing }] of Object.entries(spec.fleets)) {
    if (fishing?.method !== 'random-walk') continue;
    const { ages = [] } = fishing;
    const path = ['fleets', name, 'fishing'];
    const outside = ages.find((age) => age < first || age > last);
    check.rising(ages, [...path, 'ages']);
    check.require(outside === undefined, [...path, 'ages'], `${outside} is not one of the ages, ${first} to ${last}.`);
    if (!spec.data.indices.some(({ fleet }) => fleet === name)) continue;
    check.warn(
      path,
      "the fleet's index takes its F at age over the largest, which has a kink wherever another age becomes the largest. If the fit does not converge, give the index a survey of its own.",
    );
  }
}

export function checkStates(spec: Spec, check: Checker): void {
  checkFishingWalks(spec, check);
  if (spec.initial.numbers) checkFreeNumbers(spec, check);
  if (!hasNumberStates(spec)) return;
  for (const [name, { compensation }] of Object.entries(spec.recruitment)) {
    check.require(
      !compensation,
      ['recruitment', name, 'compensation'],
      'cannot go with `survivalDeviations` or `initial.numbers`, as it follows each year class from its settlement. Remove one of them.',
    );
  }
}
