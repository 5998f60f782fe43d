import { fitSpec, type Fit, type FitOptions } from '../../estimate/index.js';
import { buildModel } from '../../model/model.js';
import { groupBy, total } from '../../numerics/lists.js';
import type { Compensation } from '../../spec/compensation.js';
import { parseSpec } from '../../spec/parse.js';
import type { Spec } from '../../spec/spec.js';
import { unitsOf } from '../describe.js';
import { assessmentOf } from '../reference-points.js';
import { standingsOf } from '../status.js';
import { pointWarnings } from '../warnings.js';
import { heldBycatch, resolveBycatch, type BycatchSettings } from './fleets.js';
import { withBycatchTimes } from './levels.js';
import type { TimingFit, TimingResult } from './results.js';

export interface TimingSettings extends BycatchSettings, Partial<Pick<Compensation, 'density' | 'deviationsAct'>> {
  /** The share of compensation that the fixed timings put after recruitment. Default 1. */
  share?: number;
}

export interface RefitOptions extends Pick<FitOptions, 'signal' | 'hessianColumns'> {
  onProgress?: (timing: string, progress: Parameters<NonNullable<FitOptions['onProgress']>>[0]) => void;
}

export interface Fitted {
  spec: Spec;
  fit: Fit;
}

const sharedName = 'compensationShare';

function withCompensation(spec: Spec, compensation?: Partial<Compensation>): Spec {
  const pools = Object.entries(spec.recruitment).map(([name, pool]) => [name, { ...pool, compensation }]);
  return parseSpec({ ...spec, recruitment: Object.fromEntries(pools) });
}

async function refit(
  timing: string,
  { spec, fit }: Fitted,
  options: RefitOptions & { hessian?: boolean },
): Promise<Fitted> {
  const { hessian = false, onProgress } = options;
  const refitted = await fitSpec(spec, {
    ...options,
    hessian,
    warmStart: { parameters: fit.parameters },
    onProgress: (progress) => onProgress?.(timing, progress),
  });
  options.signal?.throwIfAborted();
  return { spec, fit: refitted };
}

/** The model with all compensation before recruitment. It is fitted again if it had any later. */
export async function earlyFit({ spec, fit }: Fitted, options: RefitOptions): Promise<Fitted> {
  if (!Object.values(spec.recruitment).some((pool) => pool.compensation)) return { spec, fit };
  return refit('early', { spec: withCompensation(spec, undefined), fit }, options);
}

type Row = Omit<TimingFit, 'objectiveDifference'> & { warnings: string[] };

function rowOf({ spec, fit }: Fitted, timing: Pick<TimingFit, 'timing' | 'ages' | 'share'>, fleets: string[]): Row {
  const model = buildModel(spec);
  const referencePoints = { ...heldBycatch(model, fleets), alternatives: undefined };
  const assessment = assessmentOf(model, fit, { referencePoints, projections: {} });
  const held = assessment.equilibria();
  const msy = held.pointOf('msy');
  const [{ spawningOutput, targetRatio }] = standingsOf(assessment);
  const { multiplier } = held.find('msy');
  const estimated = fit.parameters.find(({ name }) => name === `parameters.${sharedName}`);
  const kinds = [...groupBy(fit.components, ({ kind }) => kind)];
  const warnings = [...(fit.converged ? [] : [fit.verdict.message]), ...pointWarnings(held, 'msy')];
  return {
    ...timing,
    share: estimated?.value ?? timing.share,
    shareStandardError: estimated?.standardError ?? null,
    converged: fit.converged,
    parameters: fit.parameters.length,
    objective: fit.objective,
    components: Object.fromEntries(kinds.map(([kind, parts]) => [kind, total(parts.map(({ value }) => value))])),
    msy: msy.get('yield'),
    forgoneYield: withBycatchTimes(assessment, fleets, 0).pointOf('msy').get('yield') - msy.get('yield'),
    spawnOverMsy: targetRatio ?? null,
    spawnOverUnfished: spawningOutput / msy.get('unfishedSpawn'),
    fOverMsy: multiplier > 0 ? held.given.effort.current / multiplier : null,
    warnings: warnings.map((warning) => `${timing.timing}: ${warning}`),
  };
}

/** All compensation cannot come after recruitment where a curve gives recruits without spawn. */
function largestShare({ spec, fit }: Fitted): number {
  const isFlat = Object.entries(spec.recruitment).some(([name, { curve, steepness }]) => {
    const estimate = fit.parameters.find((parameter) => parameter.name === `recruitment.${name}.steepness`);
    const values = [estimate?.value, typeof steepness === 'object' ? steepness.value : steepness];
    return curve === 'constant' || (curve === 'beverton-holt' && values.includes(1));
  });
  return isFlat ? 0.99 : 1;
}

/**
 * Fits a model with compensation before recruitment (early), from recruitment to the end of the reef age (throughout),
 * and at the reef age alone (late). The last two are each fitted with a fixed share, and with an estimated one.
 */
export async function compareTimings(
  given: Fitted,
  settings: TimingSettings,
  options: RefitOptions,
): Promise<TimingResult> {
  const { fleets, reefAge } = resolveBycatch(buildModel(given.spec), given.fit, settings);
  const early = await earlyFit(given, options);
  const largest = largestShare(early);
  const { density, deviationsAct, share = largest } = settings;
  const windows = { throughout: { from: early.spec.ages.first, to: reefAge }, late: { from: reefAge, to: reefAge } };
  const sharing = {
    ...early.spec,
    parameters: { ...early.spec.parameters, [sharedName]: { value: 0.3, min: 0, max: largest } },
  };
  const variants = [false, true].flatMap((isEstimated) =>
    Object.entries(windows).map(([timing, ages]) => {
      const compensation = { ages, density, deviationsAct, share: isEstimated ? { sameAs: sharedName } : share };
      const spec = withCompensation(isEstimated ? sharing : early.spec, compensation);
      return { timing: isEstimated ? `${timing}, share estimated` : timing, ages, spec, isEstimated };
    }),
  );

  const rows = [rowOf(early, { timing: 'early', ages: null, share: 0 }, fleets)];
  for (const { timing, ages, spec, isEstimated } of variants) {
    const fitted = await refit(timing, { spec, fit: early.fit }, { ...options, hessian: isEstimated });
    rows.push(rowOf(fitted, { timing, ages, share }, fleets));
  }
  const least = Math.min(...rows.map(({ objective }) => objective));
  return {
    bycatchFleets: fleets,
    units: { weight: unitsOf(early.spec).weight },
    fits: rows.map(({ warnings: _, ...row }) => ({ ...row, objectiveDifference: row.objective - least })),
    warnings: rows.flatMap(({ warnings }) => warnings),
  };
}
