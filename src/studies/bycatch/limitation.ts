import type { Assessment } from '../../advice/advisor.js';
import { apicalSum } from '../../advice/effort.js';
import { Planner } from '../../advice/projection/plan.js';
import { projectScenario } from '../../advice/projection/scenario.js';
import { unitsOf } from '../../advice/reference-points/describe.js';
import type { EffortResponse } from '../../advice/reference-points/effort-response.js';
import { assessmentOf } from '../../advice/reference-points/reference-points.js';
import { convergenceWarnings, basisWarnings, pointWarnings } from '../../advice/warnings.js';
import type { FittedSpec } from '../../diagnostics/task.js';
import { buildModel } from '../../model/model.js';
import { range } from '../../numerics/lists.js';
import { InputError } from '../../spec/problems.js';
import { heldBycatch, resolveBycatch, withBycatchTimes, type BycatchSettings } from './fleets.js';
import { recentEscape, reefLimitation } from './reef.js';
import type { BycatchPoint, BycatchResult, BycatchScenario, Limitation, RecoveryYear } from './results.js';

export interface LimitationSettings extends BycatchSettings {
  /** The last year of the recovery paths. Default: 50 years after the fit. */
  to?: number;
}

/** Gazey's scenarios, as multiples of recent bycatch F. Null is linked to the directed F. */
const bycatchLevels = { linked: null, current: 1, '27% less': 0.73, '50% less': 0.5, none: 0 };

const curveSteps = 60;
const longestRecovery = 1000;

/** Spawn has recovered at this fraction of its level at MSY. */
const recovered = 0.95;

/** One model under one limitation. */
interface Study {
  limitation: Limitation;
  fleets: string[];
  assessment: Assessment;
  planner: Planner;
  /** Of the recovery paths. */
  last: number;
}

function scenariosOf({
  assessment,
  fleets,
}: Study): { scenario: string; level: number | null; equilibria: EffortResponse }[] {
  return Object.entries(bycatchLevels).map(([scenario, level]) => ({
    scenario,
    level,
    equilibria: level === null ? assessment.equilibria('linked') : withBycatchTimes(assessment, fleets, level),
  }));
}

/** The years after the fit at a constant directed F, with bycatch at a multiple of its recent level. */
function recoveryPath({ assessment, fleets, planner, last }: Study, f: number, multiplier: number): RecoveryYear[] {
  const from = assessment.advisor.model.spec.years.last + 1;
  const scenario = { f: { apical: f }, changes: [{ from, fleets, multiplier }] };
  const { years } = projectScenario(assessment, planner, { name: 'recovery', scenario, last, by: last }).result;
  return years.map(({ year, yield: landed, spawningOutput }) => ({ year, yield: landed, spawningOutput }));
}

function solveStudy(study: Study): { scenarios: BycatchScenario[]; warnings: string[] } {
  const { assessment, limitation } = study;
  const { model, basis } = assessment.advisor;
  const { rates, scaled } = assessment.effortOf(basis);
  const pointAt = (equilibria: EffortResponse, multiplier: number): BycatchPoint => {
    const point = equilibria.at(multiplier);
    const amounts = { yield: point.get('yield'), spawningOutput: point.get('spawningOutput'), spr: point.get('spr') };
    return { f: multiplier * apicalSum(model, rates, scaled), ...amounts };
  };
  const solved = scenariosOf(study).map((entry) => ({ ...entry, multiplier: entry.equilibria.find('msy').multiplier }));
  const free = solved[solved.length - 1];
  const most = Math.max(3 * free.multiplier, 1.25);

  const scenarios = solved.map(({ scenario, level, equilibria, multiplier }): BycatchScenario => {
    const msy = pointAt(equilibria, multiplier);
    const curve = range(0, curveSteps).map((step) => {
      const [own, best] = [equilibria, free.equilibria].map((set) => pointAt(set, most * (step / curveSteps) ** 1.5));
      return { ...own, forgoneYield: best.yield - own.yield };
    });
    const recovery = recoveryPath(study, msy.f, level ?? multiplier);
    const lastUnder = recovery.findLastIndex(({ spawningOutput }) => spawningOutput < recovered * msy.spawningOutput);
    return {
      limitation,
      scenario,
      bycatchMultiplier: level,
      msy,
      forgoneYield: pointAt(free.equilibria, free.multiplier).yield - msy.yield,
      curve,
      recovery,
      recoveryYear: msy.yield > 0 ? (recovery.at(lastUnder + 1)?.year ?? null) : null,
    };
  });
  const warnings = solved.flatMap(({ scenario, equilibria }) =>
    pointWarnings(equilibria, 'msy').map((warning) => `${limitation}, ${scenario}: ${warning}`),
  );
  return { scenarios, warnings };
}

/** Gazey's (2004) comparison of benthic and reef limitation, for a fit without compensation after recruitment. */
export function compareLimitations({ spec, fit }: FittedSpec, settings: LimitationSettings = {}): BycatchResult {
  const model = buildModel(spec);
  const { to = spec.years.last + 50 } = settings;
  if (!Number.isInteger(to) || to <= spec.years.last || to > spec.years.last + longestRecovery)
    throw new InputError(
      `The recovery paths must end in a year from ${spec.years.last + 1} to ${spec.years.last + longestRecovery}.`,
    );
  const bycatch = resolveBycatch(model, fit, settings);
  const { fleets, reefAge } = bycatch;
  if (fleets.length === 0)
    throw new InputError('The model has no bycatch fleet. Name the fleets that take young fish with --fleets.');
  const studies = (['benthic', 'reef'] as const).map((limitation): Study => {
    const adjustCurves = limitation === 'reef' ? reefLimitation(bycatch) : undefined;
    const options = { referencePoints: heldBycatch(model, fleets), projections: {}, adjustCurves };
    const assessment = assessmentOf(model, fit, options);
    return { limitation, fleets, assessment, planner: new Planner(assessment), last: to };
  });
  const results = studies.map(solveStudy);
  const { weight, spawn } = unitsOf(spec);
  return {
    name: spec.name,
    converged: fit.converged,
    bycatchFleets: fleets,
    reefAge,
    units: { weight, spawn },
    escape: recentEscape(studies[0].assessment, bycatch),
    scenarios: results.flatMap(({ scenarios }) => scenarios),
    warnings: [
      ...convergenceWarnings(fit),
      ...basisWarnings(studies[0].assessment.equilibria()),
      ...results.flatMap(({ warnings }) => warnings),
    ],
  };
}
