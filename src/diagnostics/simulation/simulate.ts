import { buildModel, traceModel, type Model } from '../../model/model.js';
import { expectedFields, type Dataset } from '../../model/observations/dataset.js';
import { fittedRows, isLognormal, observationSd, type Measurement } from '../../model/observations/errors.js';
import { expectedRecaptures, recapturingFleets } from '../../model/observations/tags/recaptures.js';
import { total } from '../../numerics/lists.js';
import type { Random } from '../../numerics/random.js';
import type { CatchSettings, CompositionSettings } from '../../spec/observation.js';
import { InputError } from '../../spec/problems.js';
import type { Spec } from '../../spec/spec.js';
import type { AtAgeRow, CompositionTable, ObservationRow, Row, Tables } from '../../spec/tables.js';
import { compileFunction, type Tensor } from '../../tensor/index.js';
import { drawAtAge, drawLogisticNormal, type Expected } from './correlated-draws.js';
import { prepareDeviationDraws } from './simulate-deviations.js';

/** Draws data sets from one model, which is compiled once. Values are in the order of `model.parameters`. */
export interface Simulator {
  model: Model;
  /** The model with each fitted observation replaced by a draw from its likelihood. */
  observe(values: ArrayLike<number>, random: Random): Spec;
  /** The values with each estimated deviation replaced by a draw from its process. */
  redrawDeviations(values: ArrayLike<number>, random: Random): Float64Array;
}

const mostRedraws = 1000;

/** One value. A draw that the row cannot hold, such as a negative catch under a normal error, is drawn again. */
function drawValue(
  settings: CatchSettings,
  { predicted, sd, limits }: { predicted: number; sd: number; limits: number[] },
  random: Random,
): number {
  const { degreesOfFreedom, meanUnbiased, softening = 0 } = settings;
  const { min = -Infinity, max = Infinity } = settings.truncation ?? {};
  for (let attempt = 0; attempt < mostRedraws; attempt++) {
    const error = sd * (degreesOfFreedom === undefined ? random.normal() : random.studentT(degreesOfFreedom));
    const ratio = Math.exp(error - (meanUnbiased ? (sd * sd) / 2 : 0));
    const value = isLognormal(settings) ? (predicted * ratio) / (1 + softening * (1 - ratio)) : predicted + error;
    if (value > Math.max(min, limits[0]) && value < Math.min(max, limits[1])) return value;
  }
  return NaN;
}

function drawMeasurements(
  dataset: Dataset,
  rows: (ObservationRow & Measurement)[],
  { settings, expected, random }: { settings: CatchSettings; expected: Expected; random: Random },
): ObservationRow[] {
  const fitted = new Set(fittedRows({ ...settings, weight: 1 }, rows));
  return rows.map((row, place) => {
    if (!fitted.has(place)) return row;
    const signed = !isLognormal(settings) && dataset.table === 'indices';
    const limits = [signed ? -Infinity : 0, 'unit' in row && row.unit.startsWith('fraction') ? 1 : Infinity];
    const [predicted = NaN, sd = NaN] = [expected.predicted?.[place], expected.sd?.[place]];
    const value = drawValue(settings, { predicted, sd, limits }, random);
    if (Number.isNaN(value)) {
      const message = `cannot be simulated: the model predicts ${predicted} for fleet "${row.fleet}" in ${row.year}. Check its starting values, or give the row a weight of 0.`;
      throw new InputError({ path: ['data', dataset.table, dataset.rows[place]], message });
    }
    // The sd that a cv gave the true row stays, so that it does not follow the draw.
    const own = observationSd(settings, row);
    return isLognormal(settings) || own === 0 ? { ...row, value } : { ...row, value, sd: own, cv: undefined };
  });
}

/** Whole fish, as many as the likelihood's sample size. The robust form is no distribution, and draws as the multinomial. */
function drawCompositions(
  rows: Row<CompositionTable>[],
  { settings, expected, random }: { settings: CompositionSettings; expected: Expected; random: Random },
): ObservationRow[] {
  let end = 0;
  return rows.map((row, place) => {
    const predicted = [...(expected.predicted?.subarray(end, (end += row.counts.length)) ?? [])];
    if (!predicted.some((share) => share > 0)) return row;
    const shares = predicted.map((share) => share + (settings.addedConstant ?? 0));
    const concentration = expected.concentration?.[place];
    const weights =
      concentration === undefined ? shares : random.dirichlet(shares.map((share) => share * concentration));
    const fish = Math.max(1, Math.round(expected.sampleSize?.[place] ?? row.sampleSize));
    return { ...row, counts: [...random.multinomial(fish, weights)] };
  });
}

