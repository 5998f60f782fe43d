import type {
  HarvestStep,
  KnownCatch,
  ProjectionSettings,
  ReferencePointSettings,
  Requests,
  Scenario,
} from '../../advice.js';
import { seasonDurations } from '../../structure.js';
import type { Path } from '../checker.js';
import { checkFishing, checkFittedYears, checkFleetRule, checkShares, type AdviceCheck } from './reference-points.js';
import { checkHasLengths } from '../schedules.js';

interface ProjectionCheck extends AdviceCheck {
  referencePoints: ReferencePointSettings;
  projections: ProjectionSettings;
}

const longestProjection = 1000;

function checkFutureYear({ spec, conflict }: AdviceCheck, year: number | undefined, path: Path): void {
  const { last } = spec.years;
  conflict.require(
    year === undefined || (year > last && year <= last + longestProjection),
    path,
    `is ${year}, and must be a year from ${last + 1} to ${last + longestProjection}, since the model ends in ${last}.`,
  );
}

function checkRule(context: ProjectionCheck, rule: Partial<HarvestStep>, path: Path, { optional = false } = {}): void {
  const { check, referencePoints } = context;
  const { f, quota, under } = rule;
  check.oneOf(rule, ['f', 'quota'], path, { optional });
  checkFutureYear(context, rule.from, [...path, 'from']);
  check.known(under, [...path, 'under'], {
    noun: 'alternative',
    valid: Object.keys(referencePoints.alternatives ?? {}),
  });
  const isReference =
    typeof f === 'object' ? 'spr' in f : typeof f === 'string' && !['none', 'closed', 'current', 'rebuild'].includes(f);
  if (!isReference) check.unused(rule, ['under'], path, 'unless f is a reference point');
  if (quota !== undefined) check.unused(rule, ['catchTimes'], path, 'on a quota');
  else if (f === undefined) check.unused(rule, ['from', 'times', 'catchTimes'], path, 'without f or quota');
}

function checkKnown(context: AdviceCheck, known: KnownCatch[], path: Path): void {
  const { spec, check, conflict } = context;
  known.forEach((entry, place) => {
    const at = [...path, place];
    const { year, season, fleet } = entry;
    check.oneOf(entry, ['catch', 'f'], at);
    if (entry.f !== undefined) check.unused(entry, ['quantity', 'unit'], at, 'on an F');
    checkFutureYear(context, year, [...at, 'year']);
    if (!checkFishing(context, fleet, [...at, 'fleet'])) return;
    const seasons = spec.fleets[fleet].seasons ?? seasonDurations(spec).map((_, index) => index + 1);
    conflict.require(
      season === undefined || seasons.includes(season),
      [...at, 'season'],
      `"${fleet}" does not fish in season ${season}.`,
    );
    const overlaps = (other: KnownCatch): boolean =>
      other.year === year && other.fleet === fleet && (other.season ?? season) === (season ?? other.season);
    conflict.require(known.findIndex(overlaps) === place, at, `repeats "${fleet}" in ${year}. Keep one entry.`);
    const keepsNone = spec.fleets[fleet].type === 'bycatch' && spec.fleets[fleet].retention === undefined;
    conflict.require(
      !(keepsNone && entry.catch && entry.quantity !== 'kill'),
      at,
      `"${fleet}" lands nothing. Give its catch with "quantity: kill".`,
    );
  });
}

