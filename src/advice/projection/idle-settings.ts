/** Settings of a scenario that do less than they seem to. */
import { groupBy, range } from '../../numerics/lists.js';
import type { Scenario } from '../../spec/advice.js';
import { describeYears } from '../../spec/checks/checker.js';
import type { Advisor } from '../advisor.js';
import { sizeLimitWarnings } from '../size-limits.js';
import type { ScenarioPlan } from './plan.js';

function lateWarnings(scenario: Scenario, last: number): string[] {
  const { schedule = [], changes = [], known = [], caps = [], shares = [], implementationErrors = [] } = scenario;
  const starts: Record<string, { from?: number }[]> = {
    'the rule from': [scenario],
    'the schedule from': schedule,
    'the changes from': changes,
    'the known catches of': known.map(({ year }) => ({ from: year })),
    'the implementation errors of': implementationErrors.map(({ year }) => ({ from: year })),
    'the caps from': caps,
    'the shares from': [shares].flat(),
  };
  return Object.entries(starts).flatMap(([words, entries]) => {
    const late = new Set(entries.flatMap(({ from = last }) => (from > last ? from : [])));
    if (late.size === 0) return [];
    const years = describeYears([...late].sort((one, other) => one - other));
    return `${words} ${years} will never apply, since the projection ends in ${last}. Correct the year, or project further with --to.`;
  });
}

/** One warning for each fault, which names all the scenarios that have it. */
export function idleWarnings(
  { model, basis }: Advisor,
  plans: { name: string; plan: ScenarioPlan }[],
  last: number,
): string[] {
  const ofBasis = sizeLimitWarnings(
    model,
    basis.parts.map(({ regulations }) => regulations),
  );
  const found = plans.flatMap(({ name, plan }) => {
    const ofLimits = range(model.spec.years.last + 1, last)
      .flatMap((year) => sizeLimitWarnings(model, plan.inYear(year).regulations))
      .filter((warning) => !ofBasis.includes(warning));
    return [...new Set(ofLimits), ...lateWarnings(plan.scenario, last)].map((warning) => ({ name, warning }));
  });
  const ofScenarios = [...groupBy(found, ({ warning }) => warning)].map(
    ([warning, all]) =>
      `Scenario${all.length > 1 ? 's' : ''} ${all.map(({ name }) => `"${name}"`).join(', ')}: ${warning}`,
  );
  return [...ofBasis, ...ofScenarios];
}
