import { describeYears } from '../../spec/checks/checker.js';
import type { Scenario } from '../../spec/advice.js';
import type { Advisor, Assessment } from '../advisor.js';
import { measureOf } from '../basis.js';
import { yieldInWords } from '../reference-points/describe.js';
import { statusReference } from '../reference-points/status.js';
import { requireEffortInGroups } from '../effort.js';
import type { Limit, ProjectedYear, RebuildingRule, ScenarioResult } from '../results.js';
import { pointWarnings } from '../warnings.js';
import { catchIn } from './harvest/demands.js';
import type { StochasticRuns } from './stochastic/runs.js';
import { describeYear, quotaInWords, referenceOf, scenarioInWords } from './describe.js';
import type { Harvest } from './harvest/harvest.js';
import { isSettled, type ScenarioPlan, type Planner } from './plan.js';
import { reportedTarget, targetOf } from './harvest/rates.js';
import { rebuildingRule, rebuildYear, valuesOf } from './rebuilding.js';
import { ScenarioPath } from './path.js';
import { projectYears } from './harvest/spawn-floor.js';
import type { Planned } from './stochastic/stochastic.js';

const causes: Record<Exclude<Limit, 'cap'>, string> = {
  maxF: 'F is at its limit',
  spawnFloor: 'more would wipe out the stock',
  known: 'known catches settle every open fleet that the quota counts',
  closed: 'no fleet that the quota counts has any effort',
};

const isApart = (value: number, from: number): boolean => Math.abs(value - from) > 1e-3 * from;

function rescalesKnown({ plan, reading, limitedBy }: Harvest): boolean {
  if (!plan.rescalesCatches || limitedBy === 'maxF' || plan.implementationError !== undefined) return false;
  return plan.known.some(
    (known) => known.catch && isApart(catchIn(reading, measureOf(known), known.cells), known.catch),
  );
}

/** Gives both figures where SS3 would report another overfishing limit. */
function limitWarnings(years: ProjectedYear[]): string[] {
  const apart = years.filter(({ overfishingLimit, limitAtOwnF = overfishingLimit }) =>
    isApart(limitAtOwnF, overfishingLimit),
  );
  if (apart.length === 0) return [];
  const [{ year, overfishingLimit, limitAtOwnF = NaN }] = apart;
  const [ours, theirs] = [overfishingLimit, limitAtOwnF].map((limit) => Number(limit.toPrecision(5)));
  return [
    `the OFL of ${year} is ${ours}, the yield at the MFMT. SS3 reports ${theirs}, the dead catch at the forecast's own F. Each year's is limitAtOwnF in projection.json.`,
  ];
}

function yearWarnings(run: ScenarioPath, years: Harvest[]): string[] {
  const when = (holds: (year: Harvest) => boolean, words: (list: string) => string): string[] => {
    const chosen = years.filter(holds).map(({ plan }) => plan.year);
    return chosen.length > 0 ? [words(describeYears(chosen))] : [];
  };
  const bendsFrom = 0.95 * (run.assessment.advisor.projections.maxF ?? Infinity) - 0.2;
  const isOver = ({ quota, plan }: Harvest): boolean =>
    quota !== undefined && plan.implementationError === undefined && quota.taken > quota.asked * (1 + 1e-6);
  function missesF({ plan, reading }: Harvest): boolean {
    const { f, times = 1 } = plan.rule;
    const most =
      typeof f === 'number'
        ? f * times
        : times > 1 || isSettled(plan)
          ? undefined
          : reportedTarget(run.assessmentIn(plan), plan.rule);
    return most !== undefined && reading.get('fishingMortality') > most * (1 + 1e-6);
  }
  return [
    ...Object.entries(causes).flatMap(([limit, cause]) =>
      when(
        (year) => year.limitedBy === limit && !(limit === 'known' && isOver(year)),
        (list) => `less is taken than was asked in ${list}, since ${cause}.`,
      ),
    ),
    ...when(
      ({ plan }) => run.patternOf(plan).share < 0.999,
      (list) =>
        `its F is under its rule's in ${list}, since it is limited to a sum of ${run.plan.scenario.maxSummedF}.`,
    ),
    ...when(
      (year) => rescalesKnown(year.foreseen ?? year),
      (list) =>
        `its known catches of ${list} are not taken as given. As in SS3, a buffer on the catch, caps and shares act on them too.`,
    ),
    ...when(
      ({ rates }) => !!run.plan.scenario.reportsOwnLimit && rates.some((rate) => rate > bendsFrom),
      (list) => `F is near its limit in ${list}. SS3 bends F towards the limit there, so its forecast may differ.`,
    ),
    ...when(isOver, (list) => `the known catches exceed the quota in ${list}.`),
    ...when(missesF, (list) => `held fleets and known catches alone exceed its F in ${list}.`),
    ...when(
      ({ solved }) => !solved,
      (list) => `its catches or shares could not be met in ${list}. Check that each fleet keeps fish.`,
    ),
  ];
}

