/** What a scenario asks of each year, whatever the parameters. */
import { eraOf } from '../../model/conditions.js';
import { scopeOf } from '../../model/parameters/scope.js';
import { range, remember } from '../../numerics/lists.js';
import { lastProjectedYear, type HarvestStep, type KnownCatch, type Scenario } from '../../spec/advice.js';
import type { YearRange } from '../../spec/fields.js';
import { overlay } from '../../spec/overlay.js';
import { zeros } from '../../tensor/index.js';
import type { Advisor, Assessment, Management } from '../advisor.js';
import {
  fisheriesNamed,
  measureOf,
  regulationsOf,
  sharesOf,
  type Basis,
  type Measure,
  type Regulations,
} from '../basis.js';
import { cellShares, cellsOf, type CellShares } from '../effort.js';
import type { Future } from '../future.js';
import { managementOf } from './management.js';
import { compileYear, type YearStep } from './compiled-year.js';

export interface YearPlan {
  year: number;
  rule: Omit<HarvestStep, 'from'>;
  controlRule?: Scenario['controlRule'];
  /** On each fishery's effort. */
  multipliers: number[];
  /** Each fishery's, from the reference points and the changes so far. */
  regulations: Regulations[];
  /** `rate` is a known F as a yearly rate. */
  known: (KnownCatch & { fishery: number; cells: number[]; rate?: number })[];
  /** Each fishery's cells that no known catch has settled. */
  freeCells: number[][];
  /** What quotas and caps count. */
  measure: Measure;
  /** The cells whose catch counts against a quota. */
  quotaCells: number[];
  shares?: CellShares;
  caps: { fisheries: number[]; cells: number[]; amount: number }[];
  rescalesCatches: boolean;
  /** The logarithm of its catches over those that are set, or the name of the parameter that is. */
  implementationError?: number | string;
  /** How its management differs from that of the reference points, if it does. */
  differs?: Management;
  /** That again, if its benchmarks are its own. */
  management?: Management;
  step: YearStep;
}

export interface ScenarioPlan {
  /** With all that it takes from the projections' settings. */
  scenario: Scenario;
  inYear(year: number): YearPlan;
  /** That of its last year, which sets its target. */
  management?: Management;
}

/** Whether known catches leave no fleet free to take a year's catch limit. */
export function isSettled({ quotaCells, freeCells }: YearPlan): boolean {
  return !quotaCells.some((cell) => freeCells[cell % freeCells.length].includes(cell));
}

/** The entries that have begun by a year, the latest last. */
function begun<Entry extends { from?: number }>(entries: readonly Entry[] = [], year: number): Entry[] {
  return entries
    .filter(({ from = year }) => from <= year)
    .sort((one, other) => (one.from ?? -1e9) - (other.from ?? -1e9));
}

/** The caps that hold in a year. A later one on the same fleets replaces an earlier. */
function capsIn({ caps }: Scenario, year: number): NonNullable<Scenario['caps']> {
  const keyOf = (fleets: string[]): string => JSON.stringify([...new Set(fleets)].sort());
  return begun(caps, year).filter(
    ({ from = -Infinity, fleets }, _, all) =>
      !all.some((other) => (other.from ?? -Infinity) > from && keyOf(other.fleets) === keyOf(fleets)),
  );
}

/** Those of the scaled fleets that count as yield, or of all scaled fleets if none does. */
function quotaCells({ model, basis }: Advisor): number[] {
  const scaled = [...basis.parts.keys()].filter((fishery) => basis.parts[fishery].role === 'scaled');
  const counted = scaled.filter((fishery) => basis.parts[fishery].inYield);
  return cellsOf(model, counted.length > 0 ? counted : scaled);
}

/** Turns scenarios into plans, which share a compiled year wherever their conditions are the same. */
export class Planner {
  readonly firstYear: number;
  private readonly advisor: Advisor;
  private readonly populationSize: number;
  private readonly steps = new Map<string, YearStep>();
  private readonly managements = new Map<string, Management>();
  private readonly alike = new Map<string, number>();
  private readonly representatives = new Map<number, number>();

  constructor({ advisor, digest }: Assessment) {
    this.advisor = advisor;
    this.firstYear = advisor.model.spec.years.last + 1;
    this.populationSize = digest.record.all('population').length;
  }

  /** A plan that is not `ramped` leaves out the projections' control rule. */
  planOf(given: Scenario, { ramped = true } = {}): ScenarioPlan {
    const { known, changes, catchBasis, shares, caps, controlRule, recruitment, rebuilding } = this.advisor.projections;
    const { rescaleCatches, implementationErrors, benchmarks } = this.advisor.projections;
    const lists = { known, changes, shares, caps, implementationErrors };
    const from = given.f === 'rebuild' || given.quota === 'rebuild' ? rebuilding?.from : undefined;
    const scenario = overlay<Scenario>(
      {
        from,
        ...lists,
        catchBasis,
        rescaleCatches,
        recruitment,
        benchmarks,
        controlRule: ramped ? controlRule : undefined,
      },
      given,
    );
    const years = new Map<number, YearPlan>();
    const inYear = (year: number): YearPlan => remember(years, year, () => this.yearPlan(scenario, year));
    const last = lastProjectedYear(this.firstYear - 1, this.advisor.projections);
    return { scenario, inYear, management: scenario.benchmarks === 'own' ? inYear(last).management : undefined };
  }

