import type { Search } from '../../numerics/broyden.js';
import { growthFollowsNumbers } from '../../model/biology/growth/by-cohort.js';
import { remember } from '../../numerics/lists.js';
import type { Assessment } from '../advisor.js';
import { cellsOf, timesByFishery, type Effort } from '../effort.js';
import { exceeds } from '../reference-points/status.js';
import { catchIn, type Fished, type Solver } from './harvest/demands.js';
import { changedRates, harvestYear, type Harvest, type Opening } from './harvest/harvest.js';
import { keepsToMfmt, limitYear, type Buffer, type LimitYear } from './harvest/overfishing-limit.js';
import type { ScenarioPlan, YearPlan } from './plan.js';
import { rulePattern, scaledBy, shareWithin } from './harvest/rates.js';
import { processesAhead, type Processes } from './processes.js';
import { recruitmentOf, type DrawnDeviations } from './recruitment.js';
import { catchesByCell, takeCatches } from './harvest/rescaled-catches.js';
import type { YearValues } from './compiled-year.js';

/** The multiplier of `f: rebuild` and the catch of `quota: rebuild`. */
export interface RebuildingValues {
  multiplier: number;
  quota: number;
}

export interface PathOptions {
  rebuilding?: RebuildingValues;
  deviations?: DrawnDeviations;
  /** Default: their mean path. */
  processes?: Processes;
  /** On catches and shares. */
  tolerance?: number;
}

export const defaultMaxF = 5;

/** The rates of a rule with and without its `times`, and the `share` of it that they are under `maxSummedF`. */
type RuleRates = Pick<Opening, 'pattern' | 'unbuffered'> & { share: number };

/** A plan as it is foreseen when its catches are set ahead. */
function foreseenPlan({
  scenario: { setAhead, recruitment, ...rest },
  inYear,
  management,
}: ScenarioPlan): ScenarioPlan {
  return {
    management,
    scenario: {
      ...rest,
      recruitment: setAhead === 'with-deviations' ? recruitment : { ...recruitment, deviations: false },
    },
    inYear: (year) => ({ ...inYear(year), implementationError: undefined }),
  };
}

function earlierNumbers(before?: Harvest): Float64Array[] {
  return before ? [...earlierNumbers(before.before), before.reading.all('lateNumbers')] : [];
}

/** One scenario at one vector of parameters, with one series of recruitment. */
export class ScenarioPath {
  /** With the benchmarks of its last year. */
  readonly assessment: Assessment;
  readonly effort: Effort;
  private readonly recruitment: (year: number) => number[];
  private readonly processes: Processes;
  private readonly memory = new Map<string, Search>();
  private readonly patterns = new Map<YearPlan['management'], Map<YearPlan['rule'], RuleRates>>();
  /** The path on which its catches are set, if not itself. A stochastic run sets each year's from that year's fish. */
  private readonly foreseen?: ScenarioPath;

  constructor(
    private readonly base: Assessment,
    readonly plan: ScenarioPlan,
    private readonly given: PathOptions = {},
  ) {
    this.assessment = base.under(plan.management);
    this.effort = base.effortOf(base.advisor.projectedBasis);
    this.recruitment = recruitmentOf(base, plan.scenario.recruitment, given.deviations);
    this.processes = given.processes ?? processesAhead(base);
    if (plan.scenario.setAhead && !given.deviations) this.foreseen = new ScenarioPath(base, foreseenPlan(plan), given);
  }

  /** The quota of a year, if it has one. */
  quotaIn(year: number): number | undefined {
    const { quota, times = 1 } = this.plan.inYear(year).rule;
    return quota === undefined
      ? undefined
      : times * (quota === 'rebuild' ? (this.given.rebuilding?.quota ?? NaN) : quota);
  }

  /** With the benchmarks of a year. */
  assessmentIn({ management }: YearPlan): Assessment {
    return this.base.under(management);
  }

  patternOf(plan: YearPlan): RuleRates {
    const { rule, management } = plan;
    return remember(
      remember(this.patterns, management, () => new Map()),
      rule,
      () => {
        const rebuilding = this.given.rebuilding?.multiplier ?? NaN;
        const [whole, unbuffered] = [rule, { ...rule, times: 1 }].map((rule) =>
          rulePattern(this.assessmentIn(plan), this.effort, { rule, rebuilding }),
        );
        const share = shareWithin(this.plan.scenario.maxSummedF, unbuffered, rule);
        return { pattern: scaledBy(whole, share), unbuffered: scaledBy(unbuffered, share), share };
      },
    );
  }