/** A row for every fishery in every season of every release. The negative binomial is a Poisson whose mean is gamma. */
function drawRecaptures(spec: Spec, source: Source, random: Random): Row<'tagRecaptures'>[] {
  const fleets = recapturingFleets(spec);
  return expectedRecaptures(spec, source.expected).flatMap(({ year, season, overdispersion, ...one }) => {
    const expected = source.isAboutCounts ? one.counts : one.expected;
    const [mean, excess] = [total(expected), overdispersion - 1];
    const draw = (): number[] => {
      const found = mean > 0 ? random.poisson(excess > 0 ? random.gamma(mean / excess, excess) : mean) : 0;
      return found > 0 ? random.multinomial(found, expected) : fleets.map(() => 0);
    };
    const release = spec.data.tagReleases[one.release].name;
    return (one.weight > 0 ? draw() : one.counts).map((value, place) => ({
      release,
      fleet: fleets[place],
      year,
      season,
      value,
    }));
  });
}

function drawRows(dataset: Dataset, rows: ObservationRow[], expected: Expected, random: Random): ObservationRow[] {
  if (expected.logSd) return drawLogisticNormal(dataset, rows as Row<CompositionTable>[], expected, random);
  if (expected.sampleSize) {
    const settings = dataset.settings as CompositionSettings;
    return drawCompositions(rows as Row<CompositionTable>[], { settings, expected, random });
  }
  const settings = dataset.settings as CatchSettings;
  if (expected.correlation) return drawAtAge(settings, rows as AtAgeRow[], expected, random);
  return drawMeasurements(dataset, rows as Row<'indices'>[], { settings, expected, random });
}

/** A dataset, and what its draws are about. */
export interface Source {
  dataset: Dataset;
  expected: Expected;
  /** For tags: the recaptures are drawn about those observed. */
  isAboutCounts?: boolean;
}

/** The model with the rows of each source drawn anew. */
export function drawData(spec: Spec, sources: readonly Source[], random: Random): Spec {
  const data: Record<string, object[]> = Object.fromEntries(
    Object.entries(spec.data).map(([table, rows]) => [table, [...rows]]),
  );
  for (const source of sources) {
    const { table, rows: places } = source.dataset;
    if (table === 'tagReleases') {
      data.tagRecaptures = drawRecaptures(spec, source, random);
      continue;
    }
    const rows = places.map((row) => spec.data[table][row]);
    const drawn = drawRows(source.dataset, rows, source.expected, random);
    places.forEach((row, position) => (data[table][row] = drawn[position]));
  }
  return { ...spec, data: data as Tables };
}

/** What the model expects of each dataset, at any values. */
export function prepareExpectations(model: Model): (values: ArrayLike<number>) => Expected[] {
  const expectations = compileFunction({ values: model.parameters.length }, ({ values }) =>
    Object.fromEntries(
      traceModel(model, values).comparisons.flatMap((comparison, place) =>
        expectedFields.flatMap((field): [string, Tensor][] =>
          comparison[field] ? [[`${field}${place}`, comparison[field]]] : [],
        ),
      ),
    ),
  );
  return (values) => {
    const results = expectations.run({ values });
    return model.datasets.map((_, place) =>
      Object.fromEntries(expectedFields.map((field) => [field, results[`${field}${place}`]])),
    );
  };
}

export function prepareSimulator(model: Model): Simulator {
  const expectedAt = prepareExpectations(model);
  function observe(values: ArrayLike<number>, random: Random): Spec {
    const sources = expectedAt(values).map((expected, place) => ({ dataset: model.datasets[place], expected }));
    return drawData(model.spec, sources, random);
  }
  return { model, observe, redrawDeviations: prepareDeviationDraws(model) };
}

export interface SimulationOptions {
  random: Random;
  /** True values by parameter name, such as a fit's estimates. Others take their starting values. */
  values?: Readonly<Record<string, number>>;
  /** Draws new recruitment, effort and other deviations too, and not only new errors of observation. */
  newDeviations?: boolean;
}

/** One simulated data set, as a model that can be fitted, with the true value of each of its parameters. */
export function simulateData(
  spec: Spec,
  { random, values = {}, newDeviations }: SimulationOptions,
): { spec: Spec; truth: Record<string, number> } {
  const simulator = prepareSimulator(buildModel(spec));
  const { parameters } = simulator.model;
  const given = parameters.map(({ name, start }) => values[name] ?? start);
  const truth = newDeviations ? simulator.redrawDeviations(given, random) : given;
  return {
    spec: { ...simulator.observe(truth, random), name: `${spec.name ?? 'Model'} (simulated data)` },
    truth: Object.fromEntries(parameters.map(({ name }, place) => [name, truth[place]])),
  };
}
