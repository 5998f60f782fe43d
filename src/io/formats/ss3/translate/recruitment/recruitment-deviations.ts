import { range, total } from '../../../../../numerics/lists.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import { options } from '../../options/index.js';
import type { DeviationPeriod } from '../../parse/recruitment.js';
import { unless } from '../arithmetic.js';
import type { Context } from '../context.js';

const { control: table } = options;

type DeviationsInput = NonNullable<SpecInput['recruitment'][string]['deviations']>;

interface Period extends DeviationPeriod {
  kind: 'early' | 'main' | 'late' | 'forecast';
  years: number[];
  estimated: boolean;
  /** Whether SS3 adjusts these years for bias. */
  adjusted: boolean;
}

function periodsOf({ model, phases }: Context, correlated: boolean): Period[] {
  const { early, main, late, maxBias } = model.control.recruitment.deviations;
  function period(kind: Period['kind'], { firstYear, values, phase }: DeviationPeriod): Period {
    const comesLast = phase === 0 && (kind === 'late' || kind === 'forecast');
    return {
      kind,
      firstYear,
      values,
      phase: comesLast ? phases.last : phase,
      adjusted: phase >= 0,
      years: range(firstYear, firstYear + values.length - 1),
      estimated: comesLast ? phases.estimatesAny : phases.estimates(phase),
    };
  }
  const fitted = [period('early', early), period('main', main)];
  // Without a forecast, SS3 has no late deviations either.
  if (model.forecast.lastYear === model.data.lastYear) return fitted;
  const lateYears = model.data.lastYear + 1 - late.firstYear;
  fitted.push(period('late', { ...late, values: late.values.slice(0, lateYears) }));
  const future = period('forecast', {
    ...late,
    firstYear: model.data.lastYear + 1,
    values: late.values.slice(lateYears),
  });
  future.adjusted &&= maxBias === -1;
  // Estimated deviations of forecast years have no data, so they go where their penalty is 0.
  if (future.estimated && !future.adjusted) return fitted;
  if (future.estimated && !correlated)
    return [...fitted, { ...future, estimated: false, values: future.values.map(() => 0) }];
  return [...fitted, future];
}

/** SS3 starts deviations that add up to zero by taking off their mean. */
function centred(values: number[]): number[] {
  const mean = total(values) / values.length;
  return Math.abs(mean) < 1e-9 ? values : values.map((value) => value - mean);
}

export function recruitmentDeviations(context: Context): DeviationsInput | undefined {
  const { model, numbers, phases, findings } = context;
  const { deviations, sigma, autocorrelation } = model.control.recruitment;
  const { place, kind, lateWeight, min, max, givenYears } = deviations;
  const correlated = autocorrelation.value !== 0 || numbers.isEstimated(autocorrelation);
  const matters = ({ estimated, adjusted, values, years }: Period) =>
    estimated ||
    adjusted ||
    correlated ||
    values.some((value) => Math.abs(value) > 1e-9) ||
    years.some((year) => givenYears.includes(year));
  const periods = periodsOf(context, correlated).filter((period) => period.years.length > 0 && matters(period));
  if (periods.length === 0 || kind === 'none') return undefined;

  const weight = phases.lambda('recruitment');
  const hasLate = periods.some((period) => period.kind === 'late');
  if (hasLate && correlated) findings.use(table.lateAutocorrelation, place);
  if (hasLate && weight === 0) findings.use(table.unweightedDeviations, place);
  // The lambda on recruitment does not reach late or forecast deviations.
  const ownWeights = { early: weight, main: weight, late: lateWeight, forecast: 1 };
  const sumsToZero = (period: Period) => period.kind === 'main' && kind === 'sumToZero' && period.phase > 0;
  const values = periods.flatMap((period) =>
    (sumsToZero(period) ? centred(period.values) : period.values).map((value, index) => ({
      year: period.years[index],
      value,
    })),
  );
  const bias = biasCorrection(context, periods);
  return context.at(place, {
    sd: numbers.of(sigma),
    ...(correlated ? { correlation: numbers.of(autocorrelation), sdOf: 'deviations' as const } : {}),
    periods: periods.map((period) => ({
      from: period.firstYear,
      to: period.years.at(-1)!,
      sumToZero: (sumsToZero(period) && period.estimated) || undefined,
      weight: weight > 0 ? unless(ownWeights[period.kind] / weight, 1) : undefined,
      ...(period.estimated ? { phase: period.phase } : { estimate: false }),
    })),
    biasCorrection: bias,
    logSdTerm: model.control.logSdWeight.value && bias !== 'none' ? ('bias-corrected' as const) : ('none' as const),
    values: values.some(({ value }) => value !== 0) ? context.addSeries('recruitment-deviations', values) : undefined,
    weight: unless(weight, 1),
    min,
    max,
  });
}

function biasCorrection({ model, findings }: Context, periods: Period[]): DeviationsInput['biasCorrection'] {
  const { curve, deviations } = model.control.recruitment;
  const { place, rampYears, maxBias, givenYears } = deviations;
  const { lastYear } = model.data;
  if (curve === 'constant' || maxBias === -3 || maxBias === 0) return 'none';
  const onRamp = (year: number) =>
    maxBias < 0 || (year > rampYears[0] && (year <= rampYears[2] || year < rampYears[3]));
  const isGiven = (year: number) => givenYears.includes(year) && (year <= lastYear || maxBias === -1);
  const years = periods.flatMap(({ years, adjusted }) => years.filter(onRamp).map((year) => adjusted || isGiven(year)));
  if (!years.some(Boolean)) return 'none';
  if (!years.every(Boolean)) findings.use(table.irregularBias, place);
  return maxBias < 0 ? 'full' : { years: rampYears as [number, number, number, number], maximum: maxBias };
}
