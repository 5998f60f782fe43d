/** Benchmarks, status and catch limits under one set of settings. */
import type { Fit } from '../../estimate/index.js';
import { curvesOf } from '../../model/equilibrium/unfished.js';
import { fittedScope, type Model } from '../../model/model.js';
import { relativeRecruits } from '../../model/recruitment/stock-recruit.js';
import { latestShares, type CommitteeSettings, type Scenario } from '../../spec/advice.js';
import { requireAdvisable } from '../../spec/checks/advice/advice.js';
import { InputError } from '../../spec/problems.js';
import { constant, evaluate } from '../../tensor/index.js';
import type { Assessment } from '../advisor.js';
import { areasOf } from '../projection/areas.js';
import { isBufferDrawn, Projector } from '../projection/projections.js';
import type { RunOptions } from '../projection/stochastic/runs.js';
import { rebuiltShares } from '../projection/stochastic/stochastic.js';
import { definitionOf, unitsOf } from '../reference-points/describe.js';
import { assessmentOf, benchmarkOf } from '../reference-points/reference-points.js';
import { standingWarnings } from '../reference-points/standing-warnings.js';
import { referencePoint, statusReference } from '../reference-points/status.js';
import type { Estimates } from '../warnings.js';
import { assumptionsOf } from './assumptions.js';
import { adviceWarnings, gathered, habitWarnings, heldWarnings, meaningWarnings } from './cautions.js';
import { adviseScenario } from './limits.js';
import { requestsOf } from './requests.js';
import type { Advice, AdvisedScenario } from './results.js';

/** For the probabilities of a grid of requests, unless the settings give a number. */
const runsOfGrid = 100;

/** Settings with the defaults in which `advise` differs from `project`. */
export function completed(
  model: Model,
  { referencePoints = {}, projections = {}, requests }: CommitteeSettings,
  { replicates }: RunOptions = {},
): CommitteeSettings {
  const { benchmarks = 'own', shares, rebuilding, acceptableCatch } = projections;
  if ((acceptableCatch?.pStar ?? 0) > 0.5) {
    const message = 'must be at most 0.5. The National Standard 1 guidelines allow no higher risk of overfishing.';
    throw new InputError({ path: ['projections', 'acceptableCatch', 'pStar'], message });
  }
  const hasOneAllocation =
    benchmarks === 'own' && [shares ?? []].flat().every(({ from = 0 }) => from <= model.spec.years.last + 1);
  const own = Object.entries(projections.scenarios ?? { base: { f: statusReference({ referencePoints }) } });
  const isStochastic = projections.stochastic !== undefined || replicates !== undefined || isBufferDrawn(projections);
  const stochastic = projections.stochastic ?? (requests && !isStochastic ? { runs: runsOfGrid } : undefined);
  return {
    referencePoints: {
      ...referencePoints,
      shares: referencePoints.shares ?? (hasOneAllocation ? latestShares(projections) : undefined),
    },
    projections: {
      ...projections,
      benchmarks,
      stochastic,
      rebuilding: isStochastic && rebuilding?.by !== undefined ? { probability: 0.5, ...rebuilding } : rebuilding,
      scenarios: Object.fromEntries(own.map(([name, scenario]) => [name, { ...scenario, reportsOwnLimit: undefined }])),
    },
    requests,
  };
}

function lifeHistoryOf(assessment: Assessment): Advice['lifeHistory'] {
  const { model, referencePoints } = assessment.advisor;
  const { pools } = model.layout;
  const { steepness } = evaluate(() => {
    const curves = curvesOf(fittedScope(model, constant(assessment.values)), model.spec.years.last);
    return { steepness: relativeRecruits(curves, constant(pools.map(() => 0.2))) };
  });
  return pools.map((pool, place) => ({
    pool,
    naturalMortality:
      referencePoints.status?.naturalMortality ?? referencePoint(assessment).get('parentMortality', 1 + place),
    steepness: steepness[place],
  }));
}

export function firstOpenYear({ years }: AdvisedScenario): number {
  return (years.find(({ interim }) => !interim) ?? years[years.length - 1]).year;
}

