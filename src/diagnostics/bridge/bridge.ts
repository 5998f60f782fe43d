/** The fits between two models, and each one's part of the change in their advice. */
import { buildModel } from '../../model/model.js';
import type { AdviceSettings } from '../../spec/advice.js';
import { sameObjective, trendsOf } from '../outcomes.js';
import { peelSpec } from '../retro/peel.js';
import { adviceWarnings, appraise, doubtWarnings, inOrder, reckon } from '../sensitivity/appraisal.js';
import { refit, type Start } from '../sensitivity/refit.js';
import type { Appraisal } from '../sensitivity/results.js';
import type { FittedSpec, Replicates, Task } from '../task.js';
import { inHindsight } from './hindsight.js';
import { bridgedNames, type BridgeResult, type BridgeStep } from './results.js';
import type { Step } from './steps.js';

/** What all steps are compared under. */
export interface CommonGround {
  year: number;
  limitYear?: number;
  /** The old model's, and then those that stand in where a step has lost something that they name. */
  settings: AdviceSettings[];
}

type AppraisedStep = Appraisal & {
  /** Whether the old settings of advice could not be used. */
  hasNewSettings: boolean;
};

export function commonGround(old: FittedSpec, now: FittedSpec, first: Appraisal): CommonGround {
  const { last } = old.spec.years;
  const { referencePoints, projections } = old.spec;
  const { overfishingLimit, acceptableCatch, catchBasis, maxF, rescaleCurve } = now.spec.projections ?? {};
  const movedBack = {
    referencePoints: peelSpec(now.spec, now.spec.years.last - last).referencePoints,
    projections: { overfishingLimit, acceptableCatch, catchBasis, maxF, rescaleCurve },
  };
  const settings = [{ referencePoints, projections }, last === now.spec.years.last ? now.spec : movedBack];
  return {
    year: last,
    limitYear: first.headline?.limitYear,
    settings: settings.map(({ referencePoints, projections }) => ({ referencePoints, projections })),
  };
}

/** A bridge gives no ABC, and so needs no stochastic runs. */
export function withoutAbc({ referencePoints, projections }: AdviceSettings): AdviceSettings {
  return { referencePoints, projections: projections && { ...projections, acceptableCatch: undefined } };
}

/** A cut model's SSB may differ from that of its whole fit by this share. */
const faithful = 1e-3;

function appraiseStep(name: string, fitted: FittedSpec, { year, limitYear, settings }: CommonGround): AppraisedStep {
  const { model, fit } = inHindsight(fitted, year);
  const own = reckon(model, fit, settings[0], limitYear);
  const reckoning = own.advice ? own : reckon(model, fit, settings[1], limitYear);
  const appraisal = appraise(name, fitted, reckoning);
  const { years, spawningOutput } = trendsOf(fitted.fit);
  const gap = Math.abs((appraisal.headline?.spawningOutput ?? NaN) / spawningOutput[years.indexOf(year)] - 1);
  if (gap > faithful) {
    appraisal.doubts.push(
      `Cut at ${year}, the model has an SSB that is ${(100 * gap).toPrecision(2)}% from that of its fit, as a trend or the like goes by the last year.`,
    );
  }
  return { ...appraisal, hasNewSettings: !own.advice && reckoning.advice !== undefined };
}

export interface BridgeInput {
  steps: Pick<Step, 'name' | 'spec'>[];
  /** The fits of the two ends. */
  starts: Start[];
  ground: CommonGround;
}

/** Each step is fitted from both ends, so that no part is merely a move to another optimum. */
export const bridgeTask: Task<BridgeInput, AppraisedStep> = ({ steps, starts, ground }) => {
  return async (replicate) => {
    const { name, spec } = steps[replicate - 1];
    return appraiseStep(name, { spec, fit: await refit(spec, starts) }, ground);
  };
};

type Unparted = Omit<BridgeStep, 'part'>;

/** The steps after the last refit. `carried` are the old settings, moved on by the new years. */
function closingSteps(now: FittedSpec, lastFitted: AppraisedStep, carried: AdviceSettings): Unparted[] {
  const { last } = now.spec.years;
  const own = appraise('Benchmarks and rules of advice', now);
  const settings: Unparted = { ...own, kind: 'settings', keys: ['referencePoints', 'projections'] };
  const unless = ({ headline }: Appraisal): Unparted[] =>
    JSON.stringify(headline) === JSON.stringify(own.headline) ? [] : [settings];
  if ((lastFitted.headline?.year ?? last) === last) return unless(lastFitted);
  const reckoning = reckon(buildModel(now.spec), now.fit, carried);
  const moved = reckoning.advice && !lastFitted.hasNewSettings ? appraise('', now, reckoning) : own;
  return [{ ...moved, name: `Moving on to ${last}`, kind: 'year', keys: [] }, ...unless(moved)];
}

function differences({ headline }: Appraisal, earlier: Appraisal[]): BridgeStep['part'] {
  const entries = bridgedNames.flatMap((name) => {
    const from = earlier.findLast((step) => step.headline?.[name] !== undefined)?.headline?.[name];
    return from === undefined || headline?.[name] === undefined ? [] : [[name, headline[name] - from]];
  });
  return Object.fromEntries(entries);
}

interface Span {
  first: Appraisal;
  now: FittedSpec;
  steps: Step[];
  ground: CommonGround;
  carried: AdviceSettings;
}

export function summariseBridge(
  { first, now, steps: planned, ground, carried }: Span,
  batch: Replicates<AppraisedStep>,
): Omit<BridgeResult, 'old' | 'new'> {
  const names = planned.map(({ name }) => name);
  const refits = inOrder(names, batch);
  // The last step is the new model, whose figures are those of its own run. Its refit is a check on that.
  const lastFitted = appraiseStep(names[names.length - 1], now, ground);
  const fitted = [...refits.slice(0, -1), lastFitted];
  const all: Unparted[] = [
    { ...first, kind: 'old', keys: [] },
    ...fitted.map((step, place) => {
      const { kind, keys, joined } = planned[place];
      return { ...step, hasNewSettings: undefined, kind, keys, joined };
    }),
    ...closingSteps(now, lastFitted, carried),
  ];
  const steps = all.map((step, place) => ({ ...step, part: differences(step, all.slice(0, place)) }));

  const { converged, objective = Infinity } = refits[refits.length - 1];
  const gain = converged ? now.fit.objective - objective : 0;
  const switched = fitted.find(({ hasNewSettings }) => hasNewSettings);
  const warnings = [
    ...doubtWarnings(all),
    ...adviceWarnings(all),
    ...fitted.flatMap(({ name, headline }) =>
      headline ? [] : `The part of "${name}" is counted with the next step that has figures.`,
    ),
    switched &&
      `The old settings of advice do not suit the model from "${switched.name}" on, so the new ones are part of that step.`,
    gain > sameObjective &&
      `The new run is not the best fit of its model: a refit lowers its objective by ${gain.toPrecision(3)}. The difference falls on "${lastFitted.name}". Run "otolith jitter" on it.`,
  ].filter((warning) => typeof warning === 'string');
  const { units, reporting } = now.spec;
  return {
    complete: batch.failures.length === 0 && steps.every((step) => step.converged && step.headline),
    failures: batch.failures,
    warnings,
    units,
    reporting,
    commonYear: ground.year,
    steps,
    change: differences(all[all.length - 1], [first]),
  };
}
