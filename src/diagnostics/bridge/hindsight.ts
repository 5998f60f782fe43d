/** What a fit says of an earlier year. */
import type { Estimates } from '../../advice/warnings.js';
import type { ParameterEstimate } from '../../estimate/results.js';
import { buildModel, type Model } from '../../model/model.js';
import { parseSpec } from '../../spec/parse.js';
import { holdsRecruits, isRecruitWalk } from '../../spec/states.js';
import { estimatesOf } from '../outcomes.js';
import { peelSpec } from '../retro/peel.js';
import type { FittedSpec } from '../task.js';

/**
 * A model cut at an earlier year, with the values of its whole fit. Unlike a peel it keeps its recruitment deviations and
 * bias ramp whole, so that its population is that of the fit, and a projection from it has the recruits that were estimated.
 */
export function inHindsight({ spec, fit }: FittedSpec, year: number): { model: Model; fit: Estimates } {
  if (year === spec.years.last) return { model: buildModel(spec), fit };
  const cut = peelSpec(spec, spec.years.last - year);
  for (const [name, { deviations }] of Object.entries(spec.recruitment)) {
    const end = deviations?.periods ? {} : { to: deviations?.to ?? spec.years.last };
    const isFromR0 =
      holdsRecruits(spec, name) ||
      isRecruitWalk(spec, spec.recruitment[name]) ||
      [deviations, ...(deviations?.periods ?? [])].some((run) => run?.relativeTo === 'R0');
    // Those from R0 cannot run past the last year.
    if (deviations && !isFromR0) cut.recruitment[name].deviations = { ...deviations, ...end };
    else if (deviations && cut.recruitment[name].deviations)
      cut.recruitment[name].deviations.biasCorrection = deviations.biasCorrection;
  }
  const model = buildModel(parseSpec(cut));
  const estimates = estimatesOf(fit);
  const parameters = model.parameters.map((parameter): ParameterEstimate => {
    return { ...parameter, value: estimates[parameter.name] ?? parameter.start, status: 'held', gradient: 0 };
  });
  return { model, fit: { ...fit, parameters, covariance: undefined, flatDirections: [] } };
}