/** The base's status, OFL and ABC alone: no standard errors, and no stochastic runs unless the ABC rests on them. */
export function baseAdviceOf(
  model: Model,
  fit: Estimates,
  given: CommitteeSettings,
): Pick<Advice, 'benchmark' | 'status' | 'firstLimitYear' | 'units' | 'warnings'> & { base: AdvisedScenario } {
  const settings = completed(model, { ...given, requests: undefined });
  const assessment = assessmentOf(model, fit, settings);
  const projector = new Projector(assessment, fit);
  const first = Object.entries(settings.projections?.scenarios ?? {}).slice(0, 1);
  const projected = projector.project(Object.fromEntries(first), { intervals: false });
  const base = adviseScenario(assessment, projected[0]).advised;
  const { point, status } = benchmarkOf(assessment, { ...fit, covariance: undefined });
  return {
    benchmark: point,
    status,
    base,
    firstLimitYear: firstOpenYear(base),
    units: unitsOf(model.spec),
    warnings: projector.warningsOf(projected),
  };
}

export function committeeAdviceOf(
  model: Model,
  fit: Estimates & Partial<Pick<Fit, 'timeSeries'>>,
  {
    settings: given,
    settingsName,
    preset,
    ...options
  }: Pick<Advice, 'settings' | 'settingsName' | 'preset'> & RunOptions,
): Advice {
  const settings = completed(model, given, options);
  requireAdvisable(model.spec, given);
  const assessment = assessmentOf(model, fit, settings);
  const { advisor } = assessment;
  const projector = new Projector(assessment, fit, options);
  const own: Record<string, Scenario> = advisor.projections.scenarios ?? {};
  const named = projector.project(own);
  const advised = named.map((scenario) => adviseScenario(assessment, scenario));
  const firstLimitYear = settings.requests?.from ?? Math.max(...advised.map((one) => firstOpenYear(one.advised)));
  if (firstLimitYear > projector.last)
    throw new InputError({
      path: ['requests', 'from'],
      message: `is after ${projector.last}, the last projected year. Project further with --to.`,
    });
  const requests = settings.requests
    ? requestsOf(advisor, Object.values(own)[0], { ...settings.requests, from: firstLimitYear })
    : [];
  const asked = Object.fromEntries(requests.map(({ name, scenario }) => [name, scenario]));
  if (requests.length > 0)
    requireAdvisable(model.spec, { ...settings, projections: { ...settings.projections, scenarios: asked } });
  const cells = projector.project(asked, { intervals: false });
  advised.push(...cells.map((scenario) => adviseScenario(assessment, scenario)));

  const all = [...named, ...cells];
  const kept = advised.map(({ plan }, place) => ({ plan, rebuilding: all[place].rebuilding }));
  const probabilities = projector.runs && rebuiltShares(projector.runs, kept, projector.by);
  const scenarios = advised.map(({ advised: scenario }, place): AdvisedScenario => ({
    ...scenario,
    request: requests[place - named.length]?.request,
    rebuildProbability: probabilities?.[place],
  }));
  named.forEach(({ result }, place) =>
    result.years.forEach((year, at) => (year.acceptableCatch = scenarios[place].years[at].abc)),
  );

  const { point, status } = benchmarkOf(assessment, fit);
  const { stocks, habitats } = model.layout;
  const lastYear = fit.timeSeries?.slice(-stocks.length * habitats.length);
  const advice = {
    converged: fit.converged,
    settingsName,
    preset,
    settings,
    assumptions: assumptionsOf(assessment, named[0].plan.scenario),
    units: unitsOf(model.spec),
    definition: definitionOf(advisor.model, advisor.basis),
    lifeHistory: lifeHistoryOf(assessment),
    benchmark: point,
    status,
    areas:
      lastYear &&
      areasOf(assessment, (stock, habitat) => lastYear[stock * habitats.length + habitat].spawningOutput.value),
    firstLimitYear,
    scenarios,
    projections: projector.resultOf(named),
  };
  const warnings = [
    ...projector.warningsOf(all),
    ...standingWarnings(status, point.label),
    ...habitWarnings(assessment, named[0].plan, firstLimitYear),
    ...heldWarnings(assessment),
    ...meaningWarnings(assessment, named[0].plan, advice),
    ...adviceWarnings(advice),
  ];
  return { ...advice, warnings: gathered(warnings) };
}
