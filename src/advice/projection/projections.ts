import { probit } from 'simple-statistics';
import type { Model } from '../../model/model.js';
import { lastProjectedYear, type ReferencePointSettings, type Scenario } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import type { AdviceOptions, Assessment } from '../advisor.js';
import { definitionOf, labelOf, unitsOf } from '../reference-points/describe.js';
import { assessmentOf } from '../reference-points/reference-points.js';
import type { Projections } from '../results.js';
import { standingsOf, statusReference } from '../reference-points/status.js';
import {
  convergenceWarnings,
  effortWarnings,
  newbornWarnings,
  pointWarnings,
  statusWarnings,
  type Estimates,
} from '../warnings.js';
import { normalDraws } from './draws.js';
import { idleWarnings } from './idle-settings.js';
import { Planner } from './plan.js';
import { rebuildingOf } from './rebuilding.js';
import { projectScenario, type ProjectedScenario } from './scenario.js';
import { stochasticRuns, type StochasticOptions } from './stochastic.js';

export interface ProjectionOptions extends AdviceOptions, Pick<StochasticOptions, 'onProgress'> {
  /** Parameter vectors on their natural scale, such as a posterior's, in place of draws from the covariance. */
  draws?: readonly ArrayLike<number>[];
}

/** For a model that names none. */
export function defaultScenarios(referencePoints: ReferencePointSettings): Record<string, Scenario> {
  const f = statusReference({ referencePoints });
  return { [f]: { f }, [`${f}-75`]: { f, times: 0.75 }, current: { f: 'current' }, 'no-fishing': { f: 'none' } };
}

function referenceOf(assessment: Assessment): Projections['reference'] {
  const { advisor } = assessment;
  const name = statusReference(advisor);
  const point = assessment.equilibria().pointOf(name);
  const amounts = (level: number): { spawningOutput: number; landings: number } => ({
    spawningOutput: point.get('spawningOutput', level),
    landings: point.get('landings', level),
  });
  return {
    name,
    label: labelOf(name, advisor.basis),
    fishingMortality: point.get('fishingMortality'),
    ...amounts(0),
    outcome: assessment.equilibria().find(name).outcome,
    spr: point.get('spr'),
    depletion: point.get('depletion'),
    minimumStockSize: standingsOf(assessment)[0].minimumStockSize,
    pools: advisor.model.layout.pools.map((pool, place) => ({ pool, ...amounts(1 + place) })),
  };
}

/** Adds the stochastic runs to each scenario's result, with the acceptable catch if that rests on them. */
function addStochastic(
  assessment: Assessment,
  scenarios: ProjectedScenario[],
  { fit, last, ...options }: ProjectionOptions & { fit: Estimates; last: number },
): Pick<Projections, 'stochastic' | 'warnings'> {
  const { advisor } = assessment;
  const { model, projections } = advisor;
  const { runs = 1000, seed = 1, interval = 0.9, parameters = true } = projections.stochastic ?? {};
  const { covariance } = fit;
  const { draws, onProgress } = options;
  const ofDraws =
    draws &&
    ((run: number) => advisor.at(draws[Math.floor(((run + 0.5) * draws.length) / runs)], { near: assessment }));
  const drawn = parameters
    ? (ofDraws ?? (covariance && normalDraws(assessment, covariance, { count: runs, seed })))
    : undefined;
  const ensembles = stochasticRuns(assessment, scenarios, { runs, seed, last, drawn, onProgress });
  const done = ensembles[0].runs.length;
  if (done < runs / 2) {
    throw new InputError(
      `Only ${done} of ${runs} stochastic runs gave a finite population. Look for parameters with very large standard errors, or set stochastic.parameters to false.`,
    );
  }
  const { acceptableCatch } = projections;
  scenarios.forEach(({ result }, scenario) => {
    result.stochastic = ensembles[scenario].summary(model.spec.years.last + 1, interval);
    if (!acceptableCatch || acceptableCatch.logSd !== undefined) return;
    result.years.forEach((year, place) => {
      year.acceptableCatch = ensembles[scenario].quantile('overfishingLimit', place, acceptableCatch.pStar);
    });
  });
  const source = !drawn ? 'fixed' : draws ? 'draws' : 'hessian';
  const cautions: [boolean, string][] = [
    [
      parameters && !drawn,
      'The run has no valid Hessian, so the stochastic runs vary recruitment alone, and understate the uncertainty.',
    ],
    [
      source === 'hessian' && fit.flatDirections.length > 0,
      'Some parameters are confounded, so the stochastic runs understate the uncertainty.',
    ],
    [done < runs, `${runs - done} of ${runs} stochastic runs gave no finite population, and are left out.`],
  ];
  return {
    stochastic: { runs: done, seed, interval, parameters: source },
    warnings: cautions.flatMap(([applies, caution]) => (applies ? caution : [])),
  };
}

/** Every scenario of a fitted model, with rebuilding times and catch limits. */
export function projectionsOf(model: Model, fit: Estimates, options: ProjectionOptions = {}): Projections {
  const assessment = assessmentOf(model, fit, {
    ...options,
    projections: options.projections ?? model.spec.projections,
  });
  const { advisor } = assessment;
  const settings = advisor.projections;
  const last = lastProjectedYear(model.spec.years.last, settings);
  const by = settings.rebuilding?.by ?? Math.max(last, settings.rebuilding?.from ?? last);
  const planner = new Planner(assessment);
  const scenarios = Object.entries(settings.scenarios ?? defaultScenarios(advisor.referencePoints)).map(
    ([name, scenario]) => projectScenario(assessment, planner, { name, scenario, last, by }),
  );

  const { pStar, logSd } = settings.acceptableCatch ?? {};
  if (pStar !== undefined && logSd !== undefined) {
    const buffer = Math.exp(probit(pStar) * logSd);
    for (const year of scenarios.flatMap(({ result }) => result.years))
      year.acceptableCatch = buffer * year.overfishingLimit;
  }
  const isStochastic = settings.stochastic || options.draws || (pStar !== undefined && logSd === undefined);
  const runs = isStochastic ? addStochastic(assessment, scenarios, { ...options, fit, last }) : undefined;
  const { yield: yieldWords, fishingMortality, setBy } = definitionOf(model, advisor.basis);
  return {
    converged: fit.converged,
    warnings: [
      ...convergenceWarnings(fit),
      ...effortWarnings(assessment.equilibria()),
      ...pointWarnings(assessment.equilibria(), statusReference(advisor)),
      ...statusWarnings(assessment.equilibria(), statusReference(advisor)),
      ...newbornWarnings(assessment.equilibria(), statusReference(advisor)),
      ...idleWarnings(
        advisor,
        scenarios.map(({ result, plan }) => ({ name: result.name, plan })),
        last,
      ),
      ...scenarios.flatMap(({ warnings }) => warnings),
      ...(runs?.warnings ?? []),
    ],
    units: unitsOf(model.spec),
    definition: { yield: yieldWords, fishingMortality, setBy },
    reference: referenceOf(assessment),
    scenarios: scenarios.map(({ result }) => result),
    rebuilding: rebuildingOf(assessment, planner, by),
    pStar,
    stochastic: runs?.stochastic,
  };
}
