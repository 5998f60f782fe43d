/** A scenario's OFL and ABC by year and sector, and what follows if it keeps to that ABC. */
import { total } from '../../numerics/lists.js';
import { fishPerUnit } from '../../spec/structure.js';
import type { Assessment } from '../advisor.js';
import { areasOf } from '../projection/areas.js';
import type { Fished } from '../projection/harvest/demands.js';
import type { Harvest } from '../projection/harvest/harvest.js';
import { ScenarioPath } from '../projection/path.js';
import { isSettled, type ScenarioPlan, type YearPlan } from '../projection/plan.js';
import { targetOf } from '../projection/harvest/rates.js';
import { rebuildYear } from '../projection/rebuilding.js';
import type { ProjectedScenario } from '../projection/scenario.js';
import { unitsOf } from '../reference-points/describe.js';
import { ratioOf, referencePoint, standingsOf, statusReference } from '../reference-points/status.js';
import type { AdvisedScenario, AdvisedYear, CatchLimits } from './results.js';

type Limits = Record<'ofl' | 'abc', Fished>;

const yieldOf = ({ reading }: Fished): number => reading.get('yield');

/** The first, unless a later one is lower by more than the error of a search. */
function lowest(...years: Fished[]): Fished {
  return years.reduce((least, year) => (yieldOf(year) < yieldOf(least) * (1 - 1e-8) ? year : least));
}

function isInterim({ scenario }: ScenarioPlan, plan: YearPlan): boolean {
  const first = (scenario.f ?? scenario.quota) === undefined ? scenario.schedule?.[0] : scenario;
  return isSettled(plan) || plan.year < (first?.from ?? plan.year);
}

/** Whether a year fishes by a rule that sets limits: at a reference point, or to rebuild. A given F or quota is a trial. */
function setsLimits(plan: YearPlan): boolean {
  const { f, quota } = plan.rule;
  return !isSettled(plan) && (targetOf(f) !== undefined || f === 'rebuild' || quota === 'rebuild');
}

/**
 * The OFL is that of the scenario's fish under its own rule. The ABC is the least of the OFL, the buffered OFL, and the
 * catch of a rule that sets limits. Such a rule is then cut to the ABC, and a fraction of F acts on the fish that it leaves.
 */
function keptToAbc(
  base: Assessment,
  scenario: ProjectedScenario,
): { plan: ScenarioPlan; years: (Limits & { taken: Harvest })[] } {
  const { advisor } = base;
  const { pStar, fractionOfF } = advisor.projections.acceptableCatch ?? {};
  const { harvests, result, rebuilding } = scenario;
  const last = harvests[harvests.length - 1].plan.year;
  const cut = new Map<number, YearPlan>();
  function inYear(year: number): YearPlan {
    const own = scenario.plan.inYear(year);
    return cut.get(year) ?? (year > last && cut.has(last) ? { ...own, rule: inYear(last).rule } : own);
  }
  const plan = { ...scenario.plan, inYear };
  const path = new ScenarioPath(base, plan, { rebuilding });
  const atFraction = { f: statusReference(advisor), times: fractionOfF };

  let before: Harvest | undefined;
  const years = harvests.map((own, place) => {
    const ofl = scenario.path.limitIn(own);
    let taken = cut.size > 0 ? path.next(before) : own;
    function cutTo(rule: YearPlan['rule']): void {
      cut.set(own.plan.year, { ...own.plan, rule });
      taken = path.next(before);
    }
    let abc: Fished = ofl;
    if (fractionOfF !== undefined) {
      const buffered = path.limitIn(taken, { fractionOfF });
      if (setsLimits(own.plan) && yieldOf(taken) > yieldOf(buffered)) cutTo(atFraction);
      abc = lowest(ofl, buffered);
    } else if (pStar !== undefined)
      abc = lowest(ofl, scenario.path.limitIn(own, { amount: result.years[place].acceptableCatch ?? NaN }));
    if (setsLimits(own.plan)) {
      const share = yieldOf(abc) / yieldOf(taken.foreseen ?? taken);
      const { rule } = taken.plan;
      const key = rule.quota === undefined ? 'catchTimes' : 'times';
      if (share < 1 - 1e-4) cutTo({ ...rule, [key]: share * (rule[key] ?? 1) });
      else {
        const set = taken.foreseen ?? taken;
        // Known catches would give the sectors of the ABC other shares than those of the OFL.
        abc = lowest(abc, set.plan.known.length > 0 ? path.limitIn(taken, { amount: yieldOf(set) }) : set);
      }
    }
    before = taken;
    return { ofl, abc, taken };
  });
  return { plan, years };
}

