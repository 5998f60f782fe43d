import { probit } from 'simple-statistics';
import type { Model } from '../../model/model.js';
import {
  lastProjectedYear,
  type ProjectionSettings,
  type ReferencePointSettings,
  type Scenario,
} from '../../spec/advice.js';
import type { AdviceOptions, Assessment } from '../advisor.js';
import { definitionOf, unitsOf } from '../reference-points/describe.js';
import { assessmentOf } from '../reference-points/reference-points.js';
import type { Projections } from '../results.js';
import { statusReference } from '../reference-points/status.js';
import {
  convergenceWarnings,
  basisWarnings,
  idleYearWarnings,
  newbornWarnings,
  offCurveWarnings,
  pointWarnings,
  statusWarnings,
  type Estimates,
} from '../warnings.js';
import { areaWarnings } from './areas.js';
import { referenceOf } from './describe.js';
import { idleWarnings } from './idle-settings.js';
import { Planner } from './plan.js';
import { rebuildingOf } from './rebuilding.js';
import { projectScenario, type ProjectedScenario } from './scenario.js';
import { StochasticRuns, type RunOptions } from './stochastic/runs.js';
import { ensemblesOf, replicateStatusOf } from './stochastic/stochastic.js';

export interface ProjectionOptions extends AdviceOptions, RunOptions {}

/** For a model that names none. */
export function defaultScenarios(referencePoints: ReferencePointSettings): Record<string, Scenario> {
  const f = statusReference({ referencePoints });
  return { [f]: { f }, [`${f}-75`]: { f, times: 0.75 }, current: { f: 'current' }, 'no-fishing': { f: 'none' } };
}

/** Adds the stochastic runs to each scenario's result, with the ABC if that rests on them. */
function addStochastic(scenarios: ProjectedScenario[], runs: StochasticRuns, last: number): number {
  const { model, projections } = runs.base.advisor;
  const ensembles = ensemblesOf(runs, scenarios, last);
  const { pStar, logSd } = projections.acceptableCatch ?? {};
  scenarios.forEach(({ result }, scenario) => {
    result.stochastic = ensembles[scenario].summary(model.spec.years.last + 1, runs.interval);
    if (pStar === undefined || logSd !== undefined) return;
    result.years.forEach((year, place) => {
      year.acceptableCatch = ensembles[scenario].buffer(place, pStar) * year.overfishingLimit;
    });
  });
  return ensembles[0].runs.length;
}

/** A rule that rebuilds at the estimates may do so in well under half of the runs. */
function oddsWarnings(scenarios: ProjectedScenario[], by: number): string[] {
  return scenarios.flatMap(({ result: { name, stochastic }, rebuilding }) => {
    const rebuilt = rebuilding && stochastic?.find(({ year }) => year === by)?.probability.rebuilt;
    if (rebuilt === undefined || rebuilt >= 0.5) return [];
    return `Scenario "${name}" rebuilds by ${by} in only ${Math.round(100 * rebuilt)}% of the runs, as it is solved at the estimates. Give --rebuild-probability 0.5 to solve it over the runs.`;
  });
}

/** Whether the ABC rests on the spread of stochastic runs. */
export function isBufferDrawn({ acceptableCatch }: ProjectionSettings): boolean {
  return acceptableCatch?.pStar !== undefined && acceptableCatch.logSd === undefined;
}

/** The projections of one assessment, which share their compiled years and their stochastic runs. */
export class Projector {
  readonly last: number;
  /** The year by which to rebuild. */
  readonly by: number;
  readonly planner: Planner;
  /** Absent unless the settings ask for something that needs them. */
  readonly runs?: StochasticRuns;
  private finiteRuns?: number;

  constructor(
    readonly assessment: Assessment,
    private readonly fit: Estimates,
    options: RunOptions = {},
  ) {
    const { model, projections: settings } = assessment.advisor;
    this.last = lastProjectedYear(model.spec.years.last, settings);
    this.by = settings.rebuilding?.by ?? Math.max(this.last, settings.rebuilding?.from ?? this.last);
    this.planner = new Planner(assessment);
    const isStochastic =
      settings.stochastic || options.draws || settings.rebuilding?.probability || isBufferDrawn(settings);
    if (isStochastic) this.runs = new StochasticRuns(assessment, fit, options);
  }

