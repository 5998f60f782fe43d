import type { ModelNumber } from '../../../../../spec/number.js';
import type { Place } from '../../findings.js';
import { options } from '../../options/index.js';
import type { Catchability } from '../../parse/fishing.js';
import { varies } from '../../parse/parameters.js';
import type { IndexSetup, Observation } from '../../parse/series.js';
import { sum, unless } from '../arithmetic.js';
import type { Context, FleetInput } from '../context.js';
import { discards } from '../fleets/selectivity.js';
import { allParameters } from '../phases.js';
import { adjustment, logSdTerm, usedRows, type UsedRow } from './rows.js';

const { control: table } = options;

type Settings = NonNullable<FleetInput['observations']>;
type IndexInput = NonNullable<Settings['index']>;

const measures: Partial<Record<string, IndexInput['measure']>> = {
  numbers: 'numbers',
  weight: 'weight',
  spawn: 'spawn',
  recruits: 'recruits',
  depletion: 'depletion',
  recruitmentMultiplier: 'recruitment-multiplier',
  recruitmentDeviation: 'recruitment-deviation',
  spawnTimesMultiplier: 'pre-recruits',
  parameterDeviation: 'parameter-deviation',
} as const;

/** SS3 adds this to a prediction before it takes the logarithm, unless catchability is analytic. */
const floor = 1e-6;
/** SS3's standard error in place of one that is not positive. */
const smallestSd = 0.001;
const endOfYear = 12.99;

/** Adds a fleet's index, or its effort if the index is of F, to the tables, and returns its settings. */
export function translateIndex(context: Context, fleet: number): Pick<Settings, 'index' | 'effort'> {
  const { model, calendar, numbers, tables } = context;
  const setup = model.data.indices.setups.get(fleet);
  const catchability = model.control.catchability.byFleet.get(fleet);
  if (!setup || !catchability) return {};
  const isEffort = setup.units === 'effort';
  const isNormal = setup.distribution === 'normal';

  const rows = usedRows(context, {
    kind: 'index',
    fleet,
    rows: model.data.indices.rows,
    // With analytic catchability SS3 compares the observed row with its own year alone.
    shareOf: catchability.analytic ? undefined : ({ error }) => error,
    momentOf: isEffort ? (row) => calendar.season(row.year, calendar.seasonOf(row)) : undefined,
  });
  const proportion = proportionality(context, catchability, isNormal);
  if (rows.length === 0) return {};
  dateSpecialIndex(context, { setup, catchability }, rows);
  const meanUnbiased = setup.distribution === 'meanUnbiased';
  for (const { row, fields } of rows) {
    const sd = row.error + (adjustment(context, 'index', fleet) ?? 0);
    tables[isEffort ? 'effort' : 'indices'].push(
      context.at(row.place, { ...fields, value: row.value, sd: sd > 0 ? sd : smallestSd }),
    );
  }
  const settings = context.at(catchability.place, {
    ...proportion,
    distribution: isNormal ? ('normal' as const) : undefined,
    degreesOfFreedom: setup.distribution === 'studentT' ? setup.degreesOfFreedom : undefined,
    meanUnbiased: meanUnbiased || undefined,
    biasAdjusted: catchability.analytic ? unless(catchability.biasAdjusted, meanUnbiased) : undefined,
    extraSd: catchability.addedSd && unless(numbers.of(catchability.addedSd), 0),
    spanMean: !isNormal && rows.some(({ fields }) => fields.span) ? ('geometric' as const) : undefined,
    logSdTerm: logSdTerm(context),
    weight: unless(context.phases.lambda('index', { fleet }), 1),
  });
  if (isEffort)
    return {
      effort: context.at(catchability.place, {
        ...settings,
        asRate: (calendar.durations[0] < 1 && context.model.control.fishing.method !== 'pope') || undefined,
      }),
    };
  const isAbundance = setup.units === 'numbers' || setup.units === 'weight';
  const quantity = isAbundance && discards(context, fleet) ? ('landings' as const) : undefined;
  // Under Pope's approximation an index of a whole season is of the fish in its middle.
  const isIntegral = isAbundance && model.control.fishing.method !== 'pope';
  const integrated = (isIntegral && rows.some(({ fields }) => fields.month === undefined)) || undefined;
  const special = {
    parameter: setup.units === 'parameterDeviation' ? deviatingParameter(context, catchability) : undefined,
    allHabitats: (setup.units === 'spawnTimesMultiplier' && model.data.areas > 1) || undefined,
  };
  return {
    index: context.at(catchability.place, {
      measure: measures[setup.units],
      quantity,
      integrated,
      ...special,
      ...settings,
    }),
  };
}

/** The parameter whose deviations an index follows. SS3 numbers them in the order of the control file. */
function deviatingParameter(
  { model, numbers, findings }: Context,
  { linkInfo, place }: Catchability,
): ModelNumber | undefined {
  const parameter = allParameters(model).filter(({ deviations }) => deviations)[linkInfo - 1];
  if (!parameter)
    findings.error(place, `the index follows the deviations numbered ${linkInfo}, which no parameter has.`);
  return parameter && numbers.of(parameter);
}

