import { assessmentOf } from '../../advice/reference-points/reference-points.js';
import { standingsOf } from '../../advice/reference-points/status.js';
import { pointWarnings } from '../../advice/warnings.js';
import type { FittedSpec } from '../../diagnostics/task.js';
import { buildModel } from '../../model/model.js';
import { groupBy, total } from '../../numerics/lists.js';
import { heldBycatch, withBycatchTimes } from '../bycatch/fleets.js';
import type { TimingFit } from '../bycatch/results.js';

/** The parameter that is the estimated share of every pool. */
export const sharedName = 'compensationShare';

export type Timed = FittedSpec & Pick<TimingFit, 'timing' | 'ages' | 'share'>;

/** A fit's row of the comparison. `least` is the lowest objective of all timings. */
export function rowOf(
  { spec, fit, timing, ages, share }: Timed,
  { fleets, least }: { fleets: string[]; least: number },
): { row: TimingFit; warnings: string[] } {
  const model = buildModel(spec);
  const assessment = assessmentOf(model, fit, { referencePoints: heldBycatch(model, fleets), projections: {} });
  const held = assessment.equilibria();
  const msy = held.pointOf('msy');
  const [{ spawningOutput, targetRatio }] = standingsOf(assessment);
  const { multiplier } = held.find('msy');
  const estimated = fit.parameters.find(({ name }) => name === `parameters.${sharedName}`);
  const kinds = [...groupBy(fit.components, ({ kind }) => kind)];
  const row = {
    timing,
    ages,
    share: estimated?.value ?? share,
    shareStandardError: estimated?.standardError ?? null,
    converged: fit.converged,
    parameters: fit.parameters.length,
    objective: fit.objective,
    objectiveDifference: fit.objective - least,
    components: Object.fromEntries(kinds.map(([kind, parts]) => [kind, total(parts.map(({ value }) => value))])),
    msy: msy.get('yield'),
    forgoneYield: withBycatchTimes(assessment, fleets, 0).pointOf('msy').get('yield') - msy.get('yield'),
    spawnOverMsy: targetRatio ?? null,
    spawnOverUnfished: spawningOutput / msy.get('unfishedSpawn'),
    fOverMsy: multiplier > 0 ? held.given.effort.current / multiplier : null,
  };
  const warnings = [...(fit.converged ? [] : [fit.verdict.message]), ...pointWarnings(held, 'msy')];
  return { row, warnings: warnings.map((warning) => `${timing}: ${warning}`) };
}