/** What the projections as a whole and each scenario may both have. */
function checkPolicy(context: ProjectionCheck, own: Scenario, path: Path): void {
  const { spec, check, conflict, referencePoints, projections } = context;
  const { controlRule, recruitment = {} } = own;
  checkKnown(context, own.known ?? [], [...path, 'known']);
  for (const key of ['changes', 'caps'] as const) {
    own[key]?.forEach(({ from, fleets }, place) => {
      checkFutureYear(context, from, [...path, key, place, 'from']);
      fleets.forEach((fleet, index) => checkFishing(context, fleet, [...path, key, place, 'fleets', index]));
    });
  }
  own.implementationErrors?.forEach(({ year, logMultiplier }, place, all) => {
    const at = [...path, 'implementationErrors', place];
    checkFutureYear(context, year, [...at, 'year']);
    check.require(all.findIndex((other) => other.year === year) === place, at, `repeats ${year}. Keep one entry.`);
    if (typeof logMultiplier === 'string')
      check.known(logMultiplier, [...at, 'logMultiplier'], {
        noun: 'parameter',
        valid: Object.keys(spec.parameters ?? {}),
      });
  });
  own.changes?.forEach((change, place) => checkFleetRule(context, change, [...path, 'changes', place]));
  [own.shares ?? []].flat().forEach(({ groups }, place) => {
    const at = [...path, 'shares', ...(Array.isArray(own.shares) ? [place] : []), 'groups'];
    checkShares(context, groups, at, referencePoints.fleets);
  });
  const shares = [own.shares ?? projections.shares ?? referencePoints.shares ?? []].flat();
  const shared = shares.flatMap(({ groups }) => Object.values(groups).flatMap(({ fleets }) => fleets));
  const both = (own.caps ?? projections.caps)?.flatMap(({ fleets }) => fleets).find((fleet) => shared.includes(fleet));
  if ((own.caps || own.shares) && !(own.rescaleCatches ?? projections.rescaleCatches)) {
    conflict.require(
      both === undefined,
      [...path, own.caps ? 'caps' : 'shares'],
      `"${both}" has both a cap and a share, which cannot both hold. Keep one.`,
    );
  }
  if (controlRule)
    conflict.require(controlRule.zero < controlRule.full, [...path, 'controlRule'], 'needs `zero` below `full`.');
  checkFittedYears(context, recruitment.years, [...path, 'recruitment', 'years']);
  if (recruitment.years && (recruitment.from ?? projections.recruitment?.from) !== 'mean') {
    check.warn([...path, 'recruitment', 'years'], 'has no effect unless recruitment is from the mean.');
  }
}

function checkScenario(context: ProjectionCheck, scenario: Scenario, path: Path): void {
  const { schedule = [] } = scenario;
  checkRule(context, scenario, path, { optional: schedule.length > 0 });
  schedule.forEach((step, place) => checkRule(context, step, [...path, 'schedule', place]));
  context.check.rising(
    [scenario, ...schedule].flatMap(({ from }) => from ?? []),
    [...path, 'schedule'],
  );
  const rebuilds = (key: 'f' | 'quota'): boolean => [scenario, ...schedule].some((rule) => rule[key] === 'rebuild');
  context.check.require(!(rebuilds('f') && rebuilds('quota')), path, 'rebuilds by both F and catch. Choose one.');
  checkPolicy(context, scenario, path);
}

export function checkProjections(context: ProjectionCheck): void {
  const { check, conflict, projections } = context;
  const { to, years = {}, relativeF = {}, scenarios, rebuilding = {} } = projections;
  const path = ['projections'];
  checkFutureYear(context, to, [...path, 'to']);
  for (const [key, given] of Object.entries(years)) {
    if (given !== 'projected') checkFittedYears(context, given, [...path, 'years', key]);
  }
  for (const [fleet, f] of Object.entries(relativeF)) {
    checkFishing(context, fleet, [...path, 'relativeF', fleet]);
    checkFleetRule(context, { f }, [...path, 'relativeF', fleet]);
  }
  checkPolicy(context, projections, path);
  check.require(
    !scenarios || Object.keys(scenarios).length > 0,
    [...path, 'scenarios'],
    'is empty. Remove it, or add one.',
  );
  for (const [name, scenario] of Object.entries(scenarios ?? {}))
    checkScenario(context, scenario, [...path, 'scenarios', name]);
  for (const key of ['from', 'by'] as const) checkFutureYear(context, rebuilding[key], [...path, 'rebuilding', key]);
  const { acceptableCatch } = projections;
  if (acceptableCatch) {
    const at = [...path, 'acceptableCatch'];
    check.oneOf(acceptableCatch, ['pStar', 'fractionOfF'], at);
    if (acceptableCatch.pStar === undefined) check.unused(acceptableCatch, ['logSd'], at, 'without pStar');
  }
  const { from = -Infinity, by = Infinity } = rebuilding;
  conflict.require(
    from <= by,
    [...path, 'rebuilding'],
    `starts in ${from}, after the year ${by} by which it must end.`,
  );
}

export function checkRequests(context: AdviceCheck, requests: Requests): void {
  checkFutureYear(context, requests.from, ['requests', 'from']);
  for (const axis of ['sizeLimits', 'bycatchEffort'] as const)
    requests[axis]?.fleets?.forEach((fleet, place) =>
      checkFishing(context, fleet, ['requests', axis, 'fleets', place]),
    );
  if (requests.sizeLimits) checkHasLengths(context.spec, context.check, ['requests', 'sizeLimits'], { unbinned: true });
  requests.recruitment?.forEach((given, place) => {
    if (given !== 'current') checkFittedYears(context, given.years, ['requests', 'recruitment', place, 'years']);
  });
}
