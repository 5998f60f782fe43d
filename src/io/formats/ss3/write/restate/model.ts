import type { Model as BuiltModel } from '../../../../../model/model.js';
import { range } from '../../../../../numerics/lists.js';
import { gridsOf } from '../../../../../spec/grids.js';
import type { ErrorSettings } from '../../../../../spec/observation.js';
import { deviationsIn } from '../../../../../spec/deviations.js';
import { InputError } from '../../../../../spec/problems.js';
import type { CompositionSetup } from '../../parse/compositions.js';
import type { Control } from '../../parse/control.js';
import type { Data } from '../../parse/data.js';
import type { Forecast } from '../../parse/forecast.js';
import type { Model } from '../../parse/model.js';
import type { Selectivities } from '../../parse/selectivity.js';
import type { Starter } from '../../parse/starter.js';
import { restateBiology } from './biology/biology.js';
import { morphsOf, spawningMonthOf } from './biology/structure.js';
import { weightRows } from './biology/weights.js';
import { discardingOf } from './fleets/discarding.js';
import { fleetBiology, restateFishing } from './fleets/fishing.js';
import { restateFleets } from './fleets/fleets.js';
import { plainSetup, selectivityOf } from './fleets/selectivity.js';
import { restateSmoothing } from './fleets/smoothing.js';
import { lastForecastYearOf, restateForecast } from './forecast.js';
import { idleCurves } from './idle-parameters.js';
import { restateAgeingErrors } from './observations/ageing-errors.js';
import { Compositions } from './observations/compositions.js';
import { numberFollowedDeviations, restateIndices } from './observations/indices.js';
import { restateDiscards, restateMeanSizes } from './observations/measurements.js';
import { restateOrigins } from './observations/origins.js';
import { Dating } from './observations/rows.js';
import { restateTags } from './observations/tags.js';
import { restateRecruitment } from './recruitment.js';
import { lastPhase, place, Restating, tidy } from './restating.js';

const fUnits = {
  'exploitation-biomass': 'exploitationBiomass',
  'exploitation-numbers': 'exploitationNumbers',
  'apical-sum': 'apicalSum',
  'pooled-ages': 'meanByNumbers',
  'mean-of-ages': 'mean',
  apical: 'apicalSum',
} as const;

function starterOf({ spec, model }: Restating): Starter {
  const { fishingMortality, ages = { from: spec.ages.first, to: spec.ages.last }, summaryAge } = spec.reporting;
  const { rescaleCurve = false, spawnTargetOf } = spec.referencePoints ?? {};
  const keepsCurve = !rescaleCurve || spawnTargetOf === 'virgin';
  return {
    ...{ version: '3.30', dataFile: { name: 'data.ss', place }, controlFile: { name: 'control.ss', place } },
    ...{ usesParFile: place, priorsOnFixedParameters: true, summaryAge, keepsCurve },
    softBounds: model.registry.numbers.some(({ number }) => number.softBounds),
    lastPhase: { value: lastPhase, place },
    retrospective: { offset: 0, place },
    fUnits: fUnits[fishingMortality],
    fAges: fishingMortality.endsWith('-ages') ? [ages.from, ages.to] : undefined,
    depletionOfVirgin: !keepsCurve || spawnTargetOf === 'virgin',
  };
}

function refuseDimensions(source: Restating): void {
  const { spec } = source;
  const { ages, recruitment } = spec;
  if (!ages.plusGroup) source.refuse(ages, 'plusGroup', 'the last age holds all older fish');
  if (ages.birthday !== 'new-year') source.refuse(ages, 'birthday', 'fish grow older at the new year');
  if (spec.reporting.fishingMortality === 'apical')
    source.refuse(spec.reporting, 'fishingMortality', 'F is not the highest over ages. Choose another');
  if (spec.priorOnF?.measure === 'apical') source.refuse(spec.priorOnF, 'measure');
  if (ages.classes !== undefined) source.refuse(ages, 'classes');
  if (source.model.layout.cohorts.some(({ yearsToRecruit }) => yearsToRecruit > 1))
    source.refuse(ages, 'first', 'fish must recruit by the year after spawning');
  if (Object.keys(recruitment).length > 1) source.refuse(spec, 'recruitment', 'there is one spawning pool');
  for (const table of ['catchesAtAge', 'indicesAtAge'] as const)
    if (spec.data[table].length > 0) source.refuse(spec.data, table, 'ages are fitted as compositions');
}

/** SS3 has no states and no random effects. The rest of such a model is not looked at, as its parameters are not those that SS3 would have. */
function refuseStates(source: Restating): void {
  const { initial, stocks, fleets } = source.spec;
  if (initial.numbers) source.refuse(initial, 'numbers', 'the first year starts from an equilibrium');
  for (const stock of Object.values(stocks))
    if (stock.survivalDeviations) source.refuse(stock, 'survivalDeviations', 'survival has no process error');
  for (const { fishing } of Object.values(fleets))
    if (fishing?.method === 'random-walk') source.refuse(fishing, 'method', 'F at age does not take a random walk');
  for (const { settings } of deviationsIn(source.spec))
    if (settings.integrated) source.refuse(settings, 'integrated', 'deviations are penalised, and not integrated out');
  if (source.refusals.length > 0) throw new InputError(source.refusals);
}