function ruleWarnings(assessment: Assessment, { scenario }: ScenarioPlan, rebuilding?: RebuildingRule): string[] {
  const ofTargets = [scenario, ...(scenario.schedule ?? [])].flatMap(({ f, under }) => {
    const target = targetOf(f);
    return target ? pointWarnings(assessment.equilibria(under), target) : [];
  });
  const ofRebuilding = {
    reached: [],
    unreachable: ['even a closure of the scaled fleets does not rebuild in time, so they are closed.'],
    unbounded: ['the stock is at its target in time at any F, so F is at its limit.'],
  }[rebuilding?.outcome ?? 'reached'];
  const ofOwn = assessment.management
    ? pointWarnings(assessment.equilibria(), statusReference(assessment.advisor))
    : [];
  return [...new Set([...ofTargets, ...ofOwn]), ...ofRebuilding];
}

function quotaWarnings({ model, basis }: Advisor, counts?: string): string[] {
  const ofLimit = yieldInWords(model, basis);
  if (counts === undefined || counts === ofLimit) return [];
  return [
    `its quota counts ${counts}, but the OFL counts ${ofLimit}. A quota set to the OFL may overshoot it, so compare the OFL with the yield.`,
  ];
}

export interface ProjectedScenario extends Planned {
  path: ScenarioPath;
  harvests: Harvest[];
  result: ScenarioResult;
  warnings: string[];
}

/** One scenario at the estimates, to the year `last`. Its `rebuild` rules aim at the year `by`. */
export function projectScenario(
  assessment: Assessment,
  planner: Planner,
  {
    name,
    scenario,
    last,
    ...goal
  }: { name: string; scenario: Scenario; last: number; by: number; runs?: StochasticRuns },
): ProjectedScenario {
  const { model, projectedBasis } = assessment.advisor;
  const plan = planner.planOf(scenario);
  requireEffortInGroups(assessment.effortOf(projectedBasis), plan.inYear(last).shares);
  // `times` is a fraction of the rule that rebuilds, so that rule is sought without it.
  const whole = <Rule extends Scenario>(rule: Rule): Rule =>
    rule.f === 'rebuild' || rule.quota === 'rebuild' ? { ...rule, times: 1 } : rule;
  const rule = rebuildingRule(
    assessment,
    planner.planOf({ ...whole(scenario), schedule: scenario.schedule?.map(whole) }),
    goal,
  );
  const run = new ScenarioPath(assessment, plan, { rebuilding: valuesOf(rule) });
  const years = projectYears(run, last);
  const described = years.map((year) => describeYear(run, year));
  const quotaCounts = years.some(({ quota }) => quota)
    ? quotaInWords(assessment.advisor, plan.inYear(last))
    : undefined;
  return {
    plan,
    path: run,
    harvests: years,
    rebuilding: valuesOf(rule),
    warnings: [
      ...ruleWarnings(run.assessment, plan, rule),
      ...quotaWarnings(assessment.advisor, quotaCounts),
      ...yearWarnings(run, years),
      ...limitWarnings(described),
    ].map((warning) => `Scenario "${name}": ${warning}`),
    result: {
      name,
      description: scenarioInWords(assessment.advisor, plan.scenario),
      quotaCounts,
      reference: plan.management && referenceOf(run.assessment),
      years: described,
      rebuildYear: rebuildYear(run.assessment, years),
      pools: model.layout.pools.map((pool, place) => ({
        pool,
        rebuildYear: rebuildYear(run.assessment, years, [1 + place]),
      })),
    },
  };
}
