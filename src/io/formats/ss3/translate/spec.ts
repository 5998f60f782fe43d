import { range } from '../../../../numerics/lists.js';
import { formatVersion, type SpecInput } from '../../../../spec/spec.js';
import { errorParameters } from './advice/passes.js';
import { translateProjections } from './advice/projections.js';
import { translateReferencePoints } from './advice/reference-points.js';
import { unless } from './arithmetic.js';
import { addSampleWeights } from './biology/length-weight.js';
import { translateSpawning } from './biology/spawning.js';
import { translateStocks } from './biology/stocks.js';
import { usesLengths } from './biology/weights.js';
import { noteCombinations } from './combinations.js';
import type { Context } from './context.js';
import { translateFleets } from './fleets/fleets.js';
import { translateAgeingErrors } from './observations/ageing-errors.js';
import { patternGroups } from './observations/origins.js';
import { mergeRepeatedSamples } from './observations/repeats.js';
import { translateTags } from './observations/tags.js';
import { translatePool } from './recruitment/recruitment.js';

const fishingMortalities = {
  none: 'exploitation-biomass',
  exploitationBiomass: 'exploitation-biomass',
  exploitationNumbers: 'exploitation-numbers',
  apicalSum: 'apical-sum',
  meanByNumbers: 'pooled-ages',
  mean: 'mean-of-ages',
} as const;

function unlessEmpty<Entries extends object>(entries: Entries): Entries | undefined {
  return Object.keys(entries).length > 0 ? entries : undefined;
}

/** The spec of a parsed model. A parameter that is used twice is the same object in both places. */
export function translateModel(context: Context): SpecInput {
  const { data, control } = context.model;
  const isOld = context.model.starter.version === '3.24';
  const spec: SpecInput = {
    formatVersion,
    units: { numbers: 'thousands', weight: 'kg', length: 'cm', spawn: spawnUnits(context) },
    years: { first: data.firstYear, last: data.lastYear },
    seasons:
      context.calendar.durations[0] < 1
        ? context.calendar.durations.map((years) => Number((12 * years).toPrecision(14)))
        : undefined,
    ages: { first: 0, last: data.maxAge, exactAgeFrom: 'settlement' },
    lengths: usesLengths(context)
      ? {
          bins: lengthBins(data.lengths.populationBins),
          stepsPerSeason: data.subseasons,
          sampledAt: isOld ? 0.5 : undefined,
        }
      : undefined,
    habitats: data.areas > 1 ? range(0, data.areas - 1).map((area) => context.habitat(area)) : undefined,
    habitatWord: data.areas > 1 ? 'area' : undefined,
    spawning: translateSpawning(context),
    stocks: translateStocks(context),
    recruitment: { all: translatePool(context) },
    initial: { recruits: control.recruitment.initialFromCurve ? 'equilibrium' : 'unfished' },
    fleets: translateFleets(context),
    ageingErrors: translateAgeingErrors(context),
    tags: translateTags(context),
    groups: patternGroups(context),
    ...(control.fishing.method === 'pope' && {
      catchEquation: 'pope',
      maxHarvestRate: control.fishing.maxF,
      evenHarvest: isOld || undefined,
    }),
    priorWeight: unless(context.phases.lambda('priors'), 1),
    priorOnF: ballpark(context),
    spans: unlessEmpty(context.spans),
    reporting: reporting(context),
    referencePoints: translateReferencePoints(context),
    projections: translateProjections(context),
    data: Object.fromEntries(Object.entries(context.tables).filter(([, rows]) => rows.length > 0)),
  };
  noteCombinations(context);
  mergeRepeatedSamples(context);
  addSampleWeights(context, spec);
  if (!context.phases.estimatesAny)
    context.findings.warn(context.model.starter.lastPhase.place, 'the last phase is below 1, so nothing is estimated.');
  const { data: tables, ...settings } = spec;
  return {
    ...settings,
    parameters: unlessEmpty({ ...context.numbers.leftovers(), ...errorParameters(context) }),
    data: tables,
  };
}

function spawnUnits({ model }: Context): string | undefined {
  const { reproduction, morphs } = model.control.biology;
  const [a, b] = morphs[0][0].fecundity.map(({ value }) => value);
  const isBiomass =
    reproduction.maturity !== 'fecundityAtAge' && reproduction.fecundity === 'perWeight' && a === 1 && b === 0;
  return isBiomass ? undefined : 'fecundity units';
}

function lengthBins(edges: number[]): NonNullable<SpecInput['lengths']>['bins'] {
  const width = edges[1] - edges[0];
  return edges.every((edge, bin) => edge === edges[0] + bin * width)
    ? { from: edges[0], to: edges.at(-1)!, width }
    : edges;
}

function reporting({ model: { starter, data } }: Context): SpecInput['reporting'] {
  const oldest = data.maxAge - 2;
  const [from, to] = starter.fAges?.map((age) => (age < 0 || age > oldest ? oldest : Math.trunc(age))) ?? [];
  return {
    fishingMortality: fishingMortalities[starter.fUnits],
    ages: starter.fAges && { from, to },
    summaryAge: starter.summaryAge,
  };
}

/** Unless the reported F is a mean over ages, SS3 takes the F of the middle age, or Pope's summed rates. */
function ballpark(context: Context): SpecInput['priorOnF'] {
  const { control, data, starter, lastObservedYear } = context.model;
  const weight = context.phases.lambda('ballpark');
  if (!control.fishing.ballpark || weight <= 0) return undefined;
  const { place, year, value: median } = control.fishing.ballpark;
  const prior = { year: Math.min(year, lastObservedYear), median, logSd: weight ** -0.5 };
  if (control.fishing.method === 'pope') return context.at(place, { ...prior, measure: 'apical-sum' as const });
  const middle = Math.floor(data.maxAge / 2);
  const ages = starter.fAges ? undefined : { from: middle, to: middle };
  return context.at(place, { ...prior, ages });
}