/** Whether the log of each sd is in the objective. SS3 has one switch for all its data but catches. */
function countsLogSd(source: Restating): boolean {
  const { spec, model } = source;
  const kinds = ['index', 'effort', 'discards', 'meanSizes', 'sizesAtAge'];
  const settings = model.datasets.flatMap(({ kind, settings: own }) =>
    kinds.includes(kind) && !('truncation' in own && own.truncation) ? (own as ErrorSettings) : [],
  );
  const [{ deviations }] = Object.values(spec.recruitment);
  return source.shared(settings, 'logSdTerm', ({ logSdTerm = true }) => logSdTerm) ?? deviations?.logSdTerm !== 'none';
}

/** A spec at its estimates, as the parsed form of SS3's files. Throws an `InputError` with all that cannot be written. */
export function restateModel(built: BuiltModel, values: Float64Array): Model & { forecast: Required<Forecast> } {
  const { spec, layout } = built;
  const source = new Restating(built, values, lastForecastYearOf(spec));
  refuseStates(source);
  refuseDimensions(source);
  const [pool] = Object.values(spec.recruitment);
  const morphs = morphsOf(source);
  const fleets = restateFleets(source);
  const ageing = restateAgeingErrors(source);
  const { structure, biology } = restateBiology(source, pool, morphs, {
    ageingError: ageing.lines,
    ...fleetBiology(source),
  });
  const { catches, fishing } = restateFishing(source);
  const discarding = fleets.map((_, fleet) => discardingOf(source, fleet));
  const discards = discarding.map((one) => one.discarding !== 'none');
  const forecast = restateForecast(source, pool, fleets, discards.includes(true));
  const future = forecast.projection.recruitment;
  const recruitment = restateRecruitment(source, pool, future.basis === 'scaledCurve' ? future.multiplier : 1);
  const dating = new Dating(source, fleets);
  const { indices, catchability } = restateIndices(source, dating, discards);
  const compositions = new Compositions(source, dating);
  const observations = {
    discards: restateDiscards(source, dating),
    meanSizes: restateMeanSizes(source, dating),
    lengths: compositions.lengths(),
    ages: compositions.ages(ageing),
    sizeMethods: compositions.sizeMethods(),
    morphCompositions: restateOrigins(source, dating, morphs),
  };
  const { tags, lines: tagLines } = restateTags(source, fleets);
  const [length, age] = (['length', 'age'] as const).map((axis) =>
    fleets.map((_, fleet) => ({
      ...selectivityOf(source, fleet, axis),
      ...(discarding[fleet].axis === axis && discarding[fleet]),
    })),
  );
  const grids = restateSmoothing(source);
  const deviations = [
    ...built.registry.numbers.flatMap(({ number }) => number.deviations ?? []),
    ...gridsOf(spec).map(({ settings }) => settings),
  ];
  source.weigh('priors', spec.priorWeight);
  source.weigh(
    'deviations',
    source.shared(deviations, 'weight', ({ weight }) => weight),
  );
  const logSdWeight = { value: Number(countsLogSd(source)), place };
  for (const [index, curve] of idleCurves(source).entries()) {
    fleets.push({
      place,
      name: `idle_parameters_${index + 1}`,
      type: 'survey',
      samplesSeason: false,
      area: 0,
      catchUnits: 'weight',
      hasCatchMultiplier: false,
    });
    length.push(plainSetup({ pattern: 'all', curve: [] }));
    age.push(plainSetup(curve));
    observations.lengths.setups.push(Array<CompositionSetup>(3).fill(compositions.setupOf()));
    observations.ages.setups.push(compositions.setupOf());
  }
  const weights = structure.usesWeightTable && weightRows(source, morphs, fleets.length);

  const dispersions = compositions.dispersions.lines;
  const parameters = [...length, ...age].flatMap((one) => [
    ...one.curve,
    ...one.retention,
    ...one.releaseMortality,
    ...one.offsets,
  ]);
  const environment = source.covariates.flatMap((name, series) => {
    const rows = range(spec.years.first - 1, forecast.lastYear).map((year) => ({
      place,
      year,
      series,
      value: built.inputs.series(name, year),
    }));
    return rows.some(({ value }) => value) ? rows.filter(({ value }) => value) : rows;
  });
  const data: Data = {
    ...{
      place,
      firstYear: spec.years.first,
      lastYear: spec.years.last,
      maxAge: spec.ages.last,
      areas: spec.habitats.length,
    },
    seasonMonths: layout.durations.map((years) => tidy(12 * years)),
    subseasons: spec.lengths?.stepsPerSeason ?? 2,
    spawningMonth: spawningMonthOf(source),
    sexes: morphs.length,
    spawnCountsFemales: !weights && spec.stocks[morphs[0][0][0]].femaleShare !== undefined,
    ...{ fleets, catches, indices, ...observations, environment, tags },
  };
  const selectivity = {
    length,
    age,
    dispersions,
    parameters: [...parameters, ...dispersions],
    grids,
    smoothing: grids.flatMap(({ sds, correlations }) => [...sds, ...correlations]),
  } as Selectivities;
  const control: Control = {
    ...{ structure, biology, recruitment, fishing, catchability, selectivity, tags: tagLines, logSdWeight },
    ...{ varianceAdjustments: source.adjustments, lambdas: source.lambdas, startsFromDepletion: false },
  };
  numberFollowedDeviations(source, control);
  if (source.refusals.length > 0) throw new InputError(source.refusals);
  return {
    starter: starterOf(source),
    data,
    control,
    forecast,
    weights,
    lastObservedYear: data.lastYear,
    fromParFile: true,
  };
}
