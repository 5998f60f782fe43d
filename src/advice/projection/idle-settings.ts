/** Settings of a scenario that do less than they seem to. */
import { groupBy, range } from '../../numerics/lists.js';
import type { Scenario } from '../../spec/advice.js';
import { describeYears } from '../../spec/checks/checker.js';
import type { Advisor } from '../advisor.js';
import { sizeLimitWarnings } from '../size-limits.js';
import type { ScenarioPlan, YearPlan } from './plan.js';
import { targetOf } from './harvest/rates.js';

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

/** Changes that do not reach the OFL, or the fleets that they name. */
function unheededWarnings(
  { model, basis, projections }: Advisor,
  { scenario, inYear }: ScenarioPlan,
  last: number,
): string[] {
  const years = range(model.spec.years.last + 1, last).map(inYear);
  const fleetsWhere = (holds: (year: YearPlan, fishery: number) => boolean): string =>
    model.fisheries
      .filter((_, fishery) => years.some((year) => year.multipliers[fishery] !== 1 && holds(year, fishery)))
      .map(({ name }) => name)
      .join(', ');
  const overridden = fleetsWhere(({ freeCells }, fishery) => freeCells[fishery].length === 0);
  const offset = fleetsWhere(
    ({ management, rule }, fishery) => !!management && !!targetOf(rule.f) && basis.parts[fishery].role === 'scaled',
  );
  const hasOwnPolicy = scenario.changes !== undefined || scenario.shares !== projections.shares;
  const isRequest = scenario.benchmarks === undefined && hasOwnPolicy && years.some(({ differs }) => differs);
  return [
    overridden &&
      `known catches or F override the change of effort of ${overridden} in some years. Remove those entries of "known" for it to act.`,
    offset &&
      `its benchmarks are solved again after the change of effort of ${offset}, so that only moves fishing among the scaled fleets. To fish less, use "times".`,
    isRequest &&
      'the OFL, the MFMT and the target stand on the base benchmarks, which ignore its changes and shares. Give --benchmarks own to solve them again, as "otolith advise" does.',
  ].flatMap((warning) => warning || []);
}

/** One warning for each fault, which names all the scenarios that have it. */
export function idleWarnings(advisor: Advisor, plans: { name: string; plan: ScenarioPlan }[], last: number): string[] {
  const { model, basis } = advisor;
  const ofBasis = sizeLimitWarnings(
    model,
    basis.parts.map(({ regulations }) => regulations),
  );
  const found = plans.flatMap(({ name, plan }) => {
    const ofLimits = range(model.spec.years.last + 1, last)
      .flatMap((year) => sizeLimitWarnings(model, plan.inYear(year).regulations))
      .filter((warning) => !ofBasis.includes(warning));
    return [...new Set(ofLimits), ...lateWarnings(plan.scenario, last), ...unheededWarnings(advisor, plan, last)].map(
      (warning) => ({ name, warning }),
    );
  });
  const ofScenarios = [...groupBy(found, ({ warning }) => warning)].map(
    ([warning, all]) =>
      `Scenario${all.length > 1 ? 's' : ''} ${all.map(({ name }) => `"${name}"`).join(', ')}: ${warning}`,
  );
  return [...ofBasis, ...ofScenarios];
}