  /** Without `intervals`, stochastic runs are made only if the ABC needs them. */
  project(given: Record<string, Scenario>, { intervals = true } = {}): ProjectedScenario[] {
    const { assessment, planner, runs, last, by } = this;
    const settings = assessment.advisor.projections;
    const scenarios = Object.entries(given).map(([name, scenario]) =>
      projectScenario(assessment, planner, { name, scenario, last, by, runs }),
    );
    const { pStar, logSd } = settings.acceptableCatch ?? {};
    if (pStar !== undefined && logSd !== undefined) {
      const buffer = pStar === 0.5 ? 1 : Math.exp(probit(pStar) * logSd);
      for (const year of scenarios.flatMap(({ result }) => result.years))
        year.acceptableCatch = buffer * year.overfishingLimit;
    }
    if (runs && scenarios.length > 0 && (intervals || isBufferDrawn(settings)))
      this.finiteRuns = addStochastic(scenarios, runs, last);
    return scenarios;
  }

  warningsOf(scenarios: ProjectedScenario[]): string[] {
    const { assessment, last, by } = this;
    const { advisor } = assessment;
    const reference = statusReference(advisor);
    return [
      ...convergenceWarnings(this.fit),
      ...basisWarnings(assessment.equilibria()),
      ...idleYearWarnings(assessment),
      ...[pointWarnings, statusWarnings, newbornWarnings].flatMap((warn) => warn(assessment.equilibria(), reference)),
      ...(scenarios[0]?.plan.scenario.recruitment?.from ? [] : offCurveWarnings(assessment.equilibria(), reference)),
      ...idleWarnings(
        advisor,
        scenarios.map(({ result, plan }) => ({ name: result.name, plan })),
        last,
      ),
      ...scenarios.flatMap(({ warnings }) => warnings),
      ...(advisor.projections.rebuilding?.probability ? [] : oddsWarnings(scenarios, by)),
      ...(this.runs?.warnings(this.finiteRuns) ?? []),
    ];
  }

  /** Some projected scenarios, with the rebuilding times. */
  resultOf(scenarios: ProjectedScenario[]): Projections {
    const { assessment, planner, runs, by } = this;
    const { model, basis, projections } = assessment.advisor;
    const { yield: yieldWords, fishingMortality, measure, setBy } = definitionOf(model, basis);
    return {
      converged: this.fit.converged,
      warnings: [...this.warningsOf(scenarios), ...scenarios.flatMap(({ result }) => areaWarnings(result))],
      units: unitsOf(model.spec),
      definition: { yield: yieldWords, fishingMortality, measure, setBy },
      overfishingLimit: projections.overfishingLimit ?? 'effort',
      reference: referenceOf(assessment),
      scenarios: scenarios.map(({ result }) => result),
      rebuilding: rebuildingOf(assessment, planner, { by, runs }),
      pStar: projections.acceptableCatch?.pStar,
      fractionOfF: projections.acceptableCatch?.fractionOfF,
      stochastic: runs && {
        runs: this.finiteRuns ?? runs.count,
        seed: runs.seed,
        interval: runs.interval,
        parameters: runs.source,
        status: replicateStatusOf(runs),
      },
    };
  }
}

/** Every scenario of a fitted model, with rebuilding times and catch limits. */
export function projectionsOf(model: Model, fit: Estimates, options: ProjectionOptions = {}): Projections {
  const assessment = assessmentOf(model, fit, {
    ...options,
    projections: options.projections ?? model.spec.projections,
  });
  const { projections, referencePoints } = assessment.advisor;
  const projector = new Projector(assessment, fit, options);
  return projector.resultOf(projector.project(projections.scenarios ?? defaultScenarios(referencePoints)));
}
