import { standardErrors } from '../../estimate/index.js';
import type { Model } from '../../model/model.js';
import { range, remember } from '../../numerics/lists.js';
import { referenceNames, type ReferenceName } from '../../spec/advice.js';
import { InputError } from '../../spec/problems.js';
import { Advisor, type AdviceOptions, type Assessment } from '../advisor.js';
import { curvePointOf, definitionOf, describeEquilibrium, labelOf, totalsOf, unitsOf } from './describe.js';
import type { EffortResponse } from './effort-response.js';
import type {
  Attainment,
  CurvePoint,
  Equilibrium,
  ReferencePoint,
  ReferencePoints,
  ReferenceSet,
  Standing,
  Status,
  Totals,
} from '../results.js';
import type { Found, ReferenceTarget } from './targets.js';
import { gradientsAt } from './derivatives.js';
import { slipWarnings, standingWarnings } from './standing-warnings.js';
import { sizeLimitWarnings } from '../size-limits.js';
import { standingsOf, statusOf, statusReference, type ErrorsOf } from './status.js';
import {
  convergenceWarnings,
  basisWarnings,
  idleYearWarnings,
  pointWarnings,
  statusWarnings,
  type Estimates,
} from '../warnings.js';

type Solved = Pick<Found, 'multiplier' | 'criterion'>;

/** The delta method for solved equilibria. */
interface Delta {
  errorsOf: ErrorsOf;
  gradients(equilibria: EffortResponse, solved: Solved): Float64Array[];
}

function deltaOf(assessment: Assessment, fit: Estimates): Delta | undefined {
  const width = fit.parameters.length;
  if (!fit.covariance || width === 0) return undefined;
  const known = new Map<Solved, Float64Array[]>();
  return {
    errorsOf(gradients) {
      const jacobian = new Float64Array(gradients.length * width);
      gradients.forEach((gradient, row) => jacobian.set(gradient, row * width));
      return standardErrors(fit, jacobian);
    },
    gradients: (equilibria, solved) =>
      remember(known, solved, () => gradientsAt(equilibria, solved, assessment.effortRows(equilibria.graph.basis))),
  };
}

/** 101 even steps of effort, to well past recent effort and the points at which one might fish. */
function curveOf(equilibria: EffortResponse): CurvePoint[] {
  const reached = (['msy', 'spr', 'spawnTarget', 'f01'] as const)
    .map((name) => equilibria.find(name))
    .filter(({ outcome }) => outcome === 'reached');
  const most =
    Math.max(1.25 * equilibria.given.effort.current, ...reached.map(({ multiplier }) => 3 * multiplier)) || 1;
  return range(0, 100).map((step) => curvePointOf(equilibria.at((most * step) / 100)));
}

function targetsOf({ graph }: EffortResponse): ReferenceTarget[] {
  return [...referenceNames, ...graph.basis.sprTargets.slice(1).map((spr) => ({ spr }))];
}

function describeSolved(equilibria: EffortResponse, solved: Solved, delta?: Delta): Equilibrium {
  return describeEquilibrium(equilibria.at(solved.multiplier), delta?.errorsOf(delta.gradients(equilibria, solved)));
}

function pointOf(equilibria: EffortResponse, target: ReferenceTarget, delta?: Delta): ReferencePoint {
  const { basis } = equilibria.graph;
  const found = equilibria.find(target);
  const fractions = { spr: basis.sprTargets[0], spawnTarget: basis.spawnTarget } as Record<string, number>;
  const fraction = typeof target === 'object' ? target.spr : fractions[target];
  const label = labelOf(target, basis);
  return {
    label,
    outcome: found.outcome,
    target: fraction,
    ...describeSolved(equilibria.holding(target), found, delta),
  };
}

function referenceSet(equilibria: EffortResponse, delta?: Delta): ReferenceSet {
  const { model, basis } = equilibria.graph;
  const described = (solved: Solved): Equilibrium => describeSolved(equilibria, solved, delta);
  const points = targetsOf(equilibria).map((target) => pointOf(equilibria, target, delta));
  const named = Object.fromEntries(referenceNames.map((name, place) => [name, points[place]]));
  return {
    definition: definitionOf(model, basis),
    ...(named as Record<ReferenceName, ReferencePoint>),
    otherSpr: points.slice(referenceNames.length),
    unfished: describeEquilibrium(
      equilibria.unfished().at(0),
      delta?.errorsOf(delta.gradients(equilibria.unfished(), { multiplier: 0 })),
    ),
    closed: described({ multiplier: 0 }),
    current: described({ multiplier: equilibria.given.effort.current }),
    curve: curveOf(equilibria),
  };
}

