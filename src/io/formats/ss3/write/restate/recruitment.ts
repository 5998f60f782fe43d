import { range, runsOf, total } from '../../../../../numerics/lists.js';
import type { ModelNumber, NumberDetails } from '../../../../../spec/number.js';
import type { DeviationPeriod, Pool } from '../../../../../spec/recruitment.js';
import { varies } from '../../parse/parameters.js';
import type { Recruitment, RecruitmentDeviations } from '../../parse/recruitment.js';
import { termsOf } from './arithmetic.js';
import { lineOf } from './lines.js';
import { place, Restating, tidy } from './restating.js';

type Period = DeviationPeriod & { values: number[]; isEstimated: boolean };

function curveOf(source: Restating, pool: Pool): Pick<Recruitment, 'curve' | 'shape'> {
  const { curve, steepness, alpha, logAlpha, power = 1, logSlope, logSaturation = 0 } = pool;
  const lines = (...numbers: ModelNumber[]) => numbers.map((number) => lineOf(source, number));
  if (curve === 'constant') return { curve, shape: lines(1) };
  if (curve === 'survival') return { curve, shape: lines(pool.mortalityRelief!, power) };
  if (curve === 'hockey-stick') return { curve: 'hockeyStick', shape: lines(pool.breakpoint!, pool.floor ?? 0) };
  if (logSlope !== undefined) return { curve: 'bevertonHoltAlphaBeta', shape: lines(0.7, logSlope, logSaturation) };
  if (curve === 'ricker') {
    const logOf = alpha === undefined ? (value: number) => 1.25 * Math.log(5 * value) : Math.log;
    return {
      curve,
      shape: [lineOf(source, logAlpha ?? alpha ?? steepness!, logAlpha === undefined ? logOf : undefined)],
    };
  }
  if (curve !== 'beverton-holt') {
    if (steepness === undefined) source.refuse(pool, 'steepness', 'this curve needs it');
    return { curve: curve === 'shepherd' ? curve : 'rickerPower', shape: lines(steepness ?? 1, power) };
  }
  const steepnessOf = (value: number) => 1 / (1 + 4 / (alpha === undefined ? Math.exp(value) : value));
  const line = lineOf(source, steepness ?? alpha ?? logAlpha!, steepness === undefined ? steepnessOf : undefined);
  const isBare = line.phase < 0 && line.prior === 'none' && !varies(line);
  return { curve: pool.capSpawn ? 'flatTop' : 'bevertonHolt', shape: [isBare ? { ...line, min: 0.2, max: 1 } : line] };
}

const cycleOf = (number: ModelNumber = 0) =>
  typeof number === 'object' && number.value === 0 ? number.cycle : undefined;

/** The regime, less any cycle, the forecast's multiplier on the last fitted years, and a block that only spares the initial state. */
function regimeOf(source: Restating, { logMultiplier: given = 0 }: Pool, multiplier: number): ModelNumber {
  const logMultiplier = cycleOf(given) ? ((given as NumberDetails).plus ?? 0) : given;
  const onlyBlock = ({ value, blocks, phase }: NumberDetails) =>
    value === 0 && phase === undefined && blocks?.length === 1 ? blocks[0] : undefined;
  const { fixed, terms } = termsOf(source, logMultiplier);
  const own = terms.filter((term) => multiplier === 1 || onlyBlock(term)?.value !== Math.log(multiplier));
  if (own.length !== 1 || fixed !== 0) return own.length === 0 ? fixed : logMultiplier;
  const { from, to, value } = onlyBlock(own[0]) ?? {};
  return from === source.spec.years.first && to === undefined && typeof value === 'object' ? value : own[0];
}

/** How many years before the spec's SS3 dates a year class: it goes by the year of spawning. */
function lagOf({ spec, model }: Restating): number {
  return spec.spawning.cohortYear === 'spawning' ? 0 : model.layout.cohorts[0].yearsToRecruit;
}

/** Sorts a pool's periods into SS3's, each of which may join several that are fixed. */
function periodsOf(source: Restating, pool: Pool): Record<'early' | 'main' | 'late' | 'future', Period[]> {
  const lag = lagOf(source);
  const { last } = source.spec.years;
  const all = source.model.registry.periods[0].map((period): Period => {
    source.written.add(period);
    const values = source.valuesOf(period);
    const mean = period.sumToZero ? total(values) / values.length : 0;
    return {
      ...period,
      ...{ from: period.from - lag, to: period.to - lag, values: values.map((value) => value - mean) },
      phase: period.phase ?? pool.deviations?.phase ?? 1,
      relativeTo: period.relativeTo ?? pool.deviations?.relativeTo,
      isEstimated: source.isEstimated(period),
    };
  });
  const fitted = all.filter(({ from }) => from <= last);
  const runs = runsOf(fitted.map((period) => (period.isEstimated || fitted.length <= 3 ? period : 'fixed'))).map(
    ({ start, length }) => fitted.slice(start, start + length),
  );
  if (runs.length > 3)
    source.refuse(pool.deviations, 'periods', 'there are early, main and late deviations, and no more');
  const [[first] = [], [second] = []] = runs;
  const endsLate =
    runs.length === 3 ||
    (second?.to === last &&
      !second.sumToZero &&
      second.relativeTo !== 'R0' &&
      (first.sumToZero ||
        first.relativeTo === 'R0' ||
        (second.weight ?? second.uncorrelatedWeight) !== undefined ||
        (first.values.length > second.values.length && first.to >= source.spec.years.first)));
  const [main = [], early = []] = (endsLate ? runs.slice(0, -1) : runs).toReversed();
  return { early, main, late: endsLate ? runs.at(-1)! : [], future: all.filter(({ from }) => from > last) };
}

