import { quantile } from 'simple-statistics';
import { fallNear, firstFall } from '../../numerics/roots.js';
import type { Scenario } from '../../spec/advice.js';
import type { Assessment } from '../advisor.js';
import type { Rebuilding, RebuildingRule } from '../results.js';
import { peakRate } from '../reference-points/targets.js';
import { decidingLevels, statusReference } from '../reference-points/status.js';
import type { StochasticRuns } from './stochastic/runs.js';
import { quotaInWords } from './describe.js';
import type { Harvest } from './harvest/harvest.js';
import type { ScenarioPlan, Planner } from './plan.js';
import { defaultMaxF, ScenarioPath, type PathOptions, type RebuildingValues } from './path.js';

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

/** The logarithm of spawn over its target in the year `by`, as a function of the value of a plan's `rebuild` rules. */
function marginOf(base: Assessment, plan: ScenarioPlan, by: number, run?: PathOptions): (value: number) => number {
  return (value) => {
    const path = new ScenarioPath(base, plan, { ...run, rebuilding: { multiplier: value, quota: value } });
    const { reading } = path.through(by).at(-1) as Harvest;
    return Math.log(recovery(path.assessment, reading.all('spawn'), decidingLevels(base)));
  };
}

/**
 * The highest constant multiplier or catch at which a plan's `rebuild` rules have spawn at its target in a year. With a
 * probability p, each stochastic run has its own highest, and the rule is the value that a share p of those exceed.
 */
export function rebuildingRule(
  assessment: Assessment,
  plan: ScenarioPlan,
  { by, runs }: { by: number; runs?: StochasticRuns },
): RebuildingRule | undefined {
  const byCatch = rulesOf(plan).some(({ quota }) => quota === 'rebuild');
  if (!byCatch && !rulesOf(plan).some(({ f }) => f === 'rebuild')) return undefined;
  const { advisor } = assessment;

  // No catch can exceed the fish: the unfished ones by weight or, roughly, by number.
  const unfished = assessment.equilibria().unfished().at(0);
  const most = byCatch
    ? 10 * (plan.inYear(by).measure.unit === 'weight' ? unfished.get('biomass') : 10 * unfished.get('recruits'))
    : (advisor.projections.maxF ?? defaultMaxF) / peakRate(assessment.effortOf(advisor.projectedBasis));
  function highest(margin: (value: number) => number): number {
    const found = firstFall(margin, [0, ...[4096, 1024, 256, 64, 16, 4, 1].map((part) => most / part)]);
    return found === 'below' ? 0 : found === 'above' ? most : found;
  }
  let value = highest(marginOf(assessment, plan, by));
  const { probability } = advisor.projections.rebuilding ?? {};
  if (runs && probability !== undefined) {
    const guess = value || most / 256;
    const values = runs.map(by, (drawn, run) => {
      const margin = marginOf(drawn, plan, by, run);
      return Math.min(most, fallNear(margin, guess, 1e-3) ?? highest(margin));
    });
    value = quantile(values, 1 - probability);
  }
  return { outcome: value === 0 ? 'unreachable' : value === most ? 'unbounded' : 'reached', value };
}

export function valuesOf(rule?: RebuildingRule): RebuildingValues | undefined {
  return rule && { multiplier: rule.value, quota: rule.value };
}

const longestRebuilding = 200;

function earliestYear(assessment: Assessment, plan: ScenarioPlan, from: number): number | undefined {
  const run = new ScenarioPath(assessment, plan);
  for (let year = run.next(); year.plan.year <= from + longestRebuilding; year = run.next(year)) {
    if (year.plan.year >= from && isRebuilt(run.assessment, year.reading.all('spawn'))) return year.plan.year;
  }
  return undefined;
}

/** The rules of the National Standard 1 guidelines. `atThreeQuarters` gives the time at 75% of the MFMT. */
function longestTimes(
  shortest: number,
  generation: number,
  atThreeQuarters: () => number | undefined,
): Rebuilding['longestTimes'] {
  if (shortest <= 10) return { tenYears: 10 };
  return {
    shortestPlusGeneration: shortest + generation,
    atThreeQuartersOfMfmt: atThreeQuarters(),
    twiceShortest: 2 * shortest,
  };
}

/** Under the projections' own settings, but for any control rule. */
export function rebuildingOf(
  assessment: Assessment,
  planner: Planner,
  { by, runs }: { by: number; runs?: StochasticRuns },
): Rebuilding {
  const { from = planner.firstYear, probability } = assessment.advisor.projections.rebuilding ?? {};
  const planOf = (rule: Scenario): ScenarioPlan => planner.planOf({ ...rule, from }, { ramped: false });
  const earliest = earliestYear(assessment, planOf({ f: 'none' }), from);
  const [byF, byCatch] = [planOf({ f: 'rebuild' }), planOf({ quota: 'rebuild' })];
  const [constantF, constantCatch] = [byF, byCatch].map(
    (plan) => rebuildingRule(assessment, plan, { by, runs }) as RebuildingRule,
  );
  const lastYear = new ScenarioPath(assessment, byF, { rebuilding: valuesOf(constantF) }).through(by).at(-1) as Harvest;
  const needed = !isRebuilt(assessment.under(byF.management), assessment.digest.recent.all('spawn'));
  const generationTime = assessment.equilibria().at(0).get('generationTime');
  const timeTo = (year?: number): number | undefined => (year === undefined ? undefined : year - from);
  const atThreeQuarters = (): number | undefined =>
    timeTo(earliestYear(assessment, planOf({ f: statusReference(assessment.advisor), times: 0.75 }), from));
  return {
    from,
    by,
    needed,
    generationTime,
    longestTimes:
      needed && earliest !== undefined ? longestTimes(earliest - from, generationTime, atThreeQuarters) : undefined,
    probability,
    earliestYear: earliest,
    shortestTime: timeTo(earliest),
    earliestYearIfClosed: earliestYear(assessment, planOf({ f: 'closed' }), from),
    constantF: { ...constantF, fishingMortality: lastYear.reading.get('fishingMortality') },
    constantCatch: { ...constantCatch, counts: quotaInWords(assessment.advisor, byCatch.inYear(by)) },
  };
}