/** Fmax often lies past collapse or has no finite value, and its row says so. It is warned of only where it is used. */
function setWarnings(equilibria: EffortResponse, used?: ReferenceTarget): string[] {
  const targets = targetsOf(equilibria).filter((target) => target !== 'fMax' || target === used);
  const { model, basis } = equilibria.graph;
  const regulations = basis.parts.map((part) => part.regulations);
  return [
    ...basisWarnings(equilibria),
    ...sizeLimitWarnings(model, regulations),
    ...targets.flatMap((target) => pointWarnings(equilibria, target)),
  ];
}

/** An unfished equilibrium of this many times the virgin SSB is that of a curve without compensation. */
const runaway = 1e4;

/** A fit's assessment. Throws an `InputError` if its estimates give no population, or no equilibrium. */
export function assessmentOf(model: Model, fit: Estimates, options?: AdviceOptions): Assessment {
  const assessment = new Advisor(model, options).at(fit.parameters.map(({ value }) => value));
  if (!assessment.isFinite()) {
    throw new InputError("The fit's population is not finite, so it gives no advice. Fit the model again.");
  }
  const closed = assessment.equilibria().at(0);
  model.layout.pools.forEach((pool, place) => {
    if (closed.get('unfishedSpawn', 1 + place) < runaway * closed.get('virginSpawn', 1 + place)) return;
    throw new InputError(
      `"${pool}" has no equilibrium, and so no reference points: under the biology and recruitment that stand for the future it grows without limit, as a stock can whose steepness is 0.2. Raise the steepness, or set referencePoints.rescaleCurve to true and regime to false.`,
    );
  });
  return assessment;
}

function statusAt(assessment: Assessment, fit: Estimates, delta?: Delta): Status {
  const own = assessment.equilibria();
  const reference = statusReference(assessment.advisor);
  const gradients = delta?.gradients(own.holding(reference), own.find(reference));
  return statusOf(assessment, delta && gradients && { fit, errorsOf: delta.errorsOf, gradients });
}

/** The status and the one point that it stands on, with standard errors if the fit has a covariance. */
export function benchmarkOf(assessment: Assessment, fit: Estimates): { point: ReferencePoint; status: Status } {
  const delta = deltaOf(assessment, fit);
  return {
    point: pointOf(assessment.equilibria(), statusReference(assessment.advisor), delta),
    status: statusAt(assessment, fit, delta),
  };
}

/** All reference points and the status of a fitted model, with standard errors if the fit has a covariance. */
export function referencePointsOf(model: Model, fit: Estimates, options?: AdviceOptions): ReferencePoints {
  const assessment = assessmentOf(model, fit, options);
  const delta = deltaOf(assessment, fit);
  const own = assessment.equilibria();
  const reference = statusReference(assessment.advisor);
  const others = [...assessment.advisor.alternatives.keys()].map((name) => ({
    name,
    equilibria: assessment.equilibria(name),
  }));
  const status = statusAt(assessment, fit, delta);
  return {
    converged: fit.converged,
    warnings: [
      ...convergenceWarnings(fit),
      ...(delta ? [] : ['The run has no valid Hessian, so there are no standard errors.']),
      ...slipWarnings(model.spec),
      ...setWarnings(own, reference),
      ...idleYearWarnings(assessment),
      ...statusWarnings(own, reference),
      ...standingWarnings(status, labelOf(reference, own.graph.basis)),
      ...others.flatMap(({ name, equilibria }) =>
        setWarnings(equilibria).map((warning) => `Under "${name}": ${warning}`),
      ),
    ],
    units: unitsOf(model.spec),
    ...referenceSet(own, delta),
    status,
    alternatives: Object.fromEntries(others.map(({ name, equilibria }) => [name, referenceSet(equilibria, delta)])),
  };
}

/** The main figures at one vector of parameters. */
export interface QuickAdvice extends Record<'msy' | 'spr', Totals & { outcome: Attainment }> {
  status: Standing;
  /** The F of the total, as the status defines it. */
  fishingByYear(): Float64Array;
}

/**
 * Advice for many parameter vectors, on their natural scale. Each search starts from the solution at `base`, so the
 * order of the calls does not matter.
 */
export function compileAdvice(
  model: Model,
  base: ArrayLike<number>,
): (values: ArrayLike<number>, observed?: Float64Array) => QuickAdvice {
  const advisor = new Advisor(model);
  const near = advisor.at(base);
  return (values, observed) => {
    const assessment = advisor.at(values, { near, observed });
    const equilibria = assessment.equilibria();
    const [msy, spr] = (['msy', 'spr'] as const).map((name) => ({
      outcome: equilibria.find(name).outcome,
      ...totalsOf(equilibria.pointOf(name)),
    }));
    const levels = 1 + model.layout.pools.length;
    const fishingByYear = (): Float64Array =>
      assessment.digest.record.all('fishingMortality').filter((_, place) => place % levels === 0);
    return { msy, spr, status: standingsOf(assessment)[0], fishingByYear };
  };
}