/** Before the season of spawning, SS3 still holds the spawning output and recruits of the year before. */
function dateSpecialIndex(
  { model, calendar, findings }: Context,
  { setup: { units, place }, catchability }: { setup: IndexSetup; catchability: Catchability },
  rows: UsedRow<Observation>[],
): void {
  const { areas, firstYear, spawningMonth } = model.data;
  const ofSpawn = units === 'spawn' || units === 'depletion';
  if (areas > 1 && ofSpawn && model.control.biology.sexChange?.maleShareInSpawn)
    findings.use(options.data.indexOfArea, place);
  if (!ofSpawn && units !== 'recruits' && units !== 'spawnTimesMultiplier') return;
  const isMixed = units === 'spawnTimesMultiplier' || (ofSpawn && areas > 1) || varies(catchability.base);
  for (const used of rows) {
    const { row, covered, fields } = used;
    if (covered.every((one) => calendar.seasonOf(one) >= calendar.timeOf(spawningMonth).season)) continue;
    if (isMixed || row.year === firstYear || covered.length > 1)
      findings.use(options.data.indexBeforeSpawning, row.place);
    findings.warn(
      row.place,
      `as in SS3, the index of "${fields.fleet}" is of the year before, as it is dated before the season of spawning.`,
    );
    used.fields = { fleet: fields.fleet, year: row.year - 1, month: endOfYear };
  }
}

type Proportion = Pick<
  IndexInput,
  'catchability' | 'logCatchability' | 'catchabilityFrom' | 'catchabilityPrior' | 'offset' | 'exponent'
>;

const isMirror = ({ link }: Catchability) => link === 'mirror' || link === 'scaledMirror';

/** SS3 writes a catchability that is analytic or mirrored into its parameter, whose prior then counts. */
function priorOn({ numbers, model }: Context, { base, analytic }: Catchability): IndexInput['catchabilityPrior'] {
  const { version, priorsOnFixedParameters } = model.starter;
  // 3.30 takes an analytic one for fixed, whatever its phase.
  const counts = priorsOnFixedParameters || ((!analytic || version === '3.24') && numbers.isEstimated(base));
  const number = counts && base.prior !== 'none' ? numbers.of(base) : numbers.ignore(base);
  return typeof number === 'object' && number.prior ? { prior: number.prior, min: base.min, max: base.max } : undefined;
}

function proportionality(context: Context, setup: Catchability, isNormal: boolean): Proportion {
  const { numbers, findings } = context;
  const { link, extra, place } = setup;
  const catchabilityPrior = setup.analytic || isMirror(setup) ? priorOn(context, setup) : undefined;
  if (setup.analytic) {
    if (isNormal) findings.error(place, 'catchability cannot float where the index has normal error.');
    return { catchability: 'analytic', catchabilityPrior };
  }
  const { source, ratio } = mirrored(context, setup);
  const isTaken = source !== setup && (source.analytic || varies(source.base) || catchabilityPrior !== undefined);
  const value = isTaken ? unless(ratio, 0) : sum(numbers.of(source.base), ratio);
  const hasPower = link === 'power' || link === 'offsetAndPower';
  const offset = link === 'offset' || link === 'offsetAndPower' ? numbers.of(extra[0]) : 0;
  const isSourceNormal = [...context.model.control.catchability.byFleet].some(
    ([fleet, other]) => other === source && context.model.data.indices.setups.get(fleet)?.distribution === 'normal',
  );
  if (isTaken && isNormal !== isSourceNormal) findings.use(table.mirrorOfOtherScale, place);
  else if (isTaken && isNormal && value !== undefined) findings.use(table.mirroredVaryingCatchability, place);
  return {
    ...(isNormal ? { catchability: value } : { logCatchability: value }),
    catchabilityFrom: isTaken ? takenFrom(context, source, place) : undefined,
    catchabilityPrior,
    offset: unless(isNormal || hasPower ? offset : sum(floor, offset), 0),
    exponent: hasPower ? sum(1, numbers.of(extra.at(-1)!)) : undefined,
  };
}

/** The catchability at the end of a chain of mirrors, and the sum of their log ratios to it. */
function mirrored(context: Context, setup: Catchability): { source: Catchability; ratio: ModelNumber } {
  if (setup.analytic || !isMirror(setup)) return { source: setup, ratio: 0 };
  const next = context.model.control.catchability.byFleet.get(setup.linkInfo - 1);
  if (!next) context.findings.error(setup.place, `fleet ${setup.linkInfo} has no catchability to mirror.`);
  const { source, ratio } = next ? mirrored(context, next) : { source: setup, ratio: 0 };
  return { source, ratio: sum(ratio, setup.link === 'scaledMirror' ? context.numbers.of(setup.extra[0]) : 0) };
}

/** The name of the fleet whose first row gives a mirror its catchability. */
function takenFrom(context: Context, source: Catchability, place: Place): string {
  const { model, findings } = context;
  const [fleet] = [...model.control.catchability.byFleet].find(([, setup]) => setup === source)!;
  const name = context.fleetName(fleet);
  const first = model.data.indices.rows.find((row) => row.fleet === fleet)!;
  if (source.analytic) {
    findings.warn(
      place,
      `SS3 takes no derivative through a mirror of the analytic catchability of "${name}", so its estimates may differ.`,
    );
  } else if (varies(source.base)) {
    if (!first.used || first.marksSuperPeriod) findings.use(table.mirroredVaryingCatchability, place);
    findings.warn(place, `as in SS3, a mirror of "${name}" keeps the catchability of ${first.year} in all years.`);
  }
  return name;
}
