import { range, runsOf, total } from '../../../../../numerics/lists.js';
import type { SpecInput } from '../../../../../spec/spec.js';
import { periodLabels } from '../../labels.js';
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
  const { model, numbers, phases } = context;
  const { deviations, sigma, autocorrelation } = model.control.recruitment;
  const { place, kind, lateWeight, min, max, givenYears } = deviations;
  const correlated = autocorrelation.value !== 0 || numbers.isEstimated(autocorrelation);
  const matters = ({ estimated, adjusted, values, years }: Period) =>
    estimated ||
    adjusted ||
    correlated ||
    values.some((value) => Math.abs(value) > 1e-9) ||
    years.some((year) => givenYears.includes(year));
  const periods = periodsOf(context, correlated)
    .filter((period) => period.years.length > 0 && (matters(period) || isFromR0(context, period)))
    .flatMap((period) => byAdjustment(context, period));
  if (periods.length === 0 || kind === 'none') return undefined;

  const weight = phases.lambda('recruitment');
  noteCombinations(context, periods, correlated);
  // The lambda on recruitment does not reach late or forecast deviations.
  const ownWeights = { early: weight, main: weight, late: correlated ? 1 : lateWeight, forecast: 1 };
  const common = weight || 1;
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
      relativeTo: isFromR0(context, period) ? ('R0' as const) : undefined,
      biasCorrected: bias !== 'none' && !period.adjusted && period.years.some(onRamp(context)) ? false : undefined,
      weight: unless(ownWeights[period.kind] / common, 1),
      uncorrelatedWeight: correlated && period.kind === 'late' ? lateWeight / common : undefined,
      ...(period.estimated
        ? { phase: period.phase, ...periodLabels(period.kind, period.firstYear < model.data.firstYear) }
        : { estimate: false }),
    })),
    biasCorrection: bias,
    logSdTerm:
      model.control.logSdWeight.value && weight > 0 && bias !== 'none'
        ? ('bias-corrected' as const)
        : ('none' as const),
    values: values.some(({ value }) => value !== 0) ? context.addSeries('recruitment-deviations', values) : undefined,
    weight: unless(common, 1),
    sumPenaltyWeight: kind === 'fromR0SumToZero' && weight > 0 ? unless(phases.lambda('regime'), 0) : undefined,
    min,
    max,
  });
}

function isFromR0({ model }: Context, { kind }: Period): boolean {
  return model.control.recruitment.deviations.kind.startsWith('fromR0') && (kind === 'early' || kind === 'main');
}

/** Where SS3's density of the deviations is not the usual one. */
function noteCombinations(context: Context, periods: Period[], correlated: boolean): void {
  const { model, numbers, findings } = context;
  const { curve, autocorrelation, deviations } = model.control.recruitment;
  const fromR0 = periods.some((period) => isFromR0(context, period));
  if (fromR0 && curve === 'survival') findings.use(table.survivalFromR0, deviations.place);
  const warn = (message: string) => findings.warn(autocorrelation.place, message);
  if (numbers.isEstimated(autocorrelation)) {
    warn(
      'as in SS3, the density of the recruitment deviations lacks the term ½(n − 1)·log(1 − ρ²), so this estimate of their autocorrelation is drawn towards 0. In an imported model, `logSdTerm: each-year` gives the full density.',
    );
  }
  if (correlated && periods.some(({ kind }) => kind === 'late')) {
    warn(
      'as in SS3, late recruitment deviations are penalised twice: as autocorrelated, and again as independent. A lambda of 0 for them leaves the first alone.',
    );
  }
  if (correlated && fromR0 && model.forecast.lastYear > model.data.lastYear) {
    warn(
      'after the main years SS3 carries on the last deviation from R0, and otolith the last from the curve, so later recruits differ. Deviation option 2 has no such difference.',
    );
  }
}

function onRamp({ model }: Context): (year: number) => boolean {
  const { rampYears, maxBias } = model.control.recruitment.deviations;
  return (year) => maxBias < 0 || (year > rampYears[0] && (year <= rampYears[2] || year < rampYears[3]));
}

/** Of fixed deviations, SS3 adjusts for bias those whose values the control file gives. They become periods of their own. */
function byAdjustment(context: Context, period: Period): Period[] {
  const { maxBias, givenYears } = context.model.control.recruitment.deviations;
  const isGiven = (year: number) => givenYears.includes(year) && (period.kind !== 'forecast' || maxBias === -1);
  const ramped = period.years.filter(onRamp(context));
  if (period.adjusted || !ramped.some(isGiven)) return [period];
  if (ramped.every(isGiven)) return [{ ...period, adjusted: true }];
  return runsOf(period.years.map(isGiven)).map(({ start, length }) => ({
    ...period,
    firstYear: period.years[start],
    years: period.years.slice(start, start + length),
    values: period.values.slice(start, start + length),
    adjusted: isGiven(period.years[start]),
  }));
}

function biasCorrection(context: Context, periods: Period[]): DeviationsInput['biasCorrection'] {
  const { curve, deviations } = context.model.control.recruitment;
  const { rampYears, maxBias } = deviations;
  if (curve === 'constant' || maxBias === -3 || maxBias === 0) return 'none';
  if (!periods.some(({ years, adjusted }) => adjusted && years.some(onRamp(context)))) return 'none';
  return maxBias < 0 ? 'full' : { years: rampYears as [number, number, number, number], maximum: maxBias };
}
