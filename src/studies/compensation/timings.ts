import { unitsOf } from '../../advice/reference-points/describe.js';
import type { FittedSpec } from '../../diagnostics/task.js';
import { fitSpec, type FitOptions } from '../../estimate/index.js';
import { buildModel } from '../../model/model.js';
import type { Compensation } from '../../spec/compensation.js';
import { parseSpec } from '../../spec/parse.js';
import type { Spec } from '../../spec/spec.js';
import { resolveBycatch, type BycatchSettings } from '../bycatch/fleets.js';
import type { TimingResult } from '../bycatch/results.js';
import { rowOf, sharedName, type Timed } from './timing-row.js';

export interface TimingSettings extends BycatchSettings, Partial<Pick<Compensation, 'density' | 'deviationsAct'>> {
  /** The share of compensation that the fixed timings put after recruitment. Default 1. */
  share?: number;
}

export interface RefitOptions extends Pick<FitOptions, 'signal' | 'hessianColumns'> {
  onProgress?: (timing: string, progress: Parameters<NonNullable<FitOptions['onProgress']>>[0]) => void;
}

function withCompensation(spec: Spec, compensation?: Partial<Compensation>): Spec {
  const pools = Object.entries(spec.recruitment).map(([name, pool]) => [name, { ...pool, compensation }]);
  return parseSpec({ ...spec, recruitment: Object.fromEntries(pools) });
}

async function refit(
  timing: string,
  { spec, fit }: FittedSpec,
  options: RefitOptions & { hessian?: boolean },
): Promise<FittedSpec> {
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
export async function earlyFit({ spec, fit }: FittedSpec, options: RefitOptions): Promise<FittedSpec> {
  if (!Object.values(spec.recruitment).some((pool) => pool.compensation)) return { spec, fit };
  return refit('early', { spec: withCompensation(spec, undefined), fit }, options);
}

/** All compensation cannot come after recruitment where a curve gives recruits without spawn. */
function largestShare({ spec, fit }: FittedSpec): number {
  const isFlat = Object.entries(spec.recruitment).some(([name, { curve, steepness }]) => {
    const estimate = fit.parameters.find((parameter) => parameter.name === `recruitment.${name}.steepness`);
    const values = [estimate?.value, typeof steepness === 'object' ? steepness.value : steepness];
    return curve === 'constant' || (curve === 'beverton-holt' && values.includes(1));
  });
  return isFlat ? 0.99 : 1;
}

/** The four fits with compensation after recruitment. That of an estimated share starts from the better of its two ends. */
async function laterFits(
  early: FittedSpec,
  settings: TimingSettings & { reefAge: number },
  options: RefitOptions,
): Promise<Timed[]> {
  const largest = largestShare(early);
  const { density, deviationsAct, reefAge, share = largest } = settings;
  const windows = { throughout: { from: early.spec.ages.first, to: reefAge }, late: { from: reefAge, to: reefAge } };
  const fixed: Timed[] = [];
  const estimated: Timed[] = [];
  for (const [timing, ages] of Object.entries(windows)) {
    const compensation = { ages, density, deviationsAct };
    const whole = await refit(
      timing,
      { ...early, spec: withCompensation(early.spec, { ...compensation, share }) },
      options,
    );
    fixed.push({ ...whole, timing, ages, share });

    const [{ fit }, value] = whole.fit.objective < early.fit.objective ? [whole, 0.95 * share] : [early, 0.05];
    const parameters = {
      ...early.spec.parameters,
      [sharedName]: { value: Math.min(value, largest), min: 0, max: largest },
    };
    const spec = withCompensation({ ...early.spec, parameters }, { ...compensation, share: { sameAs: sharedName } });
    const title = `${timing}, share estimated`;
    estimated.push({
      ...(await refit(title, { spec, fit }, { ...options, hessian: true })),
      timing: title,
      ages,
      share,
    });
  }
  return [...fixed, ...estimated];
}

/** A fall in the objective that shows an earlier fit to have been at a local optimum. */
const clearGain = 0.01;

/** The best early fit that starts from any of some others, if it beats the one in hand. */
async function betterEarly(
  early: FittedSpec,
  others: FittedSpec[],
  options: RefitOptions,
): Promise<FittedSpec | undefined> {
  let best = early;
  for (const { fit } of others.filter((other) => other.fit.objective < early.fit.objective - clearGain)) {
    const again = await refit('early', { spec: early.spec, fit }, options);
    if (again.fit.objective < best.fit.objective - clearGain) best = again;
  }
  return best === early ? undefined : best;
}

/**
 * Fits a model with compensation before recruitment (early), from recruitment to the end of the reef age (throughout),
 * and at the reef age alone (late). The last two are each fitted with a fixed share, and with an estimated one.
 */
export async function compareTimings(
  given: FittedSpec,
  settings: TimingSettings,
  options: RefitOptions,
): Promise<TimingResult> {
  const bycatch = resolveBycatch(buildModel(given.spec), given.fit, settings);
  const first = await earlyFit(given, options);
  let later = await laterFits(first, { ...settings, ...bycatch }, options);
  // A local optimum of the early fit would pass for evidence of later compensation.
  const better = await betterEarly(first, later, options);
  if (better) later = await laterFits(better, { ...settings, ...bycatch }, options);

  const fits = [{ ...(better ?? first), timing: 'early', ages: null, share: 0 }, ...later];
  const least = Math.min(...fits.map(({ fit }) => fit.objective));
  const rows = fits.map((timed) => rowOf(timed, { fleets: bycatch.fleets, least }));
  const local = `The early fit was at a local optimum, ${first.fit.objective.toFixed(2)}. All timings start from a better.`;
  return {
    bycatchFleets: bycatch.fleets,
    units: { weight: unitsOf(given.spec).weight },
    fits: rows.map(({ row }) => row),
    warnings: [...(better ? [local] : []), ...rows.flatMap(({ warnings }) => warnings)],
  };
}
