import {
  roleOf,
  type BasisSettings,
  type FleetRule,
  type ReferencePointSettings,
  type ShareGroups,
} from '../../advice.js';
import type { YearRange } from '../../fields.js';
import { overlay } from '../../overlay.js';
import type { Spec } from '../../spec.js';
import { fishingOf, seasonDurations } from '../../structure.js';
import type { Checker, Path } from '../checker.js';
import { checkGroup, checkHasLengths } from '../schedules.js';

/** `check` takes plain mistakes. `conflict` takes settings that do not suit this model, which need not stop its fit. */
export interface AdviceCheck {
  spec: Spec;
  check: Checker;
  conflict: Checker;
}

export function checkFishing({ spec, check }: AdviceCheck, fleet: string, path: Path): boolean {
  return (
    check.known(fleet, path, { noun: 'fleet', valid: Object.keys(spec.fleets) }) &&
    check.require(spec.fleets[fleet].type !== 'survey', path, `"${fleet}" is a survey, and kills no fish.`) &&
    check.require(
      spec.fleets[fleet].type !== 'predator',
      path,
      `"${fleet}" is a predator, whose kill is natural mortality.`,
    )
  );
}

export function checkFittedYears(
  { spec, check, conflict }: AdviceCheck,
  years: YearRange | undefined,
  path: Path,
): void {
  const { first, last } = spec.years;
  if (!years || !check.ordered(years, path)) return;
  conflict.require(
    years.from >= first && years.to <= last,
    path,
    `must lie in the model's years, ${first} to ${last}.`,
  );
}

/** A fleet's F, and new regulations for it. */
export function checkFleetRule(context: AdviceCheck, rule: FleetRule, path: Path): void {
  const { spec, check } = context;
  const { f, sizeLimit = 0, maximumSize = 0 } = rule;
  if (typeof f === 'object')
    check.count(f.bySeason, [...path, 'f'], { needed: seasonDurations(spec).length, of: 'season' });
  for (const key of ['sizeLimit', 'maximumSize'] as const) {
    if (rule[key]) checkHasLengths(spec, check, [...path, key], { unbinned: true });
  }
  check.require(maximumSize === 0 || maximumSize > sizeLimit, [...path, 'maximumSize'], 'must be above sizeLimit.');
}

/** `rules` give the fleets their roles. */
export function checkShares(
  context: AdviceCheck,
  groups: ShareGroups,
  path: Path,
  rules: BasisSettings['fleets'],
): void {
  const { spec, check, conflict } = context;
  const seen = new Set<string>();
  conflict.require(
    Object.values(groups).some(({ share }) => share > 0),
    path,
    'needs a group with a share above 0.',
  );
  for (const [group, { fleets }] of Object.entries(groups)) {
    fleets.forEach((fleet, place) => {
      const at = [...path, group, 'fleets', place];
      if (!checkFishing(context, fleet, at)) return;
      check.require(!seen.has(fleet), at, `"${fleet}" is listed twice. A fleet belongs to one group.`);
      conflict.require(
        roleOf(spec.fleets[fleet], rules?.[fleet]) === 'scaled',
        at,
        `"${fleet}" has a share of the catch, so its role must be "scaled". Change one or the other.`,
      );
      seen.add(fleet);
    });
  }
}

/** `whole` is the basis with all that it inherits. */
function checkBasis(
  context: AdviceCheck,
  own: BasisSettings,
  { path, whole }: { path: Path; whole: BasisSettings },
): void {
  const { spec, check, conflict } = context;
  for (const [key, years] of Object.entries(own.years ?? {})) checkFittedYears(context, years, [...path, 'years', key]);
  for (const [fleet, rule] of Object.entries(own.fleets ?? {})) {
    const at = [...path, 'fleets', fleet];
    checkFishing(context, fleet, at);
    check.oneOf(rule, ['years', 'f'], at, { optional: true });
    checkFittedYears(context, rule.years, [...at, 'years']);
    checkFleetRule(context, rule, at);
  }
  const { from = 'curve', years } = own.sprRecruits ?? {};
  checkFittedYears(context, years, [...path, 'sprRecruits', 'years']);
  if (years && from !== 'mean') check.warn([...path, 'sprRecruits', 'years'], 'has no effect unless "from" is mean.');
  conflict.require(
    from === 'curve' || Object.values(spec.recruitment).every(({ compensation }) => !compensation),
    [...path, 'sprRecruits'],
    'cannot fix the recruits of a model with compensation after recruitment. Set its "from" to curve.',
  );
  own.yield?.stocks?.forEach((stock, place) => checkGroup(spec, check, stock, [...path, 'yield', 'stocks', place]));
  own.yield?.habitats?.forEach((habitat, place) =>
    check.known(habitat, [...path, 'yield', 'habitats', place], { noun: 'habitat', valid: spec.habitats }),
  );
  if (whole.shares && (own.shares || own.fleets))
    checkShares(context, whole.shares.groups, [...path, 'shares', 'groups'], whole.fleets);
  conflict.require(
    Object.entries(spec.fleets).some(
      ([name, fleet]) => fishingOf(fleet) && roleOf(fleet, whole.fleets?.[name]) === 'scaled',
    ),
    path,
    'needs a fleet whose effort can vary: a directed one, or one with the role "scaled".',
  );
}

export function checkReferencePoints(context: AdviceCheck, settings: ReferencePointSettings): void {
  const path = ['referencePoints'];
  checkBasis(context, settings, { path, whole: settings });
  for (const [name, other] of Object.entries(settings.alternatives ?? {})) {
    checkBasis(context, other, { path: [...path, 'alternatives', name], whole: overlay(settings, other) });
  }
  const { status = {} } = settings;
  checkFittedYears(context, status.years, [...path, 'status', 'years']);
  if (status.naturalMortality !== undefined && typeof status.minimumStockSize !== 'string') {
    context.check.warn([...path, 'status', 'naturalMortality'], 'has no effect unless minimumStockSize is 1-M.');
  }
}
