/** Advice on one scenario after another, quickly enough to follow a control as it moves. */
import type { Model } from '../../model/model.js';
import { remember } from '../../numerics/lists.js';
import type { CommitteeSettings, Scenario } from '../../spec/advice.js';
import { requireAdvisable } from '../../spec/checks/advice/advice.js';
import type { Advisor } from '../advisor.js';
import { Projector } from '../projection/projections.js';
import { assessmentOf, benchmarkOf } from '../reference-points/reference-points.js';
import type { ReferencePoint } from '../results.js';
import type { Estimates } from '../warnings.js';
import { completed } from './advice.js';
import { gathered } from './cautions.js';
import { adviseScenario } from './limits.js';
import type { AdvisedScenario } from './results.js';

/** The first scenario of some settings, as `advise` gives it but for standard errors and probabilities. */
export interface Trial {
  advisor: Advisor;
  /** As it was asked for. */
  scenario: Scenario;
  advised: AdvisedScenario;
  /** MSY or its proxy, before the scenario's own changes. */
  benchmark: ReferencePoint;
  warnings: string[];
}

/** Each holds compiled programs. */
const mostProjectors = 4;

/** Settings that differ only in their scenarios share the past, the equilibria and the compiled years. */
export function trialsOf(model: Model, fit: Estimates): (settings: CommitteeSettings) => Trial {
  const projectors = new Map<string, Projector>();
  return (given) => {
    const settings = completed(model, { ...given, requests: undefined });
    requireAdvisable(model.spec, { ...given, requests: undefined });
    const { scenarios = {}, ...shared } = settings.projections ?? {};
    const key = JSON.stringify([settings.referencePoints, shared]);
    if (!projectors.has(key) && projectors.size >= mostProjectors) projectors.delete([...projectors.keys()][0]);
    const projector = remember(projectors, key, () => new Projector(assessmentOf(model, fit, settings), fit));
    const { assessment } = projector;
    const { advisor } = assessment;
    const [[name, scenario]] = Object.entries(scenarios);
    const projected = projector.project({ [name]: scenario }, { intervals: false });
    return {
      advisor,
      scenario,
      advised: adviseScenario(assessment, projected[0]).advised,
      benchmark: benchmarkOf(assessment, { ...fit, covariance: undefined }).point,
      warnings: gathered(projector.warningsOf(projected)),
    };
  };
}
