import type { ModelNumber } from '../../../../../spec/number.js';
import { options } from '../../options/index.js';
import type { Catchability } from '../../parse/fishing.js';
import { varies } from '../../parse/parameters.js';
import type { IndexSetup, Observation } from '../../parse/series.js';
import { sum, unless } from '../arithmetic.js';
import type { Context, FleetInput } from '../context.js';
import { adjustment, logSdTerm, usedRows } from './rows.js';
import { discards } from '../fleets/selectivity.js';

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
} as const;

/** SS3 adds this to a prediction before it takes the logarithm, unless catchability is analytic. */
const floor = 1e-6;
/** SS3's standard error in place of one that is not positive. */
const smallestSd = 0.001;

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
  checkSpecialIndex(
    context,
    setup,
    rows.map(({ row }) => row),
  );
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
      effort: context.at(catchability.place, { ...settings, asRate: calendar.durations.length > 1 || undefined }),
    };
  const isAbundance = setup.units === 'numbers' || setup.units === 'weight';
  const quantity = isAbundance && discards(context, fleet) ? ('landings' as const) : undefined;
  const integrated = (isAbundance && rows.some(({ fields }) => fields.month === undefined)) || undefined;
  return {
    index: context.at(catchability.place, { measure: measures[setup.units], quantity, integrated, ...settings }),
  };
}

function checkSpecialIndex(
  { model, calendar, findings }: Context,
  { units, place }: IndexSetup,
  rows: Observation[],
): void {
  const ofSpawn = units === 'spawn' || units === 'depletion';
  const spawningSeason = calendar.timeOf(model.data.spawningMonth).season;
  const early = rows.find((row) => calendar.seasonOf(row) < spawningSeason);
  if (early && (ofSpawn || units === 'recruits' || units === 'spawnTimesMultiplier'))
    findings.use(options.data.indexBeforeSpawning, early.place);
  const ofAllAreas = units === 'spawnTimesMultiplier' || (ofSpawn && model.control.biology.sexChange?.maleShareInSpawn);
  if (model.data.areas > 1 && ofAllAreas) findings.use(options.data.indexOfArea, place);
}

function proportionality(
  context: Context,
  setup: Catchability,
  isNormal: boolean,
): Pick<IndexInput, 'catchability' | 'logCatchability' | 'offset' | 'exponent'> {
  const { numbers, findings, model } = context;
  const { link, base, extra, place } = setup;
  if (setup.analytic) {
    const hasPrior = base.prior !== 'none' && model.starter.priorsOnFixedParameters;
    if (hasPrior || link === 'mirror' || link === 'scaledMirror') findings.use(table.analyticExtras, place);
    if (isNormal) findings.error(place, 'catchability cannot float where the index has normal error.');
    numbers.ignore(base);
    return { catchability: 'analytic' };
  }
  const value = catchabilityOf(context, setup);
  const hasPower = link === 'power' || link === 'offsetAndPower';
  const offset = link === 'offset' || link === 'offsetAndPower' ? numbers.of(extra[0]) : 0;
  return {
    ...(isNormal ? { catchability: value } : { logCatchability: value }),
    offset: unless(isNormal || hasPower ? offset : sum(floor, offset), 0),
    exponent: hasPower ? sum(1, numbers.of(extra.at(-1)!)) : undefined,
  };
}

function catchabilityOf(context: Context, { link, linkInfo, base, extra, place }: Catchability): ModelNumber {
  const { numbers, findings, model } = context;
  if (link !== 'mirror' && link !== 'scaledMirror') return numbers.of(base);
  const source = model.control.catchability.byFleet.get(linkInfo - 1);
  numbers.ignore(base);
  if (!source) {
    findings.error(place, `fleet ${linkInfo} has no catchability to mirror.`);
    return 0;
  }
  if (source.analytic) findings.use(table.analyticExtras, place);
  if (varies(source.base)) findings.use(table.mirroredVaryingCatchability, place);
  return sum(catchabilityOf(context, source), link === 'scaledMirror' ? numbers.of(extra[0]) : 0);
}