  private yearPlan(scenario: Scenario, year: number): YearPlan {
    const { model, basis } = this.advisor;
    const hasRule = scenario.f !== undefined || scenario.quota !== undefined;
    const rule = begun<Partial<HarvestStep>>([...(hasRule ? [scenario] : []), ...(scenario.schedule ?? [])], year).at(
      -1,
    );
    const changed = model.fisheries.map(({ name }) =>
      begun(scenario.changes, year)
        .filter(({ fleets }) => fleets.includes(name))
        .reduce<Regulations & { multiplier?: number }>((earlier, later) => overlay(earlier, later), {}),
    );
    const measure = measureOf(scenario.catchBasis ?? basis.shares?.measure);
    const known = (scenario.known ?? []).filter((entry) => entry.year === year).map((entry) => this.placed(entry));
    const settled = known.flatMap(({ cells }) => cells);
    const groups = scenario.shares && begun([scenario.shares].flat(), year).at(-1)?.groups;
    const shares = scenario.shares ? groups && sharesOf(model, groups, measure) : basis.shares;
    const regulations = basis.parts.map((part, fishery) => ({
      ...part.regulations,
      ...regulationsOf(changed[fishery]),
    }));
    const multipliers = changed.map(({ multiplier = 1 }) => multiplier);
    const differs = managementOf(basis, { multipliers, regulations, shares }, this.managements);
    return {
      year,
      differs,
      management: scenario.benchmarks === 'own' ? differs : undefined,
      rule: rule ?? { f: 'current' },
      controlRule: rule && scenario.controlRule,
      multipliers,
      regulations,
      known,
      freeCells: model.fisheries.map((_, fishery) =>
        cellsOf(model, [fishery]).filter((cell) => !settled.includes(cell)),
      ),
      measure,
      quotaCells: quotaCells(this.advisor),
      shares: shares && cellShares(model, shares),
      caps: capsIn(scenario, year).map(({ fleets, catch: amount }) => {
        const fisheries = fisheriesNamed(model, fleets);
        return { fisheries, cells: cellsOf(model, fisheries), amount };
      }),
      rescalesCatches: scenario.rescaleCatches ?? false,
      implementationError: scenario.implementationErrors?.find((error) => error.year === year)?.logMultiplier,
      step: this.stepOf(year, regulations),
    };
  }

  private placed(known: KnownCatch): YearPlan['known'][number] {
    const { model } = this.advisor;
    const [fishery] = fisheriesNamed(model, [known.fleet]);
    const cells = known.season ? [(known.season - 1) * model.fisheries.length + fishery] : cellsOf(model, [fishery]);
    const rate = known.f === undefined || known.season ? known.f : known.f / model.fisheries[fishery].activeDuration;
    return { ...known, fishery, cells, rate };
  }

  private stepOf(year: number, regulations: Regulations[]): YearStep {
    const { basis, projections } = this.advisor;
    const { years = {}, regime = basis.regime, rescaleCurve = basis.rescaleCurve } = projections;
    const yearsOf = (process: keyof Basis['years'], own = years[process]): YearRange => {
      const given = own ?? basis.years[process];
      return given === 'projected' ? { from: this.firstAlike(year), to: this.firstAlike(year) } : given;
    };
    const future: Future = {
      years: {
        gear: yearsOf('gear'),
        biology: yearsOf('biology'),
        naturalMortality: yearsOf('biology', years.naturalMortality),
        movement: yearsOf('movement'),
        settlement: yearsOf('settlement'),
      },
      regulations,
      curveYear: regime === 'projected' ? this.firstAlike(year) : this.firstYear - 1,
      rescaleCurve,
      regime: regime !== false,
    };
    return remember(this.steps, JSON.stringify(future), () => compileYear(this.advisor, future, this.populationSize));
  }

  /** The first projected year to have the same values of the model as this one. */
  private firstAlike(year: number): number {
    return remember(this.representatives, year, () => {
      if (year > this.firstYear) this.firstAlike(year - 1);
      const { model } = this.advisor;
      const { stocks, distances, recruitment } = model.spec;
      const lags = range(0, Math.max(...model.layout.cohorts.map((cohort) => cohort.yearsToRecruit)));
      const key = [
        eraOf(scopeOf(model, zeros([model.parameters.length])), year),
        ...lags.map((lag) => model.variation([stocks, distances, recruitment], year - lag)),
      ];
      return remember(this.alike, key.join(), () => year);
    });
  }
}
