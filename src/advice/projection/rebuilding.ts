import { firstFall } from '../../numerics/roots.js';
import type { Scenario } from '../../spec/advice.js';
import type { Assessment } from '../advisor.js';
import type { Rebuilding, RebuildingRule } from '../results.js';
import { peakRate } from '../reference-points/targets.js';
import { statusReference } from '../reference-points/status.js';
import { quotaInWords } from './describe.js';
import type { Harvest } from './harvest.js';
import type { ScenarioPlan, Planner } from './plan.js';
import { defaultMaxF, ScenarioPath, type RebuildingValues } from './path.js';

/** The levels that must each meet a target: the total, or every pool. */
export function decidingLevels({ advisor }: Assessment): number[] {
  return advisor.basis.setBy === 'total' ? [0] : advisor.model.layout.pools.map((_, pool) => 1 + pool);
}

/** The least spawn over its target among some levels. `spawn` is [level]. */
function recovery(assessment: Assessment, spawn: ArrayLike<number>, levels: number[]): number {
  const target = assessment.equilibria().pointOf(statusReference(assessment.advisor));
  return Math.min(...levels.map((level) => (spawn[level] + 1e-200) / (target.get('spawningOutput', level) + 1e-200)));
}

/** Whether spawn is at its target, to within the error of a search. */
export function isRebuilt(
  assessment: Assessment,
  spawn: ArrayLike<number>,
  levels = decidingLevels(assessment),
): boolean {
  return recovery(assessment, spawn, levels) >= 1 - 1e-7;
}

/** The year from which spawn stays at its target. */
export function rebuildYear(assessment: Assessment, years: Harvest[], levels?: number[]): number | undefined {
  return years[years.findLastIndex(({ reading }) => !isRebuilt(assessment, reading.all('spawn'), levels)) + 1]?.plan
    .year;
}

function rulesOf({ scenario }: ScenarioPlan): Scenario[] {
  return [scenario, ...(scenario.schedule ?? [])];
}

/** The highest constant multiplier or catch at which a plan's `rebuild` rules have spawn at its target in a year. */
export function rebuildingRule(assessment: Assessment, plan: ScenarioPlan, by: number): RebuildingRule | undefined {
  const byCatch = rulesOf(plan).some(({ quota }) => quota === 'rebuild');
  if (!byCatch && !rulesOf(plan).some(({ f }) => f === 'rebuild')) return undefined;
  const { advisor } = assessment;
  const lastYearAt = (value: number): Harvest =>
    new ScenarioPath(assessment, plan, { rebuilding: { multiplier: value, quota: value } })
      .through(by)
      .at(-1) as Harvest;
  const margin = (value: number): number =>
    Math.log(recovery(assessment, lastYearAt(value).reading.all('spawn'), decidingLevels(assessment)));

  // No catch can exceed the fish: the unfished ones by weight or, roughly, by number.
  const unfished = assessment.equilibria().unfished().at(0);
  const most = byCatch
    ? 10 * (plan.inYear(by).measure.unit === 'weight' ? unfished.get('biomass') : 10 * unfished.get('recruits'))
    : (advisor.projections.maxF ?? defaultMaxF) / peakRate(assessment.effortOf(advisor.projectedBasis));
  const value = firstFall(margin, [0, ...[4096, 1024, 256, 64, 16, 4, 1].map((part) => most / part)]);
  if (value === 'below') return { outcome: 'unreachable', value: 0 };
  return value === 'above' ? { outcome: 'unbounded', value: most } : { outcome: 'reached', value };
}

export function valuesOf(rule?: RebuildingRule): RebuildingValues | undefined {
  return rule && { multiplier: rule.value, quota: rule.value };
}

const longestRebuilding = 200;

function earliestYear(assessment: Assessment, plan: ScenarioPlan, from: number): number | undefined {
  const run = new ScenarioPath(assessment, plan);
  for (let year = run.next(); year.plan.year <= from + longestRebuilding; year = run.next(year)) {
    if (year.plan.year >= from && isRebuilt(assessment, year.reading.all('spawn'))) return year.plan.year;
  }
  return undefined;
}

/** Under the projections' own settings, but for any control rule. */
export function rebuildingOf(assessment: Assessment, planner: Planner, by: number): Rebuilding {
  const { from = planner.firstYear } = assessment.advisor.projections.rebuilding ?? {};
  const planOf = (rule: Scenario): ScenarioPlan => planner.planOf({ ...rule, from }, { ramped: false });
  const earliest = earliestYear(assessment, planOf({ f: 'none' }), from);
  const [byF, byCatch] = [planOf({ f: 'rebuild' }), planOf({ quota: 'rebuild' })];
  const [constantF, constantCatch] = [byF, byCatch].map(
    (plan) => rebuildingRule(assessment, plan, by) as RebuildingRule,
  );
  const lastYear = new ScenarioPath(assessment, byF, { rebuilding: valuesOf(constantF) }).through(by).at(-1) as Harvest;
  return {
    from,
    by,
    needed: !isRebuilt(assessment, assessment.digest.recent.all('spawn')),
    generationTime: assessment.equilibria().at(0).get('generationTime'),
    earliestYear: earliest,
    shortestTime: earliest === undefined ? undefined : earliest - from,
    earliestYearIfClosed: earliestYear(assessment, planOf({ f: 'closed' }), from),
    constantF: { ...constantF, fishingMortality: lastYear.reading.get('fishingMortality') },
    constantCatch: { ...constantCatch, counts: quotaInWords(assessment.advisor, byCatch.inYear(by)) },
  };
}
