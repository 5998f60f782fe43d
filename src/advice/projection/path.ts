import type { Search } from '../../numerics/broyden.js';
import { remember } from '../../numerics/lists.js';
import type { Assessment } from '../advisor.js';
import type { Effort } from '../effort.js';
import { statusReference } from '../reference-points/status.js';
import type { Fished } from './demands.js';
import { harvestYear, type Harvest, type Opening } from './harvest.js';
import type { ScenarioPlan, YearPlan } from './plan.js';
import { referencePattern, rulePattern, scaledBy, shareWithin, type Pattern } from './rates.js';
import { recruitmentOf, type DrawnDeviations } from './recruitment.js';
import type { YearValues } from './compiled-year.js';

/** The multiplier of `f: rebuild` and the catch of `quota: rebuild`. */
export interface RebuildingValues {
  multiplier: number;
  quota: number;
}

export const defaultMaxF = 5;

/** One scenario at one vector of parameters, with one series of recruitment. */
export class ScenarioPath {
  readonly effort: Effort;
  private readonly recruitment: (year: number) => number[];
  private readonly memory = new Map<string, Search>();
  private readonly patterns = new Map<YearPlan['rule'], { pattern: Pattern; share: number }>();
  private threshold?: Pattern;

  constructor(
    readonly assessment: Assessment,
    readonly plan: ScenarioPlan,
    private readonly given: { rebuilding?: RebuildingValues; deviations?: DrawnDeviations; tolerance?: number } = {},
  ) {
    this.effort = assessment.effortOf(assessment.advisor.projectedBasis);
    this.recruitment = recruitmentOf(assessment, plan.scenario.recruitment, given.deviations);
  }

  /** The quota of a year, if it has one. */
  quotaIn(year: number): number | undefined {
    const { quota, times = 1 } = this.plan.inYear(year).rule;
    return quota === undefined
      ? undefined
      : times * (quota === 'rebuild' ? (this.given.rebuilding?.quota ?? NaN) : quota);
  }

  /** The rates of a year's rule, and the `share` of it that they are under `maxSummedF`. */
  patternOf({ rule }: YearPlan): { pattern: Pattern; share: number } {
    return remember(this.patterns, rule, () => {
      const rebuilding = this.given.rebuilding?.multiplier ?? NaN;
      const whole = rulePattern(this.assessment, this.effort, { rule, rebuilding });
      const share = shareWithin(this.plan.scenario.maxSummedF, whole, rule);
      return { pattern: scaledBy(whole, share), share };
    });
  }

  /** The year after `before`. A `quota` stands in for its own rule, and `maxF` limits the F that takes a quota. */
  next(before?: Harvest, limits: Pick<Opening, 'quota' | 'maxF'> = {}): Harvest {
    const { assessment, effort } = this;
    const plan = this.plan.inYear(this.yearAfter(before));
    const { pattern } = this.patternOf(plan);
    const { maxF = defaultMaxF } = assessment.advisor.projections;
    const solver = {
      evaluate: this.stepper(plan, before),
      maxF,
      memory: this.memory,
      tolerance: this.given.tolerance ?? 1e-10,
    };
    const quota = limits.quota ?? this.quotaIn(plan.year);
    return harvestYear(assessment, { plan, pattern, recent: effort.rates, quota, maxF: limits.maxF }, solver);
  }

  /** Every year to the last, with each quota as it is given. */
  through(last: number): Harvest[] {
    const years = [this.next()];
    while (years[years.length - 1].plan.year < last) years.push(this.next(years[years.length - 1]));
    return years;
  }

  /** A year's yield at the threshold of F. Changes of effort touch only the other fleets. */
  overfishingLimit({ plan, evaluate }: Harvest): number {
    const { assessment } = this;
    this.threshold ??= referencePattern(assessment, this.effort, { target: statusReference(assessment.advisor) });
    const { multipliers } = plan;
    const rates = this.threshold.rates.map((rate, cell) => rate * multipliers[cell % multipliers.length]);
    for (const cell of this.threshold.scaled) rates[cell] = this.threshold.rates[cell];
    return evaluate(rates).get('yield');
  }

  yearAfter(before?: Harvest): number {
    return (before?.plan.year ?? this.assessment.advisor.model.spec.years.last) + 1;
  }

  /** The first rates that a year tries are those of its rule, which several decisions ask for again. */
  private stepper({ year, step }: YearPlan, before?: Harvest): (rates: number[]) => YearValues {
    const { values } = this.assessment;
    const population = (before?.reading ?? this.assessment.digest.record).all('population');
    const recruitment = this.recruitment(year);
    let first: Fished | undefined;
    return (rates) => {
      if (first?.rates.every((rate, cell) => rate === rates[cell])) return first.reading;
      const reading = step({ values, population, rates, recruitment });
      first ??= { rates: rates.slice(), reading };
      return reading;
    };
  }
}
