import type { BycatchResult, TimingResult } from '../../studies/bycatch/results.js';
import type { DiscardsResult } from '../../studies/discards/results.js';
import type { Advice } from '../../advice/committee/results.js';
import type { Projections, ReferencePoints } from '../../advice/results.js';
import type { BridgeResult } from '../../diagnostics/bridge/results.js';
import { residualsOf } from '../../diagnostics/residuals.js';
import type { Comparison, Diagnostics, ResidualsResult } from '../../diagnostics/results.js';
import type { SensitivityResult } from '../../diagnostics/sensitivity/results.js';
import type { AdviceVerdict } from '../../diagnostics/verdict/checks.js';
import type { Fit } from '../../estimate/index.js';
import type { Results } from '../../io/run/results.js';
import { traceDynamics, type Dynamics, type Model } from '../../model/model.js';
import type { Spec } from '../../spec/spec.js';
import { constant, knownValues, type Tensor } from '../../tensor/index.js';
import { axesOf, type Axes } from '../axes.js';

/** A result that a report may lack. The note says why it does, or where the result came from. */
export interface Perhaps<Result> {
  result?: Result;
  note?: string;
}

/** All that a run's report shows. */
export interface RunContents {
  results: Results;
  model: Model;
  fit: Fit;
  /** What `advise` last gave. The reference points and projections are then those of its settings. */
  advice?: Advice;
  referencePoints: Perhaps<ReferencePoints>;
  projections: Perhaps<Projections>;
  diagnostics: Diagnostics;
  adviceVerdict: AdviceVerdict;
  bridge?: BridgeResult;
  sensitivity?: SensitivityResult;
  comparison?: Comparison;
  discards?: DiscardsResult;
  bycatch?: BycatchResult;
  compensation?: TimingResult;
}

/** A run's contents, with the model evaluated at its estimates. */
export interface Subject extends RunContents, Pick<Dynamics, 'scope' | 'history'> {
  spec: Spec;
  axes: Axes;
  /** The same, with F as the advice defines it. */
  adviceAxes: Axes;
  residuals: ResidualsResult;
}

export function subjectOf(contents: RunContents): Subject {
  const { model, fit } = contents;
  const { scope, history } = traceDynamics(model, constant(fit.parameters.map(({ value }) => value)));
  const { spec } = model;
  const { definition } = contents.referencePoints.result ?? contents.projections.result ?? {};
  const reporting = { ...spec.reporting, fishingMortality: definition?.measure ?? spec.reporting.fishingMortality };
  const [axes, adviceAxes] = [spec, { ...spec, reporting }].map(axesOf);
  return { ...contents, scope, history, spec, axes, adviceAxes, residuals: residualsOf({ spec, fit }) };
}

export function numbersIn(values: Tensor): number[] {
  return Array.from(knownValues(values) as Float64Array);
}
