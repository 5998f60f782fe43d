/** SS3 sets a forecast's catches in its second pass, and in its third takes them with deviations and implementation error. */
import type { ProjectionSettings, Scenario } from '../../../../../spec/advice.js';
import type { ModelNumber } from '../../../../../spec/number.js';
import type { Projection } from '../../parse/forecast.js';
import type { Context } from '../context.js';

const errorName = (year: number): string => `implementation-error-${year}`;

/** The errors that a par file gives, by year. Without any, all are 0 at the optimum, and are left out. */
function givenErrors({ model }: Context): { year: number; value: number }[] {
  const errors = model.forecast.projection?.implementation?.errors ?? [];
  if (errors.every((error) => Math.abs(error) < 1e-6)) return [];
  return errors.map((value, ahead) => ({ year: model.data.lastYear + 1 + ahead, value }));
}

/** Implementation errors as parameters, with the phase of the forecast's recruitment deviations and SS3's penalty. */
export function errorParameters(context: Context): Record<string, ModelNumber> {
  const { model, phases } = context;
  const { implementation } = model.forecast.projection ?? {};
  if (!implementation) return {};
  const { phase } = model.control.recruitment.deviations.late;
  const isEstimated = phase === 0 ? phases.estimatesAny : phases.estimates(phase);
  // The penalty does not take the lambda of the priors.
  const sd = implementation.sd * Math.sqrt(phases.lambda('priors') || 1);
  const search = isEstimated ? { min: -1, max: 1, phase: phase || phases.last } : { estimate: false };
  return Object.fromEntries(
    givenErrors(context).map(({ year, value }) => [
      errorName(year),
      context.at(implementation.place, { value, ...search, prior: { distribution: 'normal' as const, mean: 0, sd } }),
    ]),
  );
}

/** Whether a pass has recruitment deviations. Where spawning is within a season, all have. */
export function isDeviatedPass({ model, calendar }: Context, { firstDeviatedPass }: Projection, pass: number): boolean {
  return pass >= firstDeviatedPass || calendar.timeOf(model.data.spawningMonth).fraction > 0;
}

export function hasFutureDeviations({ model }: Context): boolean {
  const { autocorrelation, deviations } = model.control.recruitment;
  const future = deviations.late.values.slice(Math.max(0, model.data.lastYear + 1 - deviations.late.firstYear));
  return autocorrelation.value !== 0 || deviations.maxBias === -1 || future.some((value) => Math.abs(value) > 1e-3);
}

export function thirdPass(
  context: Context,
  projection: Projection,
): Pick<Scenario, 'setAhead'> & Pick<ProjectionSettings, 'implementationErrors'> {
  const { passes, implementation, place } = projection;
  if (passes < 3) return {};
  const errors = givenErrors(context).map(({ year }) => ({ year, logMultiplier: errorName(year) }));
  if (implementation && errors.length === 0) {
    const message =
      "implementation error is 0 unless a par file gives it. Unlike SS3's errors, stochastic runs leave it out.";
    context.findings.warn(implementation.place, message);
  }
  const isSurprised =
    hasFutureDeviations(context) && isDeviatedPass(context, projection, 3) && !isDeviatedPass(context, projection, 2);
  if (isSurprised) {
    const message =
      "as in SS3, the forecast's catches are set as if its years had no recruitment deviations or bias correction, and are then taken from the fish that these give.";
    context.findings.warn(place, message);
  }
  if (errors.length === 0) return isSurprised ? { setAhead: 'without-deviations' } : {};
  return { setAhead: isSurprised ? 'without-deviations' : 'with-deviations', implementationErrors: errors };
}