function catchLimits({ advisor }: Assessment, limits: Limits, fisheries?: number[]): CatchLimits {
  const { spec } = advisor.model;
  const { tonnes, pounds } = unitsOf(spec);
  const [[ofl, oflNumbers], [abc, abcNumbers]] = [limits.ofl, limits.abc].map(({ reading }) =>
    (['yieldWeight', 'yieldNumbers'] as const).map((name) =>
      fisheries ? total(fisheries.map((fishery) => reading.get(name, fishery))) : reading.sum(name),
    ),
  );
  const fish = fishPerUnit[spec.units.numbers];
  return {
    ofl,
    abc,
    oflTonnes: tonnes * ofl,
    abcTonnes: tonnes * abc,
    oflPounds: pounds * ofl,
    abcPounds: pounds * abc,
    oflNumbers: fish * oflNumbers,
    abcNumbers: fish * abcNumbers,
  };
}

/** Those of a scenario's last year, so that every year has the same. */
function sectorsOf({ advisor: { model, basis } }: Assessment, last: YearPlan): { name: string; fisheries: number[] }[] {
  const groups = (last.differs?.basis ?? basis).shares?.groups ?? [];
  const alone = model.fisheries.flatMap(({ name }, fishery) =>
    basis.parts[fishery].inYield && !groups.some(({ fisheries }) => fisheries.includes(fishery))
      ? { name, fisheries: [fishery] }
      : [],
  );
  return [...groups, ...alone];
}

/** A scenario's limits, and its plan when it keeps to them. */
export function adviseScenario(
  base: Assessment,
  scenario: ProjectedScenario,
): { advised: AdvisedScenario; plan: ScenarioPlan } {
  const { path, result, harvests } = scenario;
  const { assessment } = path;
  const { plan, years } = keptToAbc(base, scenario);
  const [status] = standingsOf(assessment);
  const sectors = sectorsOf(base, harvests[harvests.length - 1].plan);
  const { habitats } = base.advisor.model.layout;
  const described = years.map(({ taken, ...limits }, place): AdvisedYear => {
    const { reading } = taken;
    return {
      year: taken.plan.year,
      benchmarks: result.years[place].benchmarks,
      interim: isInterim(plan, taken.plan),
      ...catchLimits(base, limits),
      sectors: sectors.map(({ name, fisheries }) => ({ sector: name, ...catchLimits(base, limits, fisheries) })),
      yield: yieldOf(taken),
      spawningOutput: reading.get('spawn'),
      targetRatio: ratioOf(reading.get('spawn'), status.target),
      minimumRatio: ratioOf(reading.get('spawn'), status.minimumStockSize),
      limitRatio: ratioOf((taken.foreseen ?? taken).reading.get('fishingMortality'), path.limitIn(taken).thresholds[0]),
      areas: areasOf(assessment, (stock, habitat) => reading.get('spawningOutput', stock * habitats.length + habitat)),
    };
  });
  return {
    plan,
    advised: {
      name: result.name,
      description: result.description,
      benchmarks: plan.management ? 'own' : 'base',
      status,
      equilibriumYield: referencePoint(assessment).get('yield'),
      years: described,
      rebuildYear: rebuildYear(
        assessment,
        years.map(({ taken }) => taken),
      ),
    },
  };
}
