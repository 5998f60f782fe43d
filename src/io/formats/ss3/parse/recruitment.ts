import type { Place } from '../findings.js';
import { options, type NameOf } from '../options/index.js';
import type { Data } from './data.js';
import { warnOfOtherYears } from './left-out.js';
import { ParameterSection, type Parameter, type SectionContext } from './parameters.js';
import type { Reader } from './reader.js';

const { control: table } = options;

/** A run of recruitment deviations. It is empty if the model has none of its kind. */
export interface DeviationPeriod {
  firstYear: number;
  phase: number;
  values: number[];
}

export interface Recruitment {
  place: Place;
  curve: NameOf<typeof table.stockRecruit>;
  /** Whether initial recruits come from the curve at the initial F, rather than being R0. */
  initialFromCurve: boolean;
  logR0: Parameter;
  /** Steepness, or whatever the curve has in its place. */
  shape: Parameter[];
  sigma: Parameter;
  regime: Parameter;
  autocorrelation: Parameter;
  /** All the above, in the order of the file. */
  parameters: Parameter[];
  deviations: RecruitmentDeviations;
}

export interface RecruitmentDeviations {
  place: Place;
  kind: NameOf<typeof table.recruitmentDeviations>;
  early: DeviationPeriod;
  main: DeviationPeriod;
  /** From the end of the main period to the end of the forecast. Phase 0 is after all the others. */
  late: DeviationPeriod;
  lateWeight: number;
  /** The last year with no bias adjustment, the first and last with all of it, and the first recent year with none. */
  rampYears: number[];
  /** The height of the ramp, or -1 to -3 for SS3's rules without one. */
  maxBias: number;
  min: number;
  max: number;
  /** The years whose starting values the control file gives. */
  givenYears: number[];
  cycle: Parameter[];
}

const shapeCounts: Partial<Record<Recruitment['curve'], number>> = {
  hockeyStick: 2,
  survival: 2,
  shepherd: 2,
  rickerPower: 2,
  bevertonHoltAlphaBeta: 3,
};

export function parseRecruitment(reader: Reader, data: Data, context: SectionContext): Recruitment {
  const curve = reader.choice(table.stockRecruit);
  const place = reader.place;
  const initialFromCurve = reader.integer('the switch for steepness in the initial equilibrium') !== 0;
  reader.number('the placeholder of recruitment');
  const section = new ParameterSection(reader, context);
  const logR0 = section.next('ln R0');
  const shape = section.several(shapeCounts[curve] ?? 1, 'the stock-recruit curve');
  const sigma = section.constant('sigmaR');
  const regime = section.next('the regime');
  const autocorrelation = section.constant('the autocorrelation of recruitment');
  const parameters = section.finish();
  const deviations = parseDeviations(reader, data, context);
  return { place, curve, initialFromCurve, logR0, shape, sigma, regime, autocorrelation, parameters, deviations };
}

function period(firstYear: number, lastYear: number, phase: number): DeviationPeriod {
  return { firstYear, phase, values: Array<number>(Math.max(0, lastYear - firstYear + 1)).fill(0) };
}

function parseDeviations(
  reader: Reader,
  { firstYear, lastYear, maxAge }: Data,
  context: SectionContext,
): RecruitmentDeviations {
  const kind = reader.choice(table.recruitmentDeviations);
  const place = reader.place;
  const earliest = firstYear - maxAge;
  const none = kind === 'none';
  const start = Math.min(lastYear + 1, Math.max(earliest, reader.integer('the first year of the main deviations')));
  const writtenEnd = reader.integer('the last year of the main deviations', none ? {} : { min: start - 1 });
  const end = Math.max(start - 1, Math.min(writtenEnd, context.lastObservedYear));
  const phase = reader.integer('the phase of the main deviations');
  const advanced = reader.integer('the switch for advanced options', { min: 0, max: 1 });
  const [earlyStart, earlyPhase, latePhase, lateWeight, ...rest] = advanced
    ? reader.numbers(13, 'the advanced options of recruitment')
    : [0, -4, 0, 1, firstYear - 1000, earliest, writtenEnd, lastYear + 1, 1, 0, -5, 5, 0];
  const [maxBias, cycleLength, min, max, givenCount] = rest.slice(4);
  if (earlyStart >= start && earlyStart !== 0)
    reader.fail(`the early deviations must start before the main ones, in ${start}.`);
  const firstEarly =
    earlyStart === 0 ? start : Math.max(earliest, Math.trunc(earlyStart < 0 ? start + earlyStart : earlyStart));
  const early = period(firstEarly, start - 1, none ? -1 : Math.trunc(earlyPhase));
  const main = period(start, none ? start - 1 : end, phase);
  const late = period(end + 1, none ? end : context.lastForecastYear, Math.trunc(latePhase));

  if (cycleLength > 0) reader.use(table.recruitmentCycle);
  const section = new ParameterSection(reader, context);
  const cycle = reader.repeat(Math.trunc(cycleLength), () => section.constant('the recruitment cycle'));
  const given = reader.repeat(Math.trunc(givenCount), () => reader.row(2, 'a recruitment deviation'));
  const dated = given.flatMap(({ values: [year, value], place }) => (value === 0 || none ? [] : { year, place }));
  warnOfOtherYears(reader.findings, dated, {
    from: firstEarly,
    to: context.lastForecastYear,
    of: 'recruitment deviations',
  });
  for (const [year, value] of given.map(({ values }) => values)) {
    const holder = [early, main, late].find((run) => year - run.firstYear in run.values);
    if (holder) holder.values[year - holder.firstYear] = value;
  }
  const givenYears = given.map(({ values: [year] }) => year);
  return {
    place,
    kind,
    early,
    main,
    late,
    lateWeight,
    rampYears: rest.slice(0, 4),
    maxBias,
    min,
    max,
    givenYears,
    cycle,
  };
}