function deviationsOf(source: Restating, pool: Pool, correlation: number): RecruitmentDeviations {
  const { first, last } = source.spec.years;
  const { early, main, late, future } = periodsOf(source, pool);
  const { biasCorrection: bias = 'none', weight = 1, min = -10, max = 10, sumPenaltyWeight } = pool.deviations ?? {};
  const all = [...early, ...main, ...late, ...future];
  const byYear = new Map(
    all.flatMap(({ from, values }) => values.map((value, index) => [from + index, value] as const)),
  );
  const phaseOf = ([period]: Period[]) => (period?.isEstimated ? period.phase! : -1);
  const run = (from: number, to: number, phase: number) => ({
    firstYear: from,
    phase,
    values: range(from, to).map((year) => byYear.get(year) ?? 0),
  });
  const [start, end] = [main[0]?.from ?? first, main.at(-1)?.to ?? last];
  const adjustsFuture = bias === 'full' && future.some(({ biasCorrected }) => biasCorrected !== false);
  const isFutureFree = end === last && (future.length === 0 || adjustsFuture);
  const latePhase = late.length > 0 ? phaseOf(late) : isFutureFree ? 0 : -1;
  // SS3's own deviations of the forecast go where their penalty is 0.
  if (future.length === 0 && latePhase >= 0)
    for (const year of range(last + 1, source.lastForecastYear))
      byYear.set(year, correlation * (byYear.get(year - 1) ?? 0));
  const mainWeight = main[0]?.weight ?? 1;
  source.weigh('recruitment', weight * mainWeight);
  if (sumPenaltyWeight !== undefined) source.weigh('regime', sumPenaltyWeight);
  const [from, to] = [all[0]?.from ?? first, Math.min(last, all.at(-1)?.to ?? last)];
  const cycle = cycleOf(pool.logMultiplier);
  const isFromR0 = main[0]?.relativeTo === 'R0';
  return {
    place,
    kind:
      all.length === 0
        ? 'none'
        : isFromR0
          ? sumPenaltyWeight
            ? 'fromR0SumToZero'
            : 'fromR0'
          : main[0]?.sumToZero
            ? 'sumToZero'
            : 'free',
    early: run(early[0]?.from ?? start, start - 1, phaseOf(early)),
    main: run(start, all.length > 0 ? end : start - 1, phaseOf(main)),
    late: run(end + 1, all.length > 0 ? source.lastForecastYear : end, latePhase),
    lateWeight: tidy(late.length > 0 ? weight * (late[0].uncorrelatedWeight ?? late[0].weight ?? 1) : 1),
    rampYears: typeof bias === 'object' ? bias.years.map((year) => year - lagOf(source)) : [from - 1, from, to, to + 1],
    maxBias: typeof bias === 'object' ? bias.maximum : bias === 'none' ? 0 : adjustsFuture ? -1 : 1,
    min,
    max,
    givenYears: all.flatMap((period) =>
      period.isEstimated || period.biasCorrected === false || (period.from > last && latePhase >= 0)
        ? []
        : range(period.from, period.to),
    ),
    // SS3 centres a cycle whose lines have the sd of a prior.
    cycle: (cycle?.plus ?? [])
      .map((number) => lineOf(source, number))
      .map((line) => (cycle?.meanWeight ? { ...line, priorSd: line.priorSd || 1 } : line)),
  };
}

/** `multiplier` is the forecast's on the curve, which SS3 also applies to fitted years after the main deviations. */
export function restateRecruitment(source: Restating, pool: Pool, multiplier: number): Recruitment {
  const { deviations, initialPenaltyWeight = 0 } = pool;
  for (const key of ['spawningHabitat', 'prehistoric', 'compensation'] as const)
    if (pool[key]) source.refuse(pool, key);
  if (deviations?.correlation !== undefined && deviations.sdOf === 'innovations')
    source.refuse(deviations, 'sdOf', 'with a correlation, the sd is that of the deviations');
  const { curve, shape } = curveOf(source, pool);
  const [logR0, sigma, regime, autocorrelation] = [
    pool.logR0 ?? 10,
    deviations?.sd ?? 0.5,
    regimeOf(source, pool, multiplier),
    deviations?.correlation ?? 0,
  ].map((number) => lineOf(source, number));
  if (varies(regime) && deviations?.sumPenaltyWeight === undefined) source.weigh('regime', initialPenaltyWeight);
  return {
    ...{ place, curve, logR0, shape, sigma, regime, autocorrelation },
    initialFromCurve: source.spec.initial.recruits === 'equilibrium',
    parameters: [logR0, ...shape, sigma, regime, autocorrelation],
    deviations: deviationsOf(source, pool, autocorrelation.value),
  };
}
