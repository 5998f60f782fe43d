import type { SpecInput } from '../../../spec/spec.js';
import { options } from '../options/index.js';
import type { DeviationPeriod } from '../parse/recruitment.js';
import { range, unless, type Context } from './context.js';

const { control: table } = options;

type DeviationsInput = NonNullable<SpecInput['recruitment'][string]['deviations']>;

/** A period of deviations, cut at the model's last year. */
interface Period extends DeviationPeriod {
  kind: 'early' | 'main' | 'late';
  years: number[];
  estimated: boolean;
  /** Whether SS3 adjusts these years for bias. */
  adjusted: boolean;
}

function periodsOf({ model, phases }: Context): Period[] {
  const { deviations } = model.control.recruitment;
  const { lastYear } = model.data;
  // Without a forecast, SS3 has no late deviations either.
  const kinds =
    model.forecast.lastYear > lastYear ? (['early', 'main', 'late'] as const) : (['early', 'main'] as const);
  return kinds.map((kind) => {
    const { firstYear, values, phase } = deviations[kind];
    const comesLast = kind === 'late' && phase === 0;
    return {
      ...{ kind, firstYear, values, phase: comesLast ? phases.last : phase, adjusted: phase >= 0 },
      years: range(firstYear, Math.min(lastYear, firstYear + values.length - 1)),
      estimated: comesLast ? phases.estimatesAny : phases.estimates(phase),
    };
  });
}

export function recruitmentDeviations(context: Context): DeviationsInput | undefined {
  const { model, numbers, phases, findings } = context;
  const { deviations, sigma, autocorrelation } = model.control.recruitment;
  const { place, kind, lateWeight, min, max, givenYears } = deviations;
  const all = periodsOf(context);
  const late = all.find((period) => period.kind === 'late' && period.values.length > 0);
  const correlated = autocorrelation.value !== 0 || numbers.isEstimated(autocorrelation);
  const matters = ({ estimated, adjusted, values, years }: Period) =>
    estimated || adjusted || correlated || values.some(Boolean) || years.some((year) => givenYears.includes(year));
  const periods = all.filter((period) => period.years.length > 0 && matters(period));
  checkLateYears(context, { late, correlated });
  if (periods.length === 0 || kind === 'none') return undefined;

  const weight = phases.lambda('recruitment');
  if (weight === 0 && late && periods.includes(late)) findings.use(table.unweightedDeviations, place);
  const values = periods.flatMap(({ years, values }) => years.map((year, index) => ({ year, value: values[index] })));
  return context.at(place, {
    sd: numbers.of(sigma),
    ...(correlated ? { correlation: numbers.of(autocorrelation), sdOf: 'deviations' as const } : {}),
    periods: periods.map((period) => ({
      from: period.firstYear,
      to: period.years.at(-1)!,
      sumToZero: (period.kind === 'main' && kind === 'sumToZero' && period.estimated) || undefined,
      weight: period.kind === 'late' ? unless(lateWeight / weight, 1) : undefined,
      ...(period.estimated ? { phase: period.phase } : { estimate: false }),
    })),
    biasCorrection: biasCorrection(context, periods),
    logSdTerm: model.control.logSdWeight.value ? ('bias-corrected' as const) : ('none' as const),
    values: values.some(({ value }) => value !== 0) ? context.addSeries('recruitment-deviations', values) : undefined,
    ...{ weight: unless(weight, 1), min, max },
  });
}

function checkLateYears(
  { model, findings }: Context,
  { late, correlated }: { late?: Period; correlated: boolean },
): void {
  const { place, late: written } = model.control.recruitment.deviations;
  const basis = model.forecast.projection?.recruitment;
  const followsCurve = !basis || basis.basis === 'curve' || (basis.basis === 'scaledCurve' && basis.multiplier === 1);
  if (!followsCurve && written.firstYear <= model.data.lastYear)
    findings.use(options.forecast.lateRecruitment, basis.place);
  if (!late) return;
  if (correlated && (late.years.length > 0 || !late.estimated)) findings.use(table.lateAutocorrelation, place);
  const future = late.values.slice(late.years.length);
  if (!late.estimated && future.some((value) => Math.abs(value) > 1e-6))
    findings.use(table.givenForecastDeviations, place);
}

function biasCorrection({ model, findings }: Context, periods: Period[]): DeviationsInput['biasCorrection'] {
  const { curve, deviations } = model.control.recruitment;
  const { place, rampYears, maxBias, givenYears, late } = deviations;
  if (curve === 'constant' || maxBias === -3 || maxBias === 0) return 'none';
  const onRamp = (year: number) =>
    maxBias < 0 || (year > rampYears[0] && (year <= rampYears[2] || year < rampYears[3]));
  const years = periods.flatMap(({ years, adjusted }) =>
    years.filter(onRamp).map((year) => adjusted || givenYears.includes(year)),
  );
  if (!years.some(Boolean)) return 'none';
  const reachesForecast = maxBias === -1 && late.phase >= 0 && model.forecast.lastYear > model.data.lastYear;
  if (!years.every(Boolean) || reachesForecast) findings.use(table.irregularBias, place);
  return maxBias < 0 ? 'full' : { years: rampYears as [number, number, number, number], maximum: maxBias };
}