  /** The year after `before`. A `quota` stands in for its own rule, and `maxF` limits the F that takes a quota. */
  next(before?: Harvest, limits: Pick<Opening, 'quota' | 'maxF'> = {}): Harvest {
    const { effort } = this;
    const plan = this.plan.inYear(this.yearAfter(before));
    const { pattern, unbuffered } = this.patternOf(plan);
    const solver = this.solverOf(this.stepper(plan, before));
    const quota = limits.quota ?? this.quotaIn(plan.year);
    const foreseen = this.foreseen?.next(before?.foreseen, limits);
    const opening = { plan, pattern, unbuffered, recent: effort.rates, quota, maxF: limits.maxF };
    const set = foreseen ?? harvestYear(this.assessmentIn(plan), opening, solver);
    const isAsSet = !foreseen && plan.implementationError === undefined;
    return { ...(isAsSet ? set : this.implemented({ ...set, plan }, solver)), before, foreseen };
  }

  private solverOf(evaluate: Solver['evaluate']): Solver {
    const { maxF = defaultMaxF } = this.base.advisor.projections;
    return { evaluate, maxF, memory: this.memory, tolerance: this.given.tolerance ?? 1e-10 };
  }

  /** A year in which the catches that were set are taken, with any error, from the fish that are there. */
  private implemented(set: Harvest, solver: Solver): Harvest {
    const { measure, quotaCells, implementationError: error = 0 } = set.plan;
    const factor = Math.exp(typeof error === 'number' ? error : this.assessment.parameter(error));
    const catches = catchesByCell(set, measure).map((amount) => factor * amount);
    const { rates, reading, solved, isLimited } = takeCatches(set, { catches, measure }, solver);
    return {
      plan: set.plan,
      evaluate: solver.evaluate,
      rates,
      reading,
      solved: set.solved && solved,
      quota: set.quota && { asked: set.quota.asked, taken: catchIn(reading, measure, quotaCells) },
      limitedBy: isLimited ? 'maxF' : set.limitedBy,
    };
  }

  /** Every year to the last, with each quota as it is given. */
  through(last: number): Harvest[] {
    const years = [this.next()];
    while (years[years.length - 1].plan.year < last) years.push(this.next(years[years.length - 1]));
    return years;
  }

  /** A year's fish at the MFMT, or at a buffer under it. Its yield is the OFL, or the ABC. */
  limitIn(year: Harvest, buffer?: Buffer): LimitYear {
    const { plan, evaluate } = year.foreseen ?? year;
    return limitYear(this.assessmentIn(plan), { plan, effort: this.effort, buffer }, this.solverOf(evaluate));
  }

  /** A year's OFL, and whether it is overfishing. At the effort of the MFMT the OFL is the same without the shares. */
  judge(year: Harvest, levels: number[]): { overfishingLimit: number; overfishing: boolean } {
    const { plan, evaluate, reading } = year.foreseen ?? year;
    const assessment = this.assessmentIn(plan);
    const isKept = keepsToMfmt(assessment, year.plan);
    const given = { plan: isKept ? { ...plan, shares: undefined } : plan, effort: this.effort };
    const limit = limitYear(assessment, given, this.solverOf(evaluate));
    const margin = 1 + 20 * (this.given.tolerance ?? 0);
    return {
      overfishingLimit: limit.reading.get('yield'),
      overfishing:
        !isKept &&
        levels.some((level) => exceeds(reading.get('fishingMortality', level), margin * limit.thresholds[level])),
    };
  }

  /** A year's dead catch by the fleets that count as yield, at its rule's F before any control rule or buffer. */
  limitAtOwnF(year: Harvest): number {
    const { plan, evaluate } = year.foreseen ?? year;
    const { model, basis } = this.assessment.advisor;
    const counted = [...basis.parts.keys()].filter((fishery) => basis.parts[fishery].inYield);
    const reading = evaluate(changedRates(plan, this.patternOf(plan).unbuffered));
    return catchIn(reading, { quantity: 'kill', unit: 'weight' }, cellsOf(model, counted));
  }

  yearAfter(before?: Harvest): number {
    return (before?.plan.year ?? this.assessment.advisor.model.spec.years.last) + 1;
  }

  /** The first rates that a year tries are those of its rule, which several decisions ask for again. */
  private stepper({ year, step }: YearPlan, before?: Harvest): (rates: number[]) => YearValues {
    const { values = this.assessment.values, survival, fishing } = this.processes(year) ?? {};
    const left = (before?.reading ?? this.assessment.digest.record).all('population');
    // The numbers at age come first in a packed population.
    const population = survival ? left.map((fish, cell) => fish * (survival[cell] ?? 1)) : left;
    const recruitment = this.recruitment(year);
    const earlier = growthFollowsNumbers(this.assessment.advisor.model.spec) ? earlierNumbers(before) : [];
    let first: Fished | undefined;
    return (rates) => {
      if (first?.rates.every((rate, cell) => rate === rates[cell])) return first.reading;
      const reading = step(
        { values, population, rates: fishing ? timesByFishery(rates, fishing) : rates, recruitment },
        earlier,
      );
      first ??= { rates: rates.slice(), reading };
      return reading;
    };
  }
}
